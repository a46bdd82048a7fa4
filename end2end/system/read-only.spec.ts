import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { SCOPES } from "../support/api.ts";
import { type Site, test } from "../support/fixtures.ts";
import { REFUSED, repeat, UNKNOWN_CLIENT } from "../support/flood.ts";
import { Postgres, sql } from "../support/postgres.ts";

async function expectRecovery({ url, api }: Site, begin: () => unknown, end: () => unknown): Promise<void> {
  await begin();
  await expect.poll(async () => (await api.send("GET", SCOPES)).status, "reading").toBe(200);
  await repeat(url + UNKNOWN_CLIENT, 50);
  await expect.poll(() => api.readiness()).toBe(503);

  await end();

  await expect.poll(() => api.readiness()).toBe(200);
  const create = async (_: unknown, index: number): Promise<number> =>
    (await api.send("POST", SCOPES, { scope_id: `scope${index}` })).status;
  expect(await Promise.all(Array.from({ length: 16 }, create))).toEqual(Array(16).fill(201));
  await expect.poll(() => api.countEvents(REFUSED)).toBe(50);
}

test("a server is not ready on a standby, until that is promoted", async ({ own, deploy }) => {
  const postgres = own(await Postgres.create(["fsync=off"]));
  const database = await postgres.createDatabase();
  const restartAsStandby = async (): Promise<void> => {
    await postgres.stop();
    await writeFile(join(postgres.owner.cwd, "standby.signal"), "");
    await postgres.start();
  };

  await expectRecovery(await deploy({ flags: ["--database-url", database] }), restartAsStandby, () =>
    sql(database, "SELECT pg_promote()"),
  );
});

test("connections that stay read-only leave the pool", async ({ deploy, postgres }) => {
  const database = await postgres.createDatabase();
  const name = new URL(database).pathname.slice(1);
  const administer = (statement: string): Promise<string> => sql(`${postgres.url}/postgres`, statement);
  const reconnectReadOnly = async (): Promise<void> => {
    await administer(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
    await administer(`SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity WHERE datname = '${name}'`);
  };

  await expectRecovery(await deploy({ flags: ["--database-url", database] }), reconnectReadOnly, () =>
    administer(`ALTER DATABASE ${name} RESET default_transaction_read_only`),
  );
});

test("readiness probes cause at most one write a second", async ({ deploy, postgres }) => {
  const database = await postgres.createDatabase();
  const { url } = await deploy({ flags: ["--database-url", database] });
  await sql(
    database,
    `CREATE TABLE writes (id xid8 PRIMARY KEY);
     CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql
       AS 'BEGIN INSERT INTO writes VALUES (pg_current_xact_id()) ON CONFLICT DO NOTHING; RETURN NULL; END';
     CREATE TRIGGER note AFTER INSERT ON event_totals EXECUTE FUNCTION note()`,
  );

  const started = performance.now();
  await repeat(`${url}/readyz`, 500);
  const writes = Number(await sql(database, "SELECT count(*) FROM writes"));

  expect(writes).toBeGreaterThan(0);
  expect(writes).toBeLessThanOrEqual(1 + (performance.now() - started) / 1000);
});
