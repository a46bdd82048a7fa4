import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { SCOPES } from "../support/api.ts";
import { test as base, type Site } from "../support/fixtures.ts";
import { holdTransaction, sql } from "../support/postgres.ts";
import { until } from "../support/until.ts";

const MAX_CONNECTIONS = 16;
/** A second past the lock timeout. */
const LONG_MS = 6000;

const test = base.extend<{ database: string; site: Site }>({
  database: async ({ postgres }, use) => use(await postgres.createDatabase()),
  site: async ({ deploy, database }, use) => use(await deploy({ flags: ["--database-url", database] })),
});

/** How many of Jargate's server processes wait for a lock or sleep. */
async function waiting(database: string): Promise<number> {
  const query = `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()
    AND application_name = 'jargate' AND wait_event_type IN ('Lock', 'Timeout')`;
  return Number(await sql(database, query));
}

function slowDownNewScopes(database: string, milliseconds: number): Promise<string> {
  return sql(
    database,
    `CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql
       AS 'BEGIN PERFORM pg_sleep(${milliseconds / 1000}); RETURN NULL; END';
     CREATE TRIGGER slow AFTER INSERT ON scopes EXECUTE FUNCTION slow()`,
  );
}

test("requests that are abandoned behind a lock add no connections", async ({ own, database, site: { api } }) => {
  const lock = own(await holdTransaction(database, "LOCK TABLE scopes"));

  for (let round = 0; round < 12; round++) {
    const abandon = (): Promise<Response> => api.send("GET", SCOPES, undefined, AbortSignal.timeout(500));
    await Promise.allSettled(Array.from({ length: 2 * MAX_CONNECTIONS }, abandon));
    expect(await waiting(database)).toBeLessThanOrEqual(MAX_CONNECTIONS);
  }

  await expect.poll(() => waiting(database), "the statements end while the lock is held").toBe(0);
  await lock.dispose();
  await expect.poll(async () => (await api.send("GET", SCOPES)).status).toBe(200);
});

test("a request that waits for a lock gets 503, and the log has the cause", async ({ own, database, site }) => {
  own(await holdTransaction(database, "LOCK TABLE scopes"));

  expect((await site.api.send("GET", SCOPES)).status).toBe(503);
  await expect.poll(() => site.server.process.stderr).toContain("lock timeout");
});

test("a statement that does not end is cancelled", async ({ database, site: { api } }) => {
  await slowDownNewScopes(database, 3_600_000);

  expect((await api.send("POST", SCOPES, { scope_id: "orders" })).status).toBe(503);
  await expect.poll(() => waiting(database)).toBe(0);
});

test("a slow administrative change succeeds", async ({ database, site: { api } }) => {
  await slowDownNewScopes(database, LONG_MS);

  expect((await api.send("POST", SCOPES, { scope_id: "orders" })).status).toBe(201);
});

test("a backup and a start wait past the lock timeout", async ({ own, database, site: { jargate, server } }) => {
  await server.stop();
  const lock = own(await holdTransaction(database, "LOCK TABLE seaql_migrations"));
  const both = Promise.all([jargate.run(["backup", "file"]), jargate.serve()]);
  await until("both to wait", async () => (await waiting(database)) === 2);

  await sleep(LONG_MS);
  await lock.dispose();

  expect((await both)[0]).toMatch(/^wrote \d+ rows/);
});
