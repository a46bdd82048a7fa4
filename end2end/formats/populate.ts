/** Gives a server some of everything that it stores. */

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { type Api, type Fields, SCOPES, SIGNING_KEYS, TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { type Account, ADMINISTRATOR, type Jargate, USER } from "../support/jargate.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { encrypt } from "../support/keys.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

const VERIFIER = "a-code-verifier-of-at-least-forty-three-characters";
const DECOMPOSED_USER: Account = { name: "Zoë".normalize("NFD"), password: "crème brûlée".normalize("NFD") };

/** No field is at its default. */
const SHOP: Fields = {
  client_id: "shop",
  name: 'Zoë\'s "shop" \\ 🛒',
  grant_types: ["AUTHORIZATION_CODE", "CLIENT_CREDENTIALS"],
  redirect_url: "https://shop.example/callback",
  additional_redirect_urls: ["http://127.0.0.1/callback"],
  additional_scopes: ["profile", "orders"],
  access_token_format: "JWT",
  additional_audiences: ["https://api.example"],
  access_grant_expires_in: 600,
  access_token_expires_in: 1200,
  refresh_token_enabled: true,
  refresh_token_expires_in: 86400,
  open_id_connect: {
    expiration_time_seconds: 1800,
    post_logout_redirect_url: "https://shop.example/bye",
    additional_post_logout_redirect_urls: ["https://shop.example/later"],
  },
  require_jar: true,
  jar_algorithms: ["ES256", "RS512"],
  jar_allow_missing_audience: true,
  jar_strict: true,
};

/** Returns the secrets that a test needs to use what was stored. */
export async function populate(jargate: Jargate, api: Api): Promise<Fields> {
  await jargate.addUser();
  await jargate.addUser(DECOMPOSED_USER);
  await jargate.addAdministrator();
  await jargate.run(["api-client", "add", "monitor", "--role", "operator"]);
  await api.call("POST", SCOPES, { scope_id: "orders", descriptions: { en: "Your orders", nl: "Bestellingen 📦" } });
  await api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
  await api.call("PATCH", SIGNING_KEYS, { algorithm: "ES256" });
  await addOtherClients(api);

  const shop = await WebClient.register(api, SHOP);
  const encrypted = await encrypt(await shop.requestObject(), await api.publishedKeys(), "ECDH-ES", "A256GCM");
  const grants = await addGrants(api.url, shop);
  await api.call("POST", `${SIGNING_KEYS}/rotate`);
  await api.call("POST", `${TOKEN_ENCRYPTION}/rotate`);
  return { user: USER, administrator: ADMINISTRATOR, secret: shop.secret, encrypted_request: encrypted, ...grants };
}

async function addOtherClients(api: Api): Promise<void> {
  const keyless = { client_secret: undefined, public_jwk: undefined };
  await WebClient.register(api, { ...keyless, client_id: "spa", client_authentication_method: "PUBLIC" });
  await WebClient.register(api, { client_id: "off", enabled: false, jar_require_encryption: true });
  await WebClient.register(api, {
    client_id: "batch",
    client_secret: "a secret that was pasted\n",
    public_jwk: undefined,
    grant_types: ["CLIENT_CREDENTIALS"],
  });

  const host = await JwksHost.start();
  const bank = await WebClient.register(api, {
    ...keyless,
    client_id: "bank",
    client_authentication_method: "PRIVATE_KEY_JWT",
    consent_disabled: true,
    jwks_uri: host.url,
  });
  host.keys = [bank.key.jwk, { kty: "unknown", kid: "skipped" }];
  assert.equal(await firstStep(api.url + (await bank.signedPath())), "sign-in");
  host.dispose();
}

async function addGrants(url: string, shop: WebClient): Promise<Fields> {
  const visitor = new Visitor();
  const used_request = await shop.requestObject();
  const first = await shop.tokens(url, (await visitor.authorize(url + shop.pathFor(used_request))).code);
  const second = await (await shop.refresh(url, first.refresh_token)).json();

  const code_challenge = createHash("sha256").update(VERIFIER).digest("base64url");
  const withPkce = await shop.signedPath({ code_challenge, code_challenge_method: "S256", nonce: "the nonce" });
  const { code } = await visitor.authorize(url + withPkce);

  assert.equal(await firstStep(url + (await shop.signedPath({ exp: 1 }))), "invalid_request_object");
  const wrong = { name: "nobody", password: "a wrong password" };
  assert.equal((await new Visitor().authorize(url + (await shop.signedPath()), wrong)).step, "sign-in");
  const cookies = Object.fromEntries(visitor.cookies);
  const unused_request = await shop.requestObject();
  return { used_request, unused_request, used_tokens: first, tokens: second, code, code_verifier: VERIFIER, cookies };
}
