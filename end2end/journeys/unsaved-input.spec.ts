import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { ADMINISTRATOR } from "../support/jargate.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { chooseFromRowMenu, content, field, fill, heading, navigate, signIn, submit } from "./support/steps.ts";

const REDIRECT_URL = "https://shop.example/callback";
const SECRET = "a secret that is long enough for a client";

/** Presses a button after the session has ended, which leads to the sign-in page. */
async function submitWithoutSession(page: Page, button: string): Promise<void> {
  await page.context().clearCookies();
  await submit(page, button);
  await expect(content(page)).toContainText("Your session has ended");
}

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("the client form comes back after signing in, with its key", async ({ site, admin, form, keyFiles }) => {
      await form.add("Shop", "shop", REDIRECT_URL);
      await field(admin, "Require JAR").check();
      await form.chooseScope("email", "Off");
      await form.chooseKeyFile((await keyFiles.ec()).publicFile);
      if (javaScriptEnabled) await expect(form.cards).toHaveCount(1);
      await submitWithoutSession(admin, "Save");
      await signIn(admin, ADMINISTRATOR);

      await expect(admin.getByRole("status")).toContainText("This form is not submitted yet");
      await expect(form.cards).toContainText(["EC P-256"]);
      expect(await site.api.clients()).toEqual([]);
      await form.addKeyFile((await keyFiles.ec("P-384")).publicFile);
      await form.save();
      await expect(form.cards).toContainText(["EC P-256", "EC P-384"]);
      expect(await site.api.clients()).toMatchObject([
        {
          name: "Shop",
          client_authentication_method: "PRIVATE_KEY_JWT",
          redirect_url: REDIRECT_URL,
          require_jar: true,
          additional_scopes: ["profile"],
        },
      ]);
    });

    test("a key file that is too large gets its error, and the form is kept", async ({ admin, form, keyFiles }) => {
      const file = join(keyFiles.directory, "large.pem");
      writeFileSync(file, Buffer.alloc(3 * 1024 * 1024, "x"));
      await form.add("Shop", "shop", REDIRECT_URL);
      await field(admin, "Skip Consent page").check();
      await form.chooseKeyFile(file);
      if (!javaScriptEnabled) await form.expectSaveToFail("64 KiB");

      await expect(field(admin, "Public key file")).toHaveAccessibleDescription(/64 KiB/);
      await expect(field(admin, "Name")).toHaveValue("Shop");
      await expect(field(admin, "Skip Consent page")).toBeChecked();
    });
  });
}

test("a secret is asked for again, and the pages on the way pass the audit", async ({ admin, form }) => {
  await form.add(MARKUP, "shop", REDIRECT_URL);
  await field(admin, "Authentication method").selectOption("Client secret");
  await field(admin, "Client secret").fill(SECRET);
  await submitWithoutSession(admin, "Save");
  await audit(admin);
  await signIn(admin, ADMINISTRATOR);

  await expect(form.errorSummary).toBeFocused();
  await expect(field(admin, "Name")).toHaveValue(MARKUP);
  await expect(field(admin, "Client secret")).toHaveValue("");
  await expect(field(admin, "Client secret")).toHaveAccessibleDescription(/Enter this again/);
  await audit(admin);
});

test("a short form comes back with its text and its choice", async ({ admin }) => {
  await navigate(admin, "API Clients", "Add API client");
  await fill(admin, { Name: "Deploy script" });
  await field(admin, "Admin").check();
  await submitWithoutSession(admin, "Add API client");
  await signIn(admin, ADMINISTRATOR);

  await expect(admin.getByRole("status")).toBeFocused();
  await expect(field(admin, "Name")).toHaveValue("Deploy script");
  await expect(field(admin, "Admin")).toBeChecked();
});

test("a deletion has to be confirmed again", async ({ site: { api }, admin }) => {
  await WebClient.register(api, { name: "Shop" });
  await navigate(admin, "Web Clients");
  await chooseFromRowMenu(admin, "Shop", "Delete");
  await submitWithoutSession(admin, "Delete Web client");
  await signIn(admin, ADMINISTRATOR);

  await expect(heading(admin)).toHaveText("Delete Shop?");
  expect(await api.clients()).toHaveLength(1);
});
