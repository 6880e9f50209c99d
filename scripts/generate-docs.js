import { writeFileSync } from 'node:fs';
import { generated } from './generated.js';

for (const [path, content] of Object.entries(generated)) writeFileSync(new URL(`../${path}`, import.meta.url), content);
