import { readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { expect } from "@playwright/test";
import type { Fields } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { DATABASES, type Site, test } from "../support/fixtures.ts";
import { ACCEPTED, expectEmptyQueue, largeRequest, REFUSED, repeat, UNKNOWN_CLIENT } from "../support/flood.ts";
import { Jargate } from "../support/jargate.ts";
import { holdTransaction, sql } from "../support/postgres.ts";
import { until } from "../support/until.ts";

const QUEUE_LENGTH = 2048;
const FORMAT_1 = join(import.meta.dirname, "../../server/tests/formats/1");
const MIB = 2 ** 20;

const REJECT_ONE_USER_AGENT = {
  SQLite: `CREATE TRIGGER reject BEFORE INSERT ON events WHEN NEW.user_agent = 'rejected'
           BEGIN SELECT RAISE(ABORT, 'rejected'); END`,
  PostgreSQL: "ALTER TABLE events ADD CHECK (user_agent <> 'rejected')",
};

/** Runs SQL on a connection of its own, whose transaction lasts until the result is disposed of. */
async function inSqlite({ jargate }: Site, statements: string): Promise<{ dispose(): void }> {
  const sqlite = await import("node:sqlite");
  const connection: DatabaseSync = new sqlite.DatabaseSync(join(jargate.dataDir, "jargate.db"));
  connection.exec(`PRAGMA busy_timeout = 30000; ${statements}`);
  return { dispose: () => connection.isOpen && connection.close() };
}

/** The backup of the first release, with 80 more events of 25,000 bytes for the client `flood`. */
async function floodedBackup(): Promise<string> {
  const text = await readFile(join(FORMAT_1, "backup.jsonl"), "utf8");
  const lines = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const { end } = lines.pop();
  const accepted = (table: string): Fields =>
    lines.find(({ row }) => row?.table === table && row.columns.event_type === ACCEPTED.event_type).row.columns;
  const total = accepted("event_totals");
  const firstEvent = lines.findIndex(({ row }) => row?.table === "events");
  for (let index = 0; index < 80; index++) {
    const id = `0fffffff-0000-7000-8000-${String(index).padStart(12, "0")}`;
    const columns = {
      ...accepted("events"),
      id,
      client_id: "flood",
      request_object: "x".repeat(25_000),
      details: null,
    };
    lines.splice(firstEvent, 0, { row: { table: "events", columns } });
    total.count = Number(total.count) + 1;
    end.rows++;
  }
  return [...lines, { end }].map((line) => `${JSON.stringify(line)}\n`).join("");
}

for (const database of DATABASES) {
  test(`a flood of large events is capped in bytes, on ${database}`, async ({ deploy, databaseFlags }) => {
    const env = { JARGATE_REQUEST_EVENT_BYTES: "1MB" };
    const { url, api } = await deploy({ flags: await databaseFlags(database), env });
    const client = await WebClient.register(api);
    await repeat(url + UNKNOWN_CLIENT, 100);

    await repeat(url + (await largeRequest(client)), 80);
    await expectEmptyQueue(api);

    await expect.poll(() => api.countEvents(ACCEPTED)).toBeLessThan(40);
    expect(await api.countEvents(ACCEPTED), "no more than needed is deleted").toBeGreaterThan(30);
    expect(await api.countEvents(REFUSED), "the older and more numerous kind stays").toBe(100);
    expect(await api.countEvents({ event_type: "ADMIN_CLIENT_CREATED" })).toBe(1);
  });

  test(`events from before the upgrade count towards that cap, on ${database}`, async ({ own, databaseFlags }) => {
    const flags = ["--master-key-file", join(FORMAT_1, "master.key"), ...(await databaseFlags(database))];
    const jargate = own(new Jargate({ flags, env: { JARGATE_REQUEST_EVENT_BYTES: "1MB" } }));
    await writeFile(join(jargate.home, "backup"), await floodedBackup());
    await jargate.run(["restore", "backup"]);

    const api = (await jargate.serve()).api(await jargate.addApiClient());

    await expect.poll(() => api.countEvents({ client_id: "flood" })).toBeLessThan(40);
    expect(await api.countEvents({ client_id: "flood" })).toBeGreaterThan(30);
  });

  test(`a rejected event takes no other with it, on ${database}`, async ({ own, deploy, databaseFlags }) => {
    const flags = await databaseFlags(database);
    const site = await deploy({ flags });
    const [, postgresUrl] = flags;
    if (postgresUrl) await sql(postgresUrl, REJECT_ONE_USER_AGENT.PostgreSQL);
    else own(await inSqlite(site, REJECT_ONE_USER_AGENT.SQLite));

    const userAgents = Array.from({ length: 60 }, (_, index) => (index % 20 === 10 ? "rejected" : "browser"));
    await Promise.all(
      userAgents.map((agent) => fetch(site.url + UNKNOWN_CLIENT, { headers: { "user-agent": agent } })),
    );
    await expectEmptyQueue(site.api);

    expect(await site.api.countEvents(REFUSED)).toBe(57);
    expect(await site.api.metric("jargate_events_dropped_total")).toBe(3);
  });

  test(`abandoned requests leave the queue's depth at 0, on ${database}`, async ({ own, deploy, databaseFlags }) => {
    const flags = await databaseFlags(database);
    const site = await deploy({ flags });
    const [{ url, api }, [, postgresUrl]] = [site, flags];
    const lock = own(
      await (postgresUrl ? holdTransaction(postgresUrl, "LOCK TABLE events") : inSqlite(site, "BEGIN IMMEDIATE")),
    );
    await repeat(url + UNKNOWN_CLIENT, QUEUE_LENGTH);
    await until("requests to wait for room in the queue", async () => {
      const send = (): Promise<Response> => fetch(url + UNKNOWN_CLIENT, { signal: AbortSignal.timeout(1000) });
      const outcomes = await Promise.allSettled(Array.from({ length: 100 }, send));
      return outcomes.every(({ status }) => status === "rejected");
    });

    await lock.dispose();

    await expectEmptyQueue(api);
    expect(await api.countEvents(REFUSED), "what was queued is written").toBeGreaterThanOrEqual(QUEUE_LENGTH);
  });
}

test("SQLite's write-ahead log shrinks after a burst", async ({ own, site }) => {
  const walBytes = async (): Promise<number> => (await stat(join(site.jargate.dataDir, "jargate.db-wal"))).size;
  const request = await largeRequest(await WebClient.register(site.api));
  const reader = own(await inSqlite(site, "BEGIN; SELECT count(*) FROM events"));
  await repeat(site.url + request, 700);
  await expectEmptyQueue(site.api);
  expect(await walBytes()).toBeGreaterThan(16 * MIB);

  reader.dispose();

  await expect.poll(walBytes).toBeLessThanOrEqual(8 * MIB);
});
