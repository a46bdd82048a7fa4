import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { dump, type Postgres, sql } from "../support/postgres.ts";

const uniqueName = (): string => `test_${randomUUID().replaceAll("-", "")}`;

/** The database's URL for a new role that can use its rows and create nothing. */
async function asRestrictedRole(database: string): Promise<string> {
  const role = uniqueName();
  await sql(database, `CREATE ROLE ${role} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC`);
  await sql(database, `GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO ${role}`);
  return database.replace("postgres@", `${role}@`);
}

async function databaseIn(postgres: Postgres, encoding: string): Promise<string> {
  const name = uniqueName();
  await sql(`${postgres.url}/postgres`, `CREATE DATABASE ${name} TEMPLATE template0 LOCALE 'C' ENCODING '${encoding}'`);
  return `${postgres.url}/${name}`;
}

test("a role without CREATE serves and backs up a migrated database", async ({ own, postgres }) => {
  const database = await postgres.createDatabase();
  const owner = own(new Jargate({ flags: ["--database-url", database] }));
  const credentials = await owner.addApiClient();
  const masterKey = ["--master-key-file", join(owner.dataDir, "master.key")];
  const restricted = own(new Jargate({ flags: ["--database-url", await asRestrictedRole(database), ...masterKey] }));

  const server = await restricted.serve();
  await WebClient.register(server.api(credentials));
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
  expect(await restricted.run(["backup", "file"])).toContain("wrote");
});

test("a role without CREATE is told that it cannot migrate", async ({ own, postgres }) => {
  const url = await asRestrictedRole(await postgres.createDatabase());
  const { status, stderr } = await own(new Jargate({ flags: ["--database-url", url] })).attempt(["serve"]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/cannot migrate.*permission denied/);
});

test("a LATIN1 database is refused untouched", async ({ own, postgres, site }) => {
  const [database, file] = [await databaseIn(postgres, "LATIN1"), join(site.jargate.home, "backup")];
  await site.jargate.run(["backup", file]);
  const jargate = own(new Jargate({ flags: ["--database-url", database] }));
  const before = await dump(database);

  for (const command of [["api-client", "add", "first"], ["restore", file], ["serve"]]) {
    const { status, stderr } = await jargate.attempt(command);
    expect(status).toBe(1);
    expect(stderr).toMatch(/LATIN1.*UTF8/);
  }
  expect(await dump(database)).toBe(before);
});

test("a SQL_ASCII database keeps any text", async ({ deploy, postgres }) => {
  const { api } = await deploy({ flags: ["--database-url", await databaseIn(postgres, "SQL_ASCII")] });
  await WebClient.register(api, { name: "Zoë 🛒" });
  expect(await api.clients()).toMatchObject([{ name: "Zoë 🛒" }]);
});
