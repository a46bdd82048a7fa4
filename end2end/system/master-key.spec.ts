import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { SIGNING_KEYS, TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { holdTransaction } from "../support/postgres.ts";
import { OpenIdProvider } from "../support/provider.ts";
import { until } from "../support/until.ts";
import { Visitor } from "../support/visitor.ts";

const FIRST_KEY = "jargate-data/master.key";
/** The first table that a rotation fills, and the last. */
const TABLES = ["retired_data_keys", "events"];
const STALL_MS = 300;
/** From the moment that the new key's file appears until after the command has ended. */
const KILL_AFTER_MS = [0, 2, 5, 10, 20, 1000];

type Stall = { dispose(): unknown };

const using = (file: string): string[] => ["--master-key-file", file];

/** Those of the keys that open the database. */
async function working(jargate: Jargate, keys: string[]): Promise<string[]> {
  const outcomes = await Promise.all(keys.map((key) => jargate.attempt(["config", "export", ...using(key)])));
  return keys.filter((_, index) => outcomes[index]?.status === 0);
}

async function killRotation(jargate: Jargate, from: string, to: string, delay: number): Promise<void> {
  const command = jargate.start(["master-key", "rotate", to, ...using(from)]);
  await until("the new key's file", () => existsSync(join(jargate.home, to)));
  await Promise.race([sleep(delay), command.ended]);
  await command.stop("SIGKILL");
}

/** Makes a rotation hang inside its transaction, when it writes to `table`. */
async function stall(jargate: Jargate, postgresUrl: string | undefined, table: string): Promise<Stall> {
  if (postgresUrl) return holdTransaction(postgresUrl, `LOCK TABLE ${table} IN SHARE MODE`);
  const { DatabaseSync } = await import("node:sqlite");
  const database = new DatabaseSync(join(jargate.dataDir, "jargate.db"));
  const condition = table === "events" ? "WHEN NEW.event_type = 'ADMIN_SETTINGS_UPDATED'" : "";
  database.exec(`PRAGMA busy_timeout = 10000; CREATE TRIGGER stall AFTER INSERT ON ${table} ${condition} BEGIN
    SELECT count(*) FROM (WITH RECURSIVE endless(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM endless)
    SELECT n FROM endless); END`);
  const dispose = (): void => {
    database.exec("DROP TRIGGER stall");
    database.close();
  };
  return { dispose };
}

for (const kind of DATABASES) {
  test(`a killed rotation leaves one key, and replicas serve on, with ${kind}`, async ({ deploy, databaseFlags }) => {
    const flags = await databaseFlags(kind);
    const { jargate, url, api, credentials } = await deploy({ flags: [...flags, ...ONE_ISSUER] });
    const replicas = [url, (await jargate.serve()).url];
    await api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
    const client = await WebClient.register(api, { refresh_token_enabled: true });
    const [visitor, published] = [new Visitor(), await api.publishedKeys()];
    const signIn = async (at: string): Promise<string> =>
      (await client.tokens(at, (await visitor.authorize(at + (await client.signedPath()))).code)).refresh_token;
    const tokens = [await signIn(url)];

    for (const table of TABLES) {
      const stalled = await stall(jargate, flags[1], table);
      await killRotation(jargate, FIRST_KEY, `${table}.key`, STALL_MS);
      await stalled.dispose();
      expect(await working(jargate, [FIRST_KEY, `${table}.key`]), table).toEqual([FIRST_KEY]);
    }

    let current = FIRST_KEY;
    for (const delay of KILL_AFTER_MS) {
      const next = `${delay}.key`;
      await killRotation(jargate, current, next, delay);
      expect(await working(jargate, [current, next]), `after ${delay} ms`).toHaveLength(1);
      await jargate.run(["master-key", "rotate", next, ...using(current)]);
      current = next;
      for (const replica of replicas) tokens.push(await signIn(replica));
    }

    expect((await api.send("POST", `${SIGNING_KEYS}/rotate`)).status, "a change with the old key").toBe(503);
    const restarted = await jargate.serve({ flags: using(current) });
    expect(await restarted.api(credentials).publishedKeys()).toEqual(published);
    for (const token of tokens) expect((await client.refresh(restarted.url, token)).status).toBe(200);
    await signIn(restarted.url);
  });
}

test("a backup needs the key of its time, and holds no master key", async ({ own }) => {
  const jargate = own(new Jargate());
  await jargate.addApiClient();
  await jargate.run(["backup", "before.jsonl"]);
  expect(await jargate.run(["master-key", "rotate", "new.key"])).toContain("--master-key-file new.key");
  await jargate.run(["backup", "after.jsonl"]);
  const keys = [FIRST_KEY, "new.key"].map((name) => join(jargate.home, name));

  for (const [index, name] of ["before.jsonl", "after.jsonl"].entries()) {
    const restored = own(new Jargate());
    await restored.run(["restore", join(jargate.home, name)]);
    expect(await working(restored, keys), name).toEqual([keys[index]]);
  }
  const backup = await readFile(join(jargate.home, "after.jsonl"), "utf8");
  for (const file of keys) {
    const key = Buffer.from(await readFile(file, "utf8"), "base64");
    expect(backup).not.toContain(key.toString("base64url"));
    expect((await stat(file)).mode & 0o777).toBe(0o600);
  }
});

test("a rotation needs data and the right key, and makes no file without them", async ({ own }) => {
  const [jargate, other] = [own(new Jargate()), own(new Jargate())];
  expect(await jargate.fail(["master-key", "rotate", "new.key"])).toContain("there is no Jargate data");
  await Promise.all([jargate.addApiClient(), other.addApiClient()]);
  const wrong = using(join(other.home, FIRST_KEY));
  expect(await jargate.fail(["master-key", "rotate", "new.key", ...wrong])).toContain("is not the one");
  expect(existsSync(join(jargate.home, "new.key"))).toBe(false);
});

test("an identity provider's secret works under the new key", async ({ own, deploy }) => {
  const { jargate, api } = await deploy({ flags: ONE_ISSUER });
  const provider = own(await OpenIdProvider.start("http://localhost/oauth"));
  await provider.register(api);
  const client = await WebClient.register(api, { identity_provider_id: "staff", consent_disabled: true });

  await jargate.run(["master-key", "rotate", "new.key"]);

  const [{ url }, visitor] = [await jargate.serve({ flags: using("new.key") }), new Visitor()];
  const redirect = await visitor.open(url + (await client.signedPath()));
  expect((await visitor.open(url + (await provider.signIn(redirect.headers)))).step).toBe("code");
});
