import { join } from "node:path";
import { expect, type Locator, type Page } from "@playwright/test";
import { SignJWT } from "jose";
import * as openid from "openid-client";
import { WebClient } from "../support/client.ts";
import { ClientKey } from "../support/keys.ts";
import { Child } from "../support/process.ts";
import { audit } from "./support/audit.ts";
import type { ClientForm } from "./support/client-form.ts";
import { test } from "./support/fixtures.ts";
import { content, field, follow, heading, link, navigate, row, signInAndAllow, submit } from "./support/steps.ts";

const EXAMPLE = join(import.meta.dirname, "../example/main.ts");
const MESSAGE_SIGNING = "FAPI 2.0 Message Signing";
const SWITCHES = "PAR, DPoP, JARM and signing algorithm";

function requirements(admin: Page): Locator {
  return admin.locator(".checklist li:visible");
}

function requirement(admin: Page, title: string): Locator {
  return requirements(admin).filter({ has: admin.getByText(title, { exact: true }) });
}

async function choose(admin: Page, form: ClientForm, name: string, profile: string): Promise<void> {
  await form.edit(name);
  await field(admin, "Security profile").selectOption({ label: profile });
}

test("from plain requests to Message Signing", async ({ own, site, admin, form, user, application, keyFiles }) => {
  const pair = await keyFiles.ec();
  const flags = ["--fapi", "--port", "0", "--keys", join(pair.privateFile, "..")];
  const example = new Child([process.execPath, EXAMPLE, `${site.url}/oauth`, ...flags]);
  own({ dispose: () => example.stop() });
  const home = await example.printed(/Then open (\S+)/);
  const registration = {
    name: "Bank",
    client_id: "example",
    client_secret: undefined,
    client_authentication_method: "PRIVATE_KEY_JWT",
    redirect_url: application.redirectUrl,
    additional_redirect_urls: [`${home}/callback`],
  };
  const client = await WebClient.register(site.api, registration, await ClientKey.read("ES256", pair.privatePem));
  const execute = [openid.allowInsecureRequests];
  const authentication = openid.PrivateKeyJwt(client.key.privateKey);
  const plain = await openid.discovery(new URL(client.issuer), client.id, undefined, authentication, { execute });
  const parameters = { redirect_uri: application.redirectUrl, scope: "openid profile email" };
  const plainUrl = openid.buildAuthorizationUrl(plain, parameters).href;
  const signInWithExample = async (): Promise<void> => {
    await user.goto(home);
    await follow(link(user, "Sign in"));
    await expect(heading(user)).toHaveText("Signed in");
  };

  await test.step("the client sends a plain request, and the checklist says what it lacks", async () => {
    await user.goto(plainUrl);
    await signInAndAllow(user);
    await openid.authorizationCodeGrant(plain, new URL(user.url()));
    await application.arrival();

    await choose(admin, form, "Bank", MESSAGE_SIGNING);
    await expect(requirements(admin)).toHaveCount(12);
    for (const title of ["Signed requests (JAR)", "Pushed requests (PAR)", "PKCE", "Signed responses (JARM)"])
      await expect(requirement(admin, title)).toContainText("Would have refused 1 of 1 request, most recently");
    await expect(requirement(admin, "Key-bound tokens (DPoP)")).toContainText("1 of 1 token call");
    await expect(requirement(admin, "Client authentication")).toContainText("Met");
    await audit(admin);
  });

  await test.step("the client follows the profile before it is enforced", async () => {
    await signInWithExample();
    await choose(admin, form, "Bank", MESSAGE_SIGNING);
    await expect(requirement(admin, "Pushed requests (PAR)")).toContainText("1 of 2 requests");
    await expect(requirement(admin, "Key-bound tokens (DPoP)")).toContainText("1 of 2 token calls");
  });

  await test.step("saving against the earlier calls asks for confirmation", async () => {
    await form.expectSaveToFail("do not meet the new requirements");
    expect(await site.api.clients()).toMatchObject([{ security_profile: "NONE" }]);
    await field(admin, "Refuse such calls anyway").check();
    await form.save();
    await expect(requirements(admin).filter({ hasText: "Enforced" })).toHaveCount(12);
    expect(await site.api.clients()).toMatchObject([{ security_profile: "FAPI2_MESSAGE_SIGNING", require_jar: false }]);
  });

  await test.step("the profile holds", async () => {
    await signInWithExample();
    await user.goto(plainUrl);
    expect((await application.arrival()).parameters).not.toHaveProperty("code");
  });

  await test.step("a refused push is explained in the inspector", async () => {
    await expect(openid.buildAuthorizationUrlWithPAR(plain, parameters)).rejects.toThrow();
    await expect.poll(() => site.api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(2);
    await navigate(admin, "Activity");
    await follow(admin.locator("a.row-link").first());
    await follow(link(admin, "Open in the inspector"));
    await expect(content(admin)).toContainText("This pushed request is refused");
    await audit(admin);
  });

  await test.step("the list shows the profile, and filters by it", async () => {
    await WebClient.register(site.api, { name: "Shop" });
    await navigate(admin, "Web Clients");
    await expect(row(admin, "Bank")).toContainText(MESSAGE_SIGNING);
    await audit(admin);
    await admin.goto(`${site.url}/admin/clients?profile=FAPI2_MESSAGE_SIGNING`);
    await expect(admin.locator("a.row-link")).toHaveText(["Bank"]);
  });
});

test("the inspector explains a DPoP proof", async ({ site, admin }) => {
  const { privateKey, jwk } = await ClientKey.generate();
  const proof = await new SignJWT({ htm: "POST", htu: `${site.url}/elsewhere`, jti: "once" })
    .setProtectedHeader({ alg: "ES256", typ: "dpop+jwt", jwk })
    .setIssuedAt()
    .sign(privateKey);
  await navigate(admin, "Request Inspector");
  await submit(admin, "Inspect", { "Authorization URL or request object": `DPoP: ${proof}` });
  await expect(content(admin)).toContainText("This DPoP proof is refused");
  await expect(admin.locator("#proof-url")).toContainText("Failed");
  await expect(admin.locator("#proof-signature")).toContainText("Passed");
  await audit(admin);
});

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("the checklist follows the switches and the profile", async ({ site, admin, form }) => {
    const client = await WebClient.register(site.api, { name: "Shop" });
    await fetch(site.url + client.plainPath());
    await form.edit("Shop");
    await expect(requirements(admin)).toHaveCount(0);
    await expect(field(admin, "Require PAR")).toBeHidden();

    await admin.getByText(SWITCHES).click();
    await field(admin, "Require DPoP").check();
    await expect(requirements(admin)).toHaveText([/DPoP.*No traffic yet/]);
    await expect(field(admin, "Refuse such calls anyway")).toBeHidden();
    await field(admin, "Require PAR").check();
    await expect(requirements(admin)).toHaveText([/PAR.*Not met/, /DPoP/]);
    await expect(field(admin, "Refuse such calls anyway")).toBeVisible();

    await field(admin, "Security profile").selectOption({ label: "FAPI 2.0" });
    await expect(requirements(admin)).toHaveCount(9);
    await expect(link(admin, "Change the authentication method")).toBeVisible();
    await expect(admin.getByText("whether or not it is ticked").filter({ visible: true })).toHaveCount(2);
  });
});
