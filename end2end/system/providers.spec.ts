import { copyFile, mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeJwt, type JWTPayload } from "jose";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ONE_ISSUER, test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { ACR, OpenIdProvider, PROVIDER_CLIENT, PROVIDERS } from "../support/provider.ts";
import { type PageResponse, Visitor } from "../support/visitor.ts";

const SCOPE = "openid profile email groups";
const SHARED_ISSUER = "http://localhost/oauth";

function clientBehindProvider(api: Api): Promise<WebClient> {
  const additional_scopes = ["profile", "email", "groups"];
  return WebClient.register(api, { identity_provider_id: "staff", consent_disabled: true, additional_scopes });
}

/** Begins at the server `from`, signs in as bob, and brings the callback to the server `to`. */
async function signIn(provider: OpenIdProvider, client: WebClient, from: string, to = from): Promise<PageResponse> {
  const visitor = new Visitor();
  const redirect = await visitor.open(from + (await client.signedPath({ scope: SCOPE, acr_values: ACR })));
  return visitor.open(to + (await provider.signIn(redirect.headers)));
}

async function idToken(client: WebClient, url: string, { code }: PageResponse): Promise<JWTPayload> {
  return decodeJwt((await client.tokens(url, code)).id_token);
}

for (const method of ["client_secret_basic", "client_secret_post", "private_key_jwt"] as const) {
  test(`a user of oidc-provider signs in, with ${method}`, async ({ own, site: { url, api } }) => {
    const registration = { token_endpoint_auth_method: method, jwks: await api.publishedKeys() };
    const provider = own(await OpenIdProvider.start(`${url}/oauth`, registration));
    await provider.register(api, { client_authentication_method: method });
    const client = await clientBehindProvider(api);

    expect(await idToken(client, url, await signIn(provider, client, url))).toMatchObject({
      ...provider.accounts.bob,
      preferred_username: "bob",
      acr: ACR,
      amr: ["hwk"],
      auth_time: expect.any(Number),
    });
  });
}

test("a second Jargate is a provider, and reads the first one's keys", async ({ deploy }) => {
  const [front, back] = await Promise.all([deploy(), deploy()]);
  const { id: client_id } = await WebClient.register(back.api, {
    client_authentication_method: "PRIVATE_KEY_JWT",
    jwks_uri: `${front.url}/oauth/v1/keys`,
    redirect_url: `${front.url}/oauth/v1/idps/staff/callback`,
  });
  const settings = { id: "staff", name: "Staff", issuer_uri: `${back.url}/oauth`, client_id };
  await front.api.call("POST", PROVIDERS, { ...settings, client_authentication_method: "private_key_jwt" });
  const client = await clientBehindProvider(front.api);

  const visitor = new Visitor();
  const redirect = await visitor.open(front.url + (await client.signedPath({ scope: SCOPE })));
  const callback = await new Visitor().authorize(redirect.headers.get("location") ?? "");
  const claims = await idToken(client, front.url, await visitor.open(callback.headers.get("location") ?? ""));
  expect(claims).toMatchObject({ preferred_username: "alice", email: "alice@example.com", amr: ["pwd"] });

  const { result } = await front.api.call<{ result: unknown[] }>("GET", "/api/v1/users?search=alice");
  expect(result, "the local alice, and the provider's").toHaveLength(2);
});

test("a sign-in begins on one replica and ends on another", async ({ own, databaseFlags }) => {
  const jargate = own(new Jargate({ flags: [...ONE_ISSUER, ...(await databaseFlags("PostgreSQL"))] }));
  const [a, b] = await Promise.all([jargate.serve(), jargate.serve()]);
  const [api, provider] = [a.api(await jargate.addApiClient()), own(await OpenIdProvider.start(SHARED_ISSUER))];
  await provider.register(api);
  const client = await clientBehindProvider(api);

  const first = await idToken(client, a.url, await signIn(provider, client, a.url, b.url));
  provider.accounts.bob = { groups: ["board"] };
  const second = await idToken(client, b.url, await signIn(provider, client, b.url, a.url));
  expect(second).toMatchObject({ sub: first.sub, groups: ["board"] });
});

test("a provider's secret is encrypted in a backup, and works after a restore", async ({ own, deploy }) => {
  const [old, restored] = [await deploy({ flags: ONE_ISSUER }), own(new Jargate({ flags: ONE_ISSUER }))];
  const provider = own(await OpenIdProvider.start(SHARED_ISSUER));
  await provider.register(old.api);
  const client = await clientBehindProvider(old.api);

  const backup = join(old.jargate.home, "backup.jsonl");
  await old.jargate.run(["backup", backup]);
  expect(await readFile(backup, "utf8")).not.toContain(PROVIDER_CLIENT.client_secret);
  await mkdir(restored.dataDir);
  await copyFile(join(old.jargate.dataDir, "master.key"), join(restored.dataDir, "master.key"));
  await restored.run(["restore", backup]);
  expect((await signIn(provider, client, (await restored.serve()).url)).step).toBe("code");
});

test("a provider that stops during a sign-in gives a page and an event", async ({ own, site: { url, api } }) => {
  const provider = own(await OpenIdProvider.start(`${url}/oauth`));
  await provider.register(api);
  const [client, visitor] = [await clientBehindProvider(api), new Visitor()];
  const callback = await provider.signIn((await visitor.open(url + (await client.signedPath()))).headers);
  provider.dispose();

  const page = await visitor.open(url + callback);
  expect(page.status).toBe(503);
  expect((await visitor.submit(page, { decision: "deny" })).step).toBe("access_denied");
  await expect
    .poll(async () => (await api.events({ event_type: "USER_SIGN_IN_FAILED" }))[0]?.details?.description)
    .toMatch(/^The token endpoint at .* could not be reached/);
});
