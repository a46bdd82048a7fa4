import { expect } from "@playwright/test";
import { createLocalJWKSet, type JSONWebKeySet, jwtVerify } from "jose";
import { WebClient } from "../support/client.ts";
import { encrypt } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import { test } from "./support/fixtures.ts";
import { expectRefusal, field, navigate, signIn, submit } from "./support/steps.ts";

const encryptionKids = ({ keys }: JSONWebKeySet) => keys.flatMap(({ use, kid }) => (use === "enc" ? [kid] : []));

test("a user signs in with encrypted objects, before and after a rotation", async ({
  site,
  admin,
  user,
  application,
}) => {
  const { url, api } = site;
  const client = await WebClient.register(api, { redirect_url: application.redirectUrl, consent_disabled: true });
  const signInEncrypted = async (keys: JSONWebKeySet, alg: string) => {
    const request = await encrypt(await client.requestObject({ prompt: "login" }), keys, alg, "A256GCM");
    await user.goto(url + client.pathFor(request));
    await signIn(user);
    expect((await client.redeem(url, String((await application.arrival()).parameters.code))).status).toBe(200);
  };
  expect(encryptionKids(await api.publishedKeys())).toEqual([]);

  await navigate(admin, "Token Encryption");
  await field(admin, "Enable encryption").check();
  await submit(admin, "Save");
  const first = await api.publishedKeys();
  await signInEncrypted(first, "RSA-OAEP-256");

  await navigate(admin, "Token Encryption", "Rotate");
  await submit(admin, "Rotate keys");
  const second = await api.publishedKeys();
  expect(new Set([...encryptionKids(first), ...encryptionKids(second)]).size).toBe(4);
  await expect(admin.locator("li.key-card", { hasText: "Previous" })).toHaveCount(2);
  await signInEncrypted(second, "ECDH-ES");
  await signInEncrypted(first, "RSA-OAEP-256");

  await field(admin, "Require encryption").check();
  await submit(admin, "Save");
  await expectRefusal(user, url + (await client.signedPath()), "invalid_request_object", /encrypt/);
});

test("rotating the signing keys and changing their algorithm breaks no token", async ({
  site: { url, api },
  admin,
}) => {
  const client = await WebClient.register(api);
  const visitor = new Visitor();
  const idToken = async () =>
    (await client.tokens(url, (await visitor.authorize(url + client.plainPath())).code)).id_token;
  const tokens = [await idToken()];

  await navigate(admin, "Signing Keys", "Rotate");
  await submit(admin, "Rotate keys");
  tokens.push(await idToken());
  await field(admin, "ES256").check();
  await submit(admin, "Change algorithm");
  tokens.push(await idToken());

  const keys = createLocalJWKSet(await api.publishedKeys());
  const headers = await Promise.all(tokens.map(async (token) => (await jwtVerify(token, keys)).protectedHeader));
  expect(headers.map(({ alg }) => alg)).toEqual(["RS256", "RS256", "ES256"]);
  expect(new Set(headers.map(({ kid }) => kid)).size).toBe(3);
});
