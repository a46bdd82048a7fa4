/** The snippets of the Integration tab, run unchanged for several kinds of client. */

import { type APIRequestContext, expect } from "@playwright/test";
import { type Fields, TOKEN_ENCRYPTION } from "../support/api.ts";
import { USER } from "../support/jargate.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { test } from "../support/nginx.ts";
import { startApache } from "./support/apache.ts";
import { callbackUrl, type KeyType, Shop } from "./support/shop.ts";
import { type Environment, importSnippet, type Library, readSnippet } from "./support/snippets.ts";

type Own = <T extends { dispose(): unknown }>(resource: T) => T;

type Kind = {
  fields?: Fields;
  key?: KeyType;
  kid?: string;
  /** Publishes the key at a JWKS URI, which the server has not fetched yet. */
  publishesKey?: boolean;
  encryption?: Fields;
  /** Follows the host and port in the redirect URL. */
  callback?: string;
};

const SECRET = "the shop's secret: 100% + more";
/** Would end a string or a comment, in JavaScript or for Apache. */
const AWKWARD = `a"b'c\\"d\\ \`$e\` */ </code> &amp;`;

const PRIVATE_KEY_JWT = { client_authentication_method: "PRIVATE_KEY_JWT" };
const SIGNED = { require_jar: true };

const FOR_BOTH: Record<string, Kind> = {
  "a secret and no key": {},
  "a secret and signed requests": { key: "RSA", fields: { ...SIGNED, signing_algorithm: "ES256" } },
  "a public client": { fields: { client_authentication_method: "PUBLIC" } },
  "a public client that signs": { key: "RSA", fields: { ...SIGNED, client_authentication_method: "PUBLIC" } },
  "private key JWT and PS256": { key: "RSA", fields: { ...PRIVATE_KEY_JWT, ...SIGNED, jar_algorithms: ["PS256"] } },
  "a key that fits only assertions": { key: "RSA", fields: { ...PRIVATE_KEY_JWT, jar_algorithms: ["ES256"] } },
  "encryption that the server requires": { key: "RSA", fields: SIGNED, encryption: { enabled: true, required: true } },
  "a JWKS URI": { key: "RSA", kid: "2030-1", publishesKey: true, fields: { ...PRIVATE_KEY_JWT, ...SIGNED } },
  "awkward text everywhere": {
    key: "RSA",
    kid: AWKWARD,
    callback: "/it's/`back`?tenant=a&b='c'",
    fields: { ...SIGNED, name: AWKWARD, client_id: AWKWARD },
  },
};

const FOR_APACHE: Record<string, Kind> = {
  "a client ID that reads as JSON": { key: "RSA", fields: { ...SIGNED, client_id: "null" } },
  "strict mode, with plain requests": { key: "RSA", fields: { ...PRIVATE_KEY_JWT, jar_strict: true } },
  "an EC key, with plain requests": { key: "EC" },
};

const FOR_OPENID_CLIENT: Record<string, Kind> = {
  "an EC key in strict mode": { key: "EC", kid: "ec-1", fields: { ...PRIVATE_KEY_JWT, ...SIGNED, jar_strict: true } },
  "a redirect URL without a path": { callback: "" },
  "PAR, JARM and DPoP without a key": { fields: { require_par: true, require_jarm: true, require_dpop: true } },
  "FAPI 2.0": { key: "RSA", fields: { ...PRIVATE_KEY_JWT, security_profile: "FAPI2" } },
  "FAPI 2.0 Message Signing with encryption": {
    key: "EC",
    encryption: { enabled: true },
    fields: { ...PRIVATE_KEY_JWT, security_profile: "FAPI2_MESSAGE_SIGNING", jar_require_encryption: true },
  },
};

