/** The browser, and what journeys ask for besides a site. */

import { type BrowserContext, expect, type Page } from "@playwright/test";
import { test as base } from "../../support/fixtures.ts";
import { LOOPBACK } from "../../support/loopback.ts";
import { findProgram } from "../../support/process.ts";
import { Application } from "./application.ts";
import { ClientForm } from "./client-form.ts";
import { KeyFiles } from "./key-files.ts";
import { signInToConsole } from "./steps.ts";

const OWN_HOSTS = [LOOPBACK, "localhost"];

const QUIET_CHROMIUM = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
  `--host-resolver-rules=MAP * ~NOTFOUND, ${OWN_HOSTS.map((host) => `EXCLUDE ${host}`).join(", ")}`,
];

type Fixtures = {
  /** The console of `site`, signed in as an Admin. */
  admin: Page;
  /** The client form in `admin`. */
  form: ClientForm;
  /** Another tab, for an end user. */
  user: Page;
  application: Application;
  keyFiles: KeyFiles;
};

export const test = base.extend<Fixtures>({
  launchOptions: async ({ launchOptions }, use) => {
    const executablePath = findProgram(["chromium", "chromium-browser", "google-chrome"]);
    await use({ ...launchOptions, executablePath, args: QUIET_CHROMIUM });
  },

  context: async ({ context }, use) => {
    const problems = watch(context);
    await use(context);
    expect(problems).toEqual([]);
  },

  admin: async ({ site, page }, use) => {
    await site.jargate.addAdministrator();
    await signInToConsole(page, site.url);
    await use(page);
  },

  form: ({ admin, javaScriptEnabled }, use) => use(new ClientForm(admin, javaScriptEnabled)),
  user: async ({ context }, use) => use(await context.newPage()),
  application: async ({ own }, use) => use(own(await Application.start())),
  keyFiles: ({ own }, use) => use(own(new KeyFiles())),
});

/** Collects page errors, violations of the Content Security Policy, broken resources and outside requests. */
function watch(context: BrowserContext): string[] {
  const problems: string[] = [];
  context.on("weberror", (error) => problems.push(`page error: ${error.error().message}`));
  context.on("console", (message) => {
    // Chromium also logs the status of a page that refuses something, as it should.
    const isStatus = message.text().startsWith("Failed to load resource: the server responded");
    if (message.type() === "error" && !isStatus) problems.push(`${message.page()?.url()}: ${message.text()}`);
  });
  context.on("request", (request) => {
    if (!OWN_HOSTS.includes(new URL(request.url()).hostname)) problems.push(`outside request: ${request.url()}`);
  });
  context.on("response", (response) => {
    const isBroken = response.status() >= (response.request().isNavigationRequest() ? 500 : 400);
    if (isBroken) problems.push(`${response.status()} for ${response.url()}`);
  });
  return problems;
}
