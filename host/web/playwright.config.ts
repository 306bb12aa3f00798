import { execFileSync } from "node:child_process";

import { defineConfig } from "@playwright/test";

const port = 8471;
const chromium = execFileSync("sh", ["-c", 'command -v "${CHROMIUM:-chromium}"'], {
  encoding: "utf8",
});

export default defineConfig({
  testDir: "tests",
  outputDir: "../../build/web-tests",
  reporter: "list",
  workers: 2,
  fullyParallel: true,
  forbidOnly: !!process.env.CI,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // The page is served from a folder, and not from the root, as most users' servers would.
  webServer: { command: `sirv ../../build --dev --quiet --host 127.0.0.1 --port ${port}`, port },
  use: {
    baseURL: `http://127.0.0.1:${port}/web/`,
    viewport: { width: 1400, height: 900 },
    screenshot: "only-on-failure",
    launchOptions: { executablePath: chromium.trim(), args: ["--disable-gpu", "--disable-quic"] },
  },
});