/** Registers `shop` as this kind of client, and reads its snippet. */
async function setUp(
  own: Own,
  shop: Shop,
  library: Library,
  { fields = {}, key, kid, publishesKey, encryption, callback = "/callback" }: Kind,
): Promise<{ code: string; environment: Environment }> {
  if (encryption) await shop.site.api.call("PATCH", TOKEN_ENCRYPTION, encryption);
  const jwk = key && { ...(await shop.makeKey(key)), kid };
  const keys = jwk && publishesKey ? { jwks_uri: own(await JwksHost.start(jwk)).url } : { public_jwk: jwk };
  await shop.register({ client_secret: SECRET, redirect_url: shop.url + callback, ...keys, ...fields });
  const available = {
    CLIENT_SECRET: SECRET,
    PRIVATE_KEY_FILE: shop.privateKeyFile,
    PUBLIC_KEY_FILE: shop.publicKeyFile,
    KEY_ID: kid ?? "",
  };
  return readSnippet(shop, String(fields.client_id ?? "shop"), library, available);
}

async function signInWithOpenIdClient(own: Own, shop: Shop, kind: Kind): Promise<{ tokens: Fields; user?: unknown }> {
  const { code, environment } = await setUp(own, shop, "openid-client", kind);
  const { startSignIn, finishSignIn } = await importSnippet(shop, code, environment);
  const { url, verifier } = await startSignIn();
  return finishSignIn(await callbackUrl(url.href), verifier);
}

async function expectApacheToSignIn(own: Own, shop: Shop, kind: Kind, browser: APIRequestContext): Promise<void> {
  const { code, environment } = await setUp(own, shop, "mod_auth_openidc", kind);
  const apache = await startApache(shop, code, "preferred_username", environment);
  own({ dispose: () => apache.stop("SIGKILL") });
  const page = await shop.signIn(browser);
  expect(await page.text(), apache.stderr).toBe("The shop");
  expect(page.headers()["x-user"]).toBe(USER.name);
}

for (const [name, kind] of Object.entries({ ...FOR_BOTH, ...FOR_OPENID_CLIENT })) {
  test(`openid-client signs in with ${name}`, async ({ own, site }) => {
    const { user } = await signInWithOpenIdClient(own, await Shop.create(site), kind);
    expect(user).toMatchObject({ preferred_username: USER.name });
  });
}

for (const [name, kind] of Object.entries({ ...FOR_BOTH, ...FOR_APACHE })) {
  test(`mod_auth_openidc signs in with ${name}`, async ({ own, site, request }) => {
    await expectApacheToSignIn(own, await Shop.create(site), kind, request);
  });
}

const USUAL: Kind = { key: "RSA", fields: { ...PRIVATE_KEY_JWT, ...SIGNED } };

test("openid-client signs in at an https issuer", async ({ own, secureSite }) => {
  const { user } = await signInWithOpenIdClient(own, await Shop.create(secureSite), USUAL);
  expect(user).toMatchObject({ preferred_username: USER.name });
});

test("mod_auth_openidc signs in at an https issuer", async ({ own, secureSite, request }) => {
  await expectApacheToSignIn(own, await Shop.create(secureSite), USUAL, request);
});

test("openid-client gets tokens for a client without the scope openid", async ({ own, site }) => {
  const kind: Kind = { key: "EC", fields: { ...SIGNED, default_scopes: [], additional_scopes: ["email"] } };
  const { tokens } = await signInWithOpenIdClient(own, await Shop.create(site), kind);
  expect(tokens.scope).toBe("email");
});

for (const [name, kind, token_type] of [
  ["a secret", {}, "bearer"],
  ["FAPI 2.0", { key: "RSA", fields: { ...PRIVATE_KEY_JWT, security_profile: "FAPI2" } }, "dpop"],
] satisfies [string, Kind, string][]) {
  test(`openid-client gets a token for the client itself with ${name}`, async ({ own, site }) => {
    const shop = await Shop.create(site);
    const fields = { grant_types: ["CLIENT_CREDENTIALS"], redirect_url: null, default_scopes: ["email"] };
    const { code, environment } = await setUp(own, shop, "openid-client", {
      ...kind,
      fields: { ...kind.fields, ...fields },
    });
    const { getToken } = await importSnippet(shop, code, environment);
    expect(await getToken()).toMatchObject({ token_type, scope: "email" });
  });
}
