/** What keeps the long client form usable: its index, the warning before leaving, and the list of scopes. */

import { expect, type Locator, type Page } from "@playwright/test";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ADMINISTRATOR } from "../support/jargate.ts";
import { audit } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { button, field, link, signIn, submit } from "./support/steps.ts";

const WIDTHS = [1280, 375];

test.beforeEach(({ site }) => WebClient.register(site.api, { name: "Shop" }));

function index(page: Page): Locator {
  return page.getByRole("navigation", { name: "Sections" });
}

/** Presses Cancel, and stays if the browser asks. */
async function warnsOnLeaving(page: Page): Promise<boolean> {
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => true));
  const left = page.waitForEvent("load").then(() => false);
  await link(page, "Cancel").click({ noWaitAfter: true });
  return Promise.race([asked, left]);
}

function addScopes(api: Api, ids: string[]): Promise<void> {
  const scopes = ids.map((scope_id) => ({ scope_id, descriptions: { en: `Use ${scope_id}` } }));
  return api.call("POST", "/api/v1/configuration/apply", { scopes });
}

for (const width of WIDTHS) {
  test.describe("without scripts", () => {
    test.use({ javaScriptEnabled: false });

    test(`the index and Save stay in view at ${width} px`, async ({ admin, form }) => {
      await form.edit("Shop");
      await admin.setViewportSize({ width, height: 720 });
      await link(index(admin), "JAR").click();
      await expect(field(admin, "Require JAR")).toBeInViewport();
      await expect(field(admin, "Name")).not.toBeInViewport();
      await expect(index(admin)).toBeInViewport({ ratio: 1 });
      await expect(button(admin, "Save")).toBeInViewport({ ratio: 1 });
    });
  });

  test(`nothing covers the control that has the focus at ${width} px`, async ({ admin, form }) => {
    await form.edit("Shop");
    await admin.setViewportSize({ width, height: 720 });
    const isFocusCovered = (): Promise<boolean> =>
      admin.locator(":focus").evaluate((control) => {
        const { x, y, width, height } = control.getBoundingClientRect();
        return !control.contains(document.elementFromPoint(x + width / 2, y + height / 2));
      });
    await field(admin, "Name").focus();
    for (const [key, last] of [
      ["Tab", "allowed_groups"],
      ["Shift+Tab", "name"],
    ] as const) {
      while ((await admin.locator(":focus").getAttribute("id")) !== last) {
        await admin.keyboard.press(key);
        expect(await isFocusCovered(), await admin.locator(":focus").evaluate((it) => it.outerHTML)).toBe(false);
      }
    }
  });
}

test("the keyboard moves along the index on a phone, and the page stays", async ({ admin, form }) => {
  await form.edit("Shop");
  await admin.setViewportSize({ width: 375, height: 720 });
  await link(index(admin), "JAR").press("Enter");
  const position = (): Promise<number> => admin.evaluate(() => window.scrollY);
  await expect(field(admin, "Require JAR")).toBeInViewport();
  const before = await position();
  await link(index(admin), "Scopes").press("Tab");
  await expect(link(index(admin), "Access")).toBeInViewport();
  expect(await position()).toBe(before);
});

test("the index marks the section in view, and those with errors", async ({ admin, form }) => {
  await form.edit("Shop");
  const current = index(admin).locator("[aria-current]");
  await expect(current).toHaveText("General");
  for (const section of ["JAR", "Access", "Scopes"]) {
    await link(index(admin), section).click();
    await expect(current).toHaveText(section);
  }

  await field(admin, "Redirect URL").fill("shop.example");
  await form.expectSaveToFail("Redirect URL");
  await expect(index(admin).getByRole("link", { name: "has errors" })).toHaveText(/^OAuth settings/);
});

test("leaving warns of a change, and not once it is undone", async ({ admin, form }) => {
  await form.edit("Shop");
  await field(admin, "Name").fill("Renamed");
  await expect(form.unsavedLabel).toBeVisible();
  expect(await warnsOnLeaving(admin)).toBe(true);
  await expect(field(admin, "Name")).toHaveValue("Renamed");

  await field(admin, "Name").fill("Shop");
  await expect(form.unsavedLabel).toBeHidden();
  expect(await warnsOnLeaving(admin)).toBe(false);
});

test("saving does not warn, nor does leaving afterwards", async ({ admin, form }) => {
  const dialogs: string[] = [];
  admin.on("dialog", (dialog) => dialog.accept().then(() => dialogs.push(dialog.type())));
  await form.edit("Shop");
  await form.chooseScope("groups", "Optional");
  await form.save();
  await form.edit("Shop");
  expect(dialogs).toEqual([]);
});

test("leaving warns after a failed save", async ({ admin, form }) => {
  await form.edit("Shop");
  await field(admin, "Redirect URL").fill("shop.example");
  await form.expectSaveToFail("Redirect URL");
  expect(await warnsOnLeaving(admin)).toBe(true);
});

test("leaving warns of what an island has changed", async ({ admin, form, keyFiles }) => {
  for (const change of [
    async () => form.addKeyFile((await keyFiles.ec()).publicFile),
    () => form.press(/^Remove EC P-256/),
    () => form.press("Generate client secret"),
  ]) {
    await form.edit("Shop");
    await change();
    await expect(form.unsavedLabel).toBeVisible();
    expect(await warnsOnLeaving(admin)).toBe(true);
  }
});

test("leaving warns of what was typed before the islands ran", async ({ admin, form }) => {
  await form.edit("Shop");
  const { promise: typed, resolve } = Promise.withResolvers<void>();
  await admin.route("**/*.wasm", (route) => typed.then(() => route.continue()));
  await admin.reload({ waitUntil: "domcontentloaded" });
  await field(admin, "Name").fill("Renamed");
  resolve();
  await expect(form.unsavedLabel).toBeVisible();
});

test("a scope's choice comes back after signing in, as an unsaved change", async ({ site, admin, form }) => {
  await addScopes(site.api, ["secrets:read"]);
  await form.edit("Shop");
  await form.chooseScope("secrets:read", "Default");
  await admin.context().clearCookies();
  await submit(admin, "Save");
  await signIn(admin, ADMINISTRATOR);
  await expect(form.unsavedLabel).toBeVisible();
  await form.save();
  expect(await site.api.clients()).toMatchObject([{ default_scopes: ["openid", "secrets:read"] }]);
});

test("one of sixty scopes is found and chosen, and the others stay", async ({ site, admin, form }) => {
  await addScopes(site.api, [...Array.from({ length: 55 }, (_, number) => `api:${number}`), "x".repeat(200)]);
  await form.edit("Shop");
  const rows = admin.getByRole("radiogroup");
  await expect(rows).toHaveCount(60);
  await audit(admin);

  await field(admin, "Filter scopes").fill("API:42");
  await field(admin, "Filter scopes").press("Enter");
  await expect(rows).toHaveText([/api:42/]);
  await expect(form.unsavedLabel).toBeHidden();
  await field(rows, "Off").press("ArrowLeft");
  await form.save();
  expect(await site.api.clients()).toMatchObject([
    { default_scopes: ["openid"], additional_scopes: ["profile", "email", "api:42"] },
  ]);
});
