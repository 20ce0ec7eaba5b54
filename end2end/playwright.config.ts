// Stories run in the system's Chromium: all with JavaScript off, and the main ones with islands too.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

import { defineConfig } from '@playwright/test';

function chromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // The headless shell is the same engine without a window around it, and much lighter.
  const onPath = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  const found = process.env.CARECIRCLE_TEST_CHROMIUM || onPath;
  if (!found) throw new Error('Put Chromium on PATH, or name it in CARECIRCLE_TEST_CHROMIUM.');
  return found;
}

export default defineConfig({
  testDir: 'tests',
  fullyParallel: true,
  forbidOnly: process.env.CI === 'true',
  reporter: 'list',
  workers: 2,
  // These only catch a hang, so they leave room for a busy machine.
  timeout: 300_000,
  expect: { timeout: 15_000 },
  projects: [
    { name: 'plain', use: { javaScriptEnabled: false }, testIgnore: 'live.spec.ts' },
    { name: 'islands', testMatch: /\/(live|story|emergency|clinicians|proxies|keyboard|tour)\.spec\.ts$/ },
  ],
  use: {
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: chromium(), args: ['--disable-gpu', '--disable-quic'] },
  },
});
