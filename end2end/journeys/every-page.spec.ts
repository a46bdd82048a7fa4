import { expect, type Page } from "@playwright/test";
import { SCOPES, SIGNING_KEYS, TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import type { Site } from "../support/fixtures.ts";
import { ADMINISTRATOR, Jargate } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { button, content, detail, field, follow, link, navigate, signIn, submit } from "./support/steps.ts";

/** Each part of the console, and how many kinds of page its links lead to at least. */
const SECTIONS = {
  "/admin/activity": 10,
  "/admin/users": 8,
  "/admin/clients": 5,
  "/admin/scopes": 4,
  "/admin/keys/signing": 5,
  "/admin/administrators": 5,
  "/admin/api-clients": 5,
  "/admin/account": 1,
};

/** Gives every list an entry, with markup wherever text comes from outside. */
async function populate({ url, api, jargate }: Site): Promise<WebClient> {
  await api.call("POST", SCOPES, { scope_id: "orders", descriptions: { en: MARKUP, nl: MARKUP } });
  await api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
  await api.call("POST", `${SIGNING_KEYS}/rotate`);
  await jargate.addApiClient(MARKUP.slice(0, 60));
  const client = await WebClient.register(api, { name: MARKUP }, await ClientKey.generate("ES256", MARKUP));
  await api.updateClient(client.id, { additional_scopes: ["orders"] });

  const [visitor, headers] = [new Visitor(), { "user-agent": MARKUP }];
  await client.tokens(url, (await visitor.authorize(url + (await client.signedPath({ login_hint: MARKUP })))).code);
  await visitor.open(url + client.plainPath({ login_hint: MARKUP }), headers);
  await visitor.open(url + (await client.signedPath({ login_hint: MARKUP })), headers);
  const stranger = await ClientKey.generate("ES256", `another ${MARKUP}`);
  await visitor.open(url + client.pathFor(await stranger.sign(client.claims({ login_hint: MARKUP }))), headers);
  await expect.poll(() => api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(1);
  return client;
}

/** Audits one page of each kind that links lead to within a section, and counts them. */
async function auditSection(page: Page, start: string): Promise<number> {
  const section = new URL(start).pathname.split("/").slice(0, 3).join("/");
  const kinds = new Map([[new URL(start).pathname, start]]);
  for (const address of kinds.values()) {
    expect((await page.goto(address))?.status(), address).toBe(200);
    await audit(page);
    const links = await page
      .locator(`main a[href^="${section}/"]`)
      .evaluateAll((all: HTMLAnchorElement[]) => all.map(({ href, pathname, text }) => ({ href, pathname, text })));
    for (const { href, pathname, text } of links.filter(({ text }) => !/Download|Export/.test(text))) {
      // Each event has a path of its own, and its link names its type.
      const kind = section === "/admin/activity" ? text : pathname;
      if (!kinds.has(kind)) kinds.set(kind, href);
    }
  }
  return kinds.size;
}

for (const [path, kinds] of Object.entries(SECTIONS)) {
  test(`every page from ${path} passes the audit`, async ({ site, admin }) => {
    await populate(site);
    expect(await auditSection(admin, site.url + path)).toBeGreaterThanOrEqual(kinds);
  });
}

test("the pages of a new installation pass the audit", async ({ own, page }) => {
  const server = await own(new Jargate()).serve();
  await page.goto(server.url);
  await audit(page);
  await page.goto(await server.process.printed(/http\S+token=\S+/));
  await audit(page);
  await submit(page, "Create administrator", { Username: ADMINISTRATOR.name, Password: ADMINISTRATOR.password });
  for (const entry of ["Web Clients", "Users", "Request Inspector", "Token Encryption", "API Clients"]) {
    await navigate(page, entry);
    await audit(page);
  }
  await page.goto(`${server.url}/admin/nowhere`);
  await audit(page);
  await page.goto(server.url);
  await follow(button(page, "Sign out"));
  await signIn(page, { name: MARKUP, password: "wrong" });
  await audit(page);
});

test("the pages that follow a form pass the audit", async ({ site, admin, form, keyFiles }) => {
  await populate(site);
  await form.edit(MARKUP);
  await field(admin, "Require JAR").check();
  await field(admin, "Redirect URL").fill(MARKUP);
  await field(admin, "Additional redirect URLs").fill(MARKUP);
  await form.chooseKeyFile((await keyFiles.rsa(1024)).publicFile);
  await form.expectSaveToFail("1024 bits");
  await expect(field(admin, "Additional redirect URLs")).toHaveValue(MARKUP);
  await audit(admin);

  await form.edit(MARKUP);
  await form.press("Generate client secret");
  await form.save();
  await audit(admin);

  await navigate(admin, "API Clients", "Add API client");
  await submit(admin, "Add API client", { Name: "Script" });
  await audit(admin);

  await navigate(admin, "Activity", "Grant created");
  await submit(admin, "Verify again");
  await audit(admin);

  await navigate(admin, "Activity", "Request refused", "Open in the inspector");
  await audit(admin);
});

test("an end user's pages pass the audit", async ({ site, user }) => {
  const client = await populate(site);
  await user.goto(site.url + (await client.signedPath({ login_hint: MARKUP, scope: "openid orders" })));
  await expect(field(user, "Username")).toHaveValue(MARKUP);
  await expect(content(user)).toContainText(MARKUP);
  await audit(user);
  await submit(user, "Sign in", { Password: "wrong" });
  await audit(user);
  await signIn(user);
  await expect(user.getByRole("listitem").last()).toContainText(MARKUP);
  await audit(user);

  await user.goto(site.url + (await client.signedPath({ aud: MARKUP })));
  await expect(detail(user, "Description")).toContainText("</script>");
  await audit(user);
  await user.goto(`${site.url}/oauth/v1/logout`);
  await audit(user);
  await submit(user, "Sign out");
  await audit(user);
});

test("markup in a client name, kid, login_hint or user agent is shown as text", async ({ site, admin, form }) => {
  await populate(site);
  await form.edit(MARKUP);
  await expect(field(admin, "Name")).toHaveValue(MARKUP);
  await expect(detail(form.cards, "Key ID (kid)")).toHaveText(MARKUP);

  await navigate(admin, "Activity", "Request refused");
  await expect(detail(admin, "User agent")).toHaveText(MARKUP);
  await expect(detail(admin, "Client")).toContainText(MARKUP);
  await follow(link(admin, "Open in the inspector"));
  await expect(content(admin)).toContainText(`"login_hint": ${JSON.stringify(MARKUP)}`);
  await expect(content(admin)).toContainText(`"kid": ${JSON.stringify(`another ${MARKUP}`)}`);
});
