import { expect } from "@playwright/test";
import { decodeJwt } from "jose";
import { WebClient } from "../support/client.ts";
import { OpenIdProvider, PROVIDER_CLIENT, PROVIDERS } from "../support/provider.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test as base } from "./support/fixtures.ts";
import {
  button,
  chooseFromRowMenu,
  content,
  detail,
  field,
  follow,
  heading,
  link,
  navigate,
  reloadUntil,
  submit,
} from "./support/steps.ts";

const test = base.extend<{ provider: OpenIdProvider }>({
  provider: async ({ own, site }, use) => use(own(await OpenIdProvider.start(`${site.url}/oauth`))),
});

test("an administrator sets up a provider without reading a log", async ({ admin, provider }) => {
  provider.accounts.bob = { name: MARKUP, groups: ["staff", MARKUP] };
  await navigate(admin, "Identity Providers");
  await audit(admin);
  await follow(link(content(admin), "Add identity provider"));
  const settings = { Name: MARKUP, "Provider ID": "local", "Client ID": "jargate", "Client secret": "a wrong one" };
  await submit(admin, "Save", { ...settings, "Issuer URI": `${provider.issuer}/wrong` });
  await expect(admin.getByRole("alert")).toContainText("The id 'local' stands for");
  await audit(admin);
  await submit(admin, "Save", { "Provider ID": "staff" });

  await submit(admin, "Test connection");
  await expect(admin.getByRole("alert")).toContainText("404 Not Found");
  await follow(link(content(admin), "Settings"));
  await submit(admin, "Save", { "Issuer URI": provider.issuer });
  await follow(link(content(admin), "Test"));
  await submit(admin, "Test connection");
  await expect(admin.getByRole("status")).toContainText("The connection works");
  await audit(admin);

  await submit(admin, "Test sign-in");
  await submit(admin, "Continue", { Account: "bob" });
  await expect(admin.getByRole("alert")).toContainText("invalid_client");
  await audit(admin);
  await follow(link(content(admin), "Settings"));
  const fixed = { "Client secret": PROVIDER_CLIENT.client_secret, Scopes: "openid profile groups" };
  await submit(admin, "Save", { ...fixed, "Operator groups": "staff" });
  await audit(admin);
  await follow(link(content(admin), "Test"));
  await submit(admin, "Test sign-in");
  await expect(detail(admin, "Name")).toHaveText(MARKUP);
  await expect(detail(admin, "Console role")).toHaveText("Operator");
  await audit(admin);

  await navigate(admin, "Identity Providers");
  await audit(admin);
  await chooseFromRowMenu(admin, MARKUP, "Delete");
  await audit(admin);
  await submit(admin, "Delete identity provider");
  await expect(admin.getByRole("status")).toContainText("was deleted");
});

test("a signed request goes from the client to the provider and back", async ({
  site,
  admin,
  user,
  provider,
  application,
}) => {
  await provider.register(site.api);
  const registration = { require_jar: true, redirect_url: application.redirectUrl };
  const client = await WebClient.register(site.api, registration);
  await navigate(admin, "Web Clients", "Test client");
  await admin.getByRole("radio", { name: "Staff" }).check();
  await audit(admin);
  await submit(admin, "Save");

  await user.goto(site.url + (await client.signedPath({ state: "first" })));
  await expect(heading(user)).toHaveText("The provider");
  await submit(user, "Cancel");
  expect((await application.arrival()).parameters).toMatchObject({ error: "access_denied", state: "first" });

  await user.goto(site.url + (await client.signedPath({ scope: "openid profile" })));
  await submit(user, "Continue", { Account: "bob" });
  await submit(user, "Allow");
  const { id_token } = await client.tokens(site.url, (await application.arrival()).parameters.code ?? "");
  expect(decodeJwt(id_token).name).toBe("Bob Example");
});

test("a user chooses a provider in Dutch, and can continue after a failure", async ({
  site,
  admin,
  user,
  provider,
  application,
}) => {
  await provider.register(site.api, { client_secret: "an expired one" });
  await provider.register(site.api, { id: "partners", name: MARKUP });
  const providers = { identity_provider_id: "staff", additional_identity_provider_ids: ["partners", "local"] };
  const client = await WebClient.register(site.api, { ...providers, redirect_url: application.redirectUrl });

  await user.goto(site.url + (await client.signedPath({ ui_locales: "nl" })));
  await expect(field(user, "Wachtwoord")).toBeVisible();
  await audit(user);
  await submit(user, "Doorgaan met Staff");
  await submit(user, "Continue", { Account: "bob" });
  await expect(user.getByRole("alert")).toContainText("Inloggen is niet gelukt");
  await audit(user);

  await admin.goto(`${site.url}/admin/activity/${await detail(user, "Referentie").innerText()}`);
  await reloadUntil(admin, "Check the client ID");
  await site.api.call("PATCH", `${PROVIDERS}/staff`, PROVIDER_CLIENT);
  await submit(user, "Doorgaan met Staff");
  await submit(user, "Toestaan");
  expect((await application.arrival()).parameters.code).toBeDefined();
});

test("a member of a console group signs in to the console", async ({ site, page, provider }) => {
  await site.jargate.addAdministrator();
  await provider.register(site.api, { console_admin_groups: ["admins"] });
  await page.goto(`${site.url}/admin/scopes`);
  await audit(page);
  await submit(page, "Continue with Staff");
  await submit(page, "Continue", { Account: "bob" });
  await expect(page.getByRole("alert")).toContainText("may not use the console");
  await audit(page);

  provider.accounts.bob = { groups: ["admins"] };
  await page.goto(`${site.url}/admin/scopes`);
  await submit(page, "Continue with Staff");
  await expect(heading(page)).toHaveText("Scopes");
  await follow(page.getByRole("link", { name: "bob (staff)" }));
  await expect(content(page)).toContainText("with the Admin role");
  await audit(page);
  await follow(button(page, "Sign out"));
  await expect(heading(page)).toHaveText("Sign in to the console");
});
