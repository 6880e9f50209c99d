import { defineConfig } from '@playwright/test';

const port = process.env.PORT ?? 4174;

export default defineConfig({
  testDir: 'e2e',
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    viewport: { width: 900, height: 600 },
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
  webServer: { command: `vite preview --host 127.0.0.1 --port ${port} --strictPort`, url: `http://127.0.0.1:${port}` },
});
