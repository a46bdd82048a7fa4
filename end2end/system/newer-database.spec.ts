import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { dump, sql } from "../support/postgres.ts";

const UPGRADE = "INSERT INTO seaql_migrations (version, applied_at) VALUES ('m9999_from_the_future', 0)";

async function expectEveryCommandRefused(jargate: Jargate): Promise<void> {
  for (const command of [["serve"], ["api-client", "add", "another"], ["backup", "file"]]) {
    const { status, stdout, stderr } = await jargate.attempt(command);
    expect(status).toBe(1);
    expect(stdout).toBe("");
    expect(stderr).toMatch(/newer version.*m9999_from_the_future/);
  }
}

test("a SQLite database from a newer version is refused untouched", async ({ own }) => {
  const { DatabaseSync } = await import("node:sqlite");
  const jargate = own(new Jargate());
  await jargate.addUser();
  const file = join(jargate.dataDir, "jargate.db");
  const database = new DatabaseSync(file);
  database.exec(UPGRADE);
  database.close();
  const before = await readFile(file);

  await expectEveryCommandRefused(jargate);

  // Closing the last connection checkpoints whatever a refused command left in the write-ahead log.
  const reopened = new DatabaseSync(file);
  reopened.exec("PRAGMA wal_checkpoint(TRUNCATE)");
  reopened.close();
  expect((await readFile(file)).equals(before)).toBe(true);
});

test("a PostgreSQL database from a newer version is refused untouched", async ({ own, postgres }) => {
  const database = await postgres.createDatabase();
  const jargate = own(new Jargate({ flags: ["--database-url", database] }));
  await jargate.addUser();
  await sql(database, UPGRADE);
  const before = await dump(database);

  await expectEveryCommandRefused(jargate);

  expect(await dump(database)).toBe(before);
});
