import { defineConfig } from "@playwright/test";

// For the workers: a long `state` comes back in one header, and `node:sqlite` warns of itself.
process.env.NODE_OPTIONS = "--max-http-header-size=262144 --disable-warning=ExperimentalWarning";

export default defineConfig({
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  // Generous, because no test is about speed.
  timeout: 300_000,
  expect: { timeout: 30_000 },
  projects: [
    { name: "system", testDir: "system" },
    { name: "journeys", testDir: "journeys", use: { actionTimeout: 30_000, screenshot: "only-on-failure" } },
  ],
});
