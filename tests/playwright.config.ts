import { defineConfig } from "@playwright/test";

export default defineConfig({
  outputDir: "../target/playwright",
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  // A test that passes only the second time is listed as flaky.
  retries: 1,
  reporter: "list",
  use: {
    viewport: { width: 1360, height: 860 },
    serviceWorkers: "block",
    permissions: ["clipboard-read", "clipboard-write"],
    // `./dev test` sets this; without it, Playwright uses a browser of its own.
    launchOptions: { executablePath: process.env.CHROMIUM },
  },
});
