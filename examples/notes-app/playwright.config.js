import { defineConfig } from '@playwright/test';

const baseURL = `http://127.0.0.1:${process.env.PORT ?? 4173}`;

export default defineConfig({
  testDir: 'journeys',
  workers: 1,
  use: {
    baseURL,
    viewport: { width: 1100, height: 700 },
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
  webServer: { command: 'node server.js', url: baseURL, reuseExistingServer: true },
});
