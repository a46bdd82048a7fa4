import { mkdir, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { DATABASES, test } from "../support/fixtures.ts";
import { ADMINISTRATOR, Jargate } from "../support/jargate.ts";
import { dump } from "../support/postgres.ts";

const READING_COMMANDS = [
  ["backup", "file"],
  ["admin", "reset", ADMINISTRATOR.name, "--password-stdin"],
];

async function expectRefused(jargate: Jargate, location: string): Promise<void> {
  const files = (): Promise<string[]> => readdir(jargate.home, { recursive: true });
  const before = await files();
  for (const command of READING_COMMANDS) {
    const { status, stderr } = await jargate.attempt(command, ADMINISTRATOR.password);
    expect(status).toBe(1);
    expect(stderr).toContain("no Jargate data");
    expect(stderr).toContain(location);
    expect(await files()).toEqual(before);
  }
}

test("a command that reads data names the missing SQLite file and creates nothing", async ({ own }) => {
  const jargate = own(new Jargate());
  const file = join(jargate.dataDir, "jargate.db");
  await expectRefused(jargate, file);

  await mkdir(jargate.dataDir);
  await writeFile(file, "");
  await expectRefused(jargate, file);
});

test("a command that reads data does not create the file of a SQLite URL", async ({ own }) => {
  const jargate = own(new Jargate({ flags: ["--database-url", "sqlite://other.db?mode=rwc"] }));
  await expectRefused(jargate, join(jargate.home, "other.db"));
});

test("a command that reads data names the empty PostgreSQL database and creates nothing", async ({ own, postgres }) => {
  const database = await postgres.createDatabase();
  const before = await dump(database);
  await expectRefused(own(new Jargate({ flags: ["--database-url", database] })), new URL(database).pathname.slice(1));
  expect(await dump(database)).toBe(before);
});

test("a command without the database's master key creates no data directory", async ({ own, databaseFlags }) => {
  const flags = await databaseFlags("PostgreSQL");
  await own(new Jargate({ flags })).addApiClient();
  const elsewhere = own(new Jargate({ flags }));

  expect((await elsewhere.attempt(["api-client", "add", "another"])).stderr).toContain("has a master key");
  expect(await readdir(elsewhere.home)).toEqual([]);
});

for (const kind of DATABASES) {
  test(`a command that adds an account says when it made a ${kind} database`, async ({ own, databaseFlags }) => {
    const jargate = own(new Jargate({ flags: await databaseFlags(kind) }));
    const first = await jargate.attempt(["api-client", "add", "first"]);
    expect(first.status).toBe(0);
    expect(first.stderr).toContain("made a new database");
    expect((await jargate.attempt(["api-client", "add", "second"])).stderr).not.toContain("new database");
  });
}
