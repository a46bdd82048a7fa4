import { readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { type Api, SCOPES, SIGNING_KEYS, TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { encrypt } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";

async function keepWritingDuring(api: Api, work: Promise<unknown>): Promise<void> {
  let done = false;
  const write = async () => {
    for (let count = 0; count < 500 && !done; count++) await WebClient.register(api);
  };
  await Promise.all([write(), write(), work.finally(() => (done = true))]);
}

for (const source of DATABASES) {
  test(`a backup of a busy ${source} server restores into both databases`, async ({ own, deploy, databaseFlags }) => {
    const { jargate, url, api, credentials } = await deploy({
      flags: [...ONE_ISSUER, ...(await databaseFlags(source))],
    });
    await api.call("POST", SCOPES, { scope_id: "orders", descriptions: { nl: "Bestellingen 📦" } });
    await api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
    await api.call("POST", `${SIGNING_KEYS}/rotate`);
    const client = await WebClient.register(api, { jar_strict: true, refresh_token_enabled: true });
    const visitor = new Visitor();
    const spent = await client.signedPath();
    const tokens = await client.tokens(url, (await visitor.authorize(url + spent)).code);
    await expect.poll(() => api.countEvents({ event_type: "TOKEN_ISSUED" })).toBe(1);
    const before = { clients: await api.clients(), events: await api.events(), keys: await api.publishedKeys() };

    const file = join(jargate.home, "backup");
    await keepWritingDuring(api, jargate.run(["backup", file]));

    for (const target of DATABASES) {
      await test.step(`into ${target}`, async () => {
        const masterKey = ["--master-key-file", join(jargate.dataDir, "master.key")];
        const copy = own(new Jargate({ flags: [...ONE_ISSUER, ...masterKey, ...(await databaseFlags(target))] }));
        await copy.run(["restore", file]);
        const restored = (await copy.serve()).api(credentials);

        const clients = await restored.clients();
        expect(clients).toEqual(expect.arrayContaining(before.clients));
        expect(await restored.events()).toEqual(expect.arrayContaining(before.events));
        expect(await restored.countEvents({ event_type: "ADMIN_CLIENT_CREATED" })).toBe(clients.length);
        expect(await restored.publishedKeys()).toEqual(before.keys);
        expect(await restored.call("GET", SCOPES)).toEqual(await api.call("GET", SCOPES));

        const encrypted = await encrypt(await client.requestObject(), before.keys, "RSA-OAEP-256", "A128GCM");
        expect((await visitor.open(restored.url + client.pathFor(encrypted))).step, "session, consent").toBe("code");
        expect((await visitor.open(restored.url + spent)).step, "spent jti").toBe("invalid_request_object");
        expect((await client.refresh(restored.url, tokens.refresh_token)).status).toBe(200);
        expect((await new Visitor().authorize(restored.url + (await client.signedPath()))).step).toBe("code");
      });
    }
  });
}

test("a backup is private, and neither command overwrites anything", async ({ site: { jargate } }) => {
  const file = join(jargate.home, "backup");
  await jargate.run(["backup", file]);

  expect((await stat(file)).mode & 0o777).toBe(0o600);
  expect(await jargate.fail(["backup", file])).toMatch(/exists/);
  expect(await jargate.fail(["restore", file])).toMatch(/not empty/);
});

test("a backup that is cut short restores nothing", async ({ own, site: { jargate } }) => {
  const [whole, short] = [join(jargate.home, "whole"), join(jargate.home, "short")];
  await jargate.run(["backup", whole]);
  await writeFile(short, (await readFile(whole, "utf8")).split("\n").slice(0, -3).join("\n"));
  const copy = own(new Jargate());

  expect(await copy.fail(["restore", short])).toMatch(/cut short/);
  expect(await copy.run(["restore", whole])).toContain("restored");
});
