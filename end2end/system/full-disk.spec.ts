import { expect } from "@playwright/test";
import { SCOPES } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { ACCEPTED, expectEmptyQueue, largeRequest, REFUSED, repeat, UNKNOWN_CLIENT } from "../support/flood.ts";
import { sql } from "../support/postgres.ts";
import { Child } from "../support/process.ts";
import { canMount, fileSizeLimit, tmpfs } from "../support/small-disk.ts";
import { Visitor } from "../support/visitor.ts";

const DISK_BYTES = 16 * 2 ** 20;
/** Their events take more than twice the size of the disk. */
const FLOOD = 1500;

for (const [kind, createDisk] of Object.entries({ "a small disk": tmpfs, "a file size limit": fileSizeLimit })) {
  test.describe(`with ${kind}`, () => {
    test.skip(process.platform !== "linux", "needs util-linux");
    test.skip(() => createDisk === tmpfs && !canMount(), "user namespaces are not allowed here");

    test("a flood pushes out its own kind, and leaves room for everything else", async ({ own, deploy }) => {
      const { url, api } = await deploy(own(await createDisk(DISK_BYTES)).settings);
      const client = await WebClient.register(api);
      await repeat(url + UNKNOWN_CLIENT, 20);

      await repeat(url + (await largeRequest(client)), FLOOD);
      await expectEmptyQueue(api);

      expect(await api.metric("jargate_events_dropped_total")).toBe(0);
      expect(await api.countEvents(ACCEPTED)).toBeGreaterThan(100);
      expect(await api.countEvents(REFUSED)).toBe(20);
      expect(await api.readiness()).toBe(200);
      await api.updateClient(client.id, { require_jar: true });
      const { code } = await new Visitor().authorize(url + (await client.signedPath()));
      expect((await client.redeem(url, code)).status).toBe(200);
    });

    test("a server is not ready while the disk is full, and then loses no event", async ({ own, deploy }) => {
      const disk = own(await createDisk(DISK_BYTES));
      const { server, url, api } = await deploy(disk.settings);
      expect(await api.readiness()).toBe(200);

      await disk.fill(server);
      await expect.poll(() => api.readiness()).toBe(503);
      await repeat(url + UNKNOWN_CLIENT, 20);
      await disk.free(server);

      await expect.poll(() => api.readiness()).toBe(200);
      expect((await api.send("POST", SCOPES, { scope_id: "orders" })).status).toBe(201);
      await expectEmptyQueue(api);
      expect(await api.metric("jargate_events_written_total")).toBe(20);
    });
  });
}

test("a flood during a long read does not fill the disk with the write-ahead log", async ({ own, deploy }) => {
  test.skip(!canMount(), "user namespaces are not allowed here");
  const { prefix = [], flags = [] } = own(await tmpfs(2 * DISK_BYTES)).settings;
  const { url, api } = await deploy({ prefix, flags });
  const request = await largeRequest(await WebClient.register(api));
  const script = `globalThis.reader = new (require("node:sqlite").DatabaseSync)(process.argv[1] + "/jargate.db");
    reader.exec("BEGIN; SELECT count(*) FROM events"); console.log("reading"); setInterval(() => {}, 1000)`;
  const reader = new Child([...prefix, process.execPath, "-e", script, String(flags.at(-1))]);
  own({ dispose: () => reader.stop() });
  await reader.printed(/reading/);

  await repeat(url + request, FLOOD);
  expect(await api.readiness()).toBe(200);
  await reader.stop();

  await expectEmptyQueue(api);
  expect(await api.metric("jargate_events_written_total")).toBe(FLOOD);
  expect((await api.send("POST", SCOPES, { scope_id: "orders" })).status).toBe(201);
});

test("a server is not ready while PostgreSQL has no space for events", async ({ deploy, postgres }) => {
  const database = await postgres.createDatabase();
  const { url, api } = await deploy({ flags: ["--database-url", database] });
  await sql(
    database,
    `CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
     CREATE TRIGGER no_space BEFORE INSERT ON events EXECUTE FUNCTION no_space()`,
  );

  await repeat(url + UNKNOWN_CLIENT, 20);
  await expect.poll(() => api.readiness()).toBe(503);
  await sql(database, "DROP TRIGGER no_space ON events");

  await expect.poll(() => api.readiness()).toBe(200);
  await expect.poll(() => api.countEvents(REFUSED)).toBe(20);
});
