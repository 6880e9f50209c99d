import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';

for (const name of readdirSync('src').filter((file) => file.endsWith('.js'))) {
  try {
    execFileSync(process.execPath, ['--check', `src/${name}`], { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
}
rmSync('dist', { recursive: true, force: true });
cpSync('src', 'dist', { recursive: true });
