import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { USER } from "../support/jargate.ts";
import { MARKUP } from "./support/audit.ts";
import { test as base } from "./support/fixtures.ts";
import { button, content, field, heading, signIn, signInAndAllow, submit } from "./support/steps.ts";

const test = base.extend<{ client: WebClient }>({
  client: async ({ site, application }, use) => {
    await use(await WebClient.register(site.api, { name: "Shop", redirect_url: application.redirectUrl }));
  },
});

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("form_post sends the response in a POST", async ({ site: { url }, client, user, application }) => {
      await user.goto(url + (await client.signedPath({ response_mode: "form_post", state: MARKUP })));
      await signIn(user);
      await button(user, "Allow").click();
      if (!javaScriptEnabled) await button(user, "Continue").click();

      const { method, parameters } = await application.arrival();
      expect({ method, ...parameters }).toMatchObject({ method: "POST", state: MARKUP, iss: client.issuer });
      expect((await client.redeem(url, String(parameters.code))).status).toBe(200);
    });
  });
}

test("ui_locales gives Dutch pages, and login_hint the name", async ({ site: { url }, client, user, application }) => {
  await user.goto(url + (await client.signedPath({ ui_locales: "fr nl-NL", login_hint: USER.name })));
  await expect(user.locator("html")).toHaveAttribute("lang", "nl");
  await expect(field(user, "Gebruikersnaam")).toHaveValue(USER.name);

  await submit(user, "Inloggen", { Wachtwoord: "verkeerd" });
  await expect(user.getByRole("alert")).toContainText("onjuist");
  await submit(user, "Inloggen", { Wachtwoord: USER.password });
  await expect(heading(user)).toHaveText("Toegang geven?");
  await submit(user, "Toestaan");

  expect((await application.arrival()).parameters).toHaveProperty("code");
});

test("a user gets through by keyboard alone", async ({ site: { url }, client, user, application }) => {
  await user.goto(url + (await client.signedPath()));
  await expect(field(user, "Username")).toBeFocused();
  await user.keyboard.type(USER.name);
  await user.keyboard.press("Tab");
  await user.keyboard.type(`${USER.password}\n`);
  await expect(heading(user)).toHaveText("Allow access?");
  await user.keyboard.press("Tab");
  await expect(button(user, "Allow")).toBeFocused();
  await user.keyboard.press("Enter");

  expect((await application.arrival()).parameters).toHaveProperty("code");
});

test("Cancel and Deny tell the client", async ({ site: { url }, client, user, application }) => {
  await user.goto(url + (await client.signedPath({ state: "cancelled" })));
  await submit(user, "Cancel");
  expect((await application.arrival()).parameters).toMatchObject({ error: "access_denied", state: "cancelled" });

  await user.goto(url + (await client.signedPath({ state: "denied" })));
  await signIn(user);
  await submit(user, "Deny");
  expect((await application.arrival()).parameters).toMatchObject({ error: "access_denied", state: "denied" });
});

test("after signing out, a user has to sign in again", async ({ site: { url }, client, user }) => {
  await user.goto(url + (await client.signedPath()));
  await signInAndAllow(user);

  await user.goto(`${url}/oauth/v1/logout`);
  await submit(user, "Sign out");
  await expect(content(user)).toContainText("You are signed out");

  await user.goto(url + (await client.signedPath()));
  await expect(heading(user)).toHaveText("Sign in");
});
