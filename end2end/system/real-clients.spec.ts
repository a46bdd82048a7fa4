/** The settings of docs/clients.md, run with this test's addresses and paths. */

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { USER } from "../support/jargate.ts";
import { untilListening } from "../support/loopback.ts";
import { test as base } from "../support/nginx.ts";
import { Child, run } from "../support/process.ts";
import { Visitor } from "../support/visitor.ts";
import { startApache } from "./support/apache.ts";
import { documented } from "./support/documented.ts";
import { Shop } from "./support/shop.ts";

const PYTHON = join(import.meta.dirname, "../.venv/bin/python");

const test = base.extend<{ shop: Shop }>({
  shop: async ({ secureSite }, use) => use(await Shop.create(secureSite)),
});

test("mod_auth_openidc as a resource server accepts an access token and no other", async ({
  own,
  secureSite,
  shop,
  request,
}) => {
  const { api, credentials, origin } = secureSite;
  const settings = (await documented(shop, "apache"))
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
  await run(["sh", "-ec", await documented(shop, "sh")]);
  const public_jwk = await readFile(shop.publicKeyFile, "utf8");
  await shop.register({ client_authentication_method: "PRIVATE_KEY_JWT", public_jwk, require_jar: true });
  await writeFile(join(shop.directory, "app.py"), await documented(shop, "python"));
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
