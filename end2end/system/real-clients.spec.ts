import { symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { USER } from "../support/jargate.ts";
import { untilListening } from "../support/loopback.ts";
import { test as base } from "../support/nginx.ts";
import { Child } from "../support/process.ts";
import { Visitor } from "../support/visitor.ts";
import { startApache } from "./support/apache.ts";
import { callbackUrl, Shop } from "./support/documented.ts";

const PYTHON = join(import.meta.dirname, "../.venv/bin/python");

type OpenIdClientModule = {
  startSignIn(): Promise<{ verifier: string; url: URL }>;
  finishSignIn(callbackUrl: URL, verifier: string): Promise<unknown>;
};

const test = base.extend<{ shop: Shop }>({
  shop: async ({ secureSite }, use) => use(await Shop.register(secureSite)),
});

for (const isEncrypted of [false, true]) {
  const kind = isEncrypted ? "an encrypted" : "a signed";
  test(`mod_auth_openidc signs in with ${kind} object`, async ({ own, shop, request }) => {
    let settings = await shop.codeBlock("apache");
    if (isEncrypted) {
      await shop.site.api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true, required: true });
      settings = settings.replace('{ "sign_alg": "RS256" }', await shop.codeBlock("json"));
    }
    const apache = await startApache(shop, settings, "preferred_username");
    own({ dispose: () => apache.stop("SIGKILL") });

    const page = await shop.signIn(request);
    expect(await page.text(), apache.stderr).toBe("The shop");
    expect(page.headers()["x-user"]).toBe(USER.name);
  });
}

test("mod_auth_openidc as a resource server accepts an access token and no other", async ({ own, shop, request }) => {
  const { api, credentials, origin } = shop.site;
  const settings = (await shop.codeBlock("apache", 1))
    .replace("API_CLIENT_ID", credentials.client_id)
    .replace("API_CLIENT_SECRET", credentials.client_secret);
  const apache = await startApache(shop, settings, "username");
  own({ dispose: () => apache.stop("SIGKILL") });
  const client = await WebClient.register(api, { refresh_token_enabled: true });
  const { code } = await new Visitor().authorize(origin + (await client.signedPath()));
  const tokens = await client.tokens(origin, code);
  const open = (token: string) => request.get(shop.url, { headers: { authorization: `Bearer ${token}` } });

  const page = await open(tokens.access_token);
  expect(await page.text(), apache.stderr).toBe("The shop");
  expect(page.headers()["x-user"]).toBe(USER.name);
  expect((await open(tokens.id_token)).status()).toBe(401);
  expect((await open(tokens.refresh_token)).status()).toBe(401);
});

test("Authlib signs in with a signed object", async ({ own, shop, request }) => {
  await writeFile(join(shop.directory, "app.py"), await shop.codeBlock("python"));
  const flask = new Child([PYTHON, "-m", "flask", "run", "--port", String(shop.port)], {
    cwd: shop.directory,
    env: { SECRET_KEY: "for this test", REQUESTS_CA_BUNDLE: shop.site.certificateFile },
  });
  own({ dispose: () => flask.stop() });
  await untilListening(flask, shop.port);

  const userinfo = await shop.signIn(request);
  expect(userinfo.status(), flask.stderr).toBe(200);
  expect(await userinfo.json()).toMatchObject({ preferred_username: USER.name });
});

test("openid-client signs in with a signed object", async ({ shop }) => {
  const file = join(shop.directory, "sign-in.mjs");
  await symlink(join(import.meta.dirname, "../node_modules"), join(shop.directory, "node_modules"));
  await writeFile(file, await shop.codeBlock("js"));
  const { startSignIn, finishSignIn }: OpenIdClientModule = await import(file);

  const { url, verifier } = await startSignIn();
  const userinfo = await finishSignIn(new URL(await callbackUrl(url.href)), verifier);
  expect(userinfo).toMatchObject({ preferred_username: USER.name });
});
