/**
 * Records what a released binary stores, for server/tests/http/upgrade.rs. It needs `sqlite3` and PostgreSQL.
 *
 *     JARGATE_BIN=path/to/jargate node end2end/formats/record.ts server/tests/formats/N
 */

import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { type Api, type Fields, SCOPES, SIGNING_KEYS, TOKEN_ENCRYPTION, WEB_CLIENTS } from "../support/api.ts";
import { Jargate } from "../support/jargate.ts";
import { dump, Postgres } from "../support/postgres.ts";
import { run } from "../support/process.ts";
import { populate } from "./populate.ts";

const PATHS = [WEB_CLIENTS, SCOPES, TOKEN_ENCRYPTION, SIGNING_KEYS, "/oauth/v1/keys", "/oauth/api/v1/events?size=1000"];

async function answers(api: Api): Promise<Fields> {
  return Object.fromEntries(await Promise.all(PATHS.map(async (path) => [path, await api.call("GET", path)])));
}

async function recordServer(jargate: Jargate, folder: string): Promise<void> {
  const api_client = await jargate.addApiClient();
  const writer = await jargate.serve();
  const credentials = await populate(jargate, writer.api(api_client));
  // Stopping writes the queued events.
  await writer.stop();
  const reader = await jargate.serve();
  const now = Math.ceil(Date.now() / 1000);
  const recorded = { now, api_client, ...credentials, answers: await answers(reader.api(api_client)) };
  await reader.stop();

  await writeFile(join(folder, "recorded.json"), `${JSON.stringify(recorded)}\n`);
  await copyFile(join(jargate.dataDir, "master.key"), join(folder, "master.key"));
  await jargate.run(["backup", join(folder, "backup.jsonl")]);
  await writeFile(join(folder, "sqlite.sql"), await run(["sqlite3", join(jargate.dataDir, "jargate.db"), ".dump"]));
}

async function recordPostgres(jargate: Jargate, postgres: Postgres, folder: string): Promise<void> {
  const url = await postgres.createDatabase();
  await jargate.run(["restore", join(folder, "backup.jsonl"), "--database-url", url]);
  const statements = await dump(url, ["--inserts", "--no-owner"]);
  // Session settings differ between PostgreSQL versions.
  await writeFile(join(folder, "postgres.sql"), statements.replace(/^(--.*|SET .*|SELECT pg_catalog.*)?\n/gm, ""));
}

const folder = resolve(process.argv[2] ?? ".");
const jargate = new Jargate({
  flags: ["--public-url", "http://127.0.0.1:8080", "--jwks-allow-network", "127.0.0.1"],
});
const postgres = await Postgres.create();
try {
  await mkdir(folder, { recursive: true });
  await recordServer(jargate, folder);
  await recordPostgres(jargate, postgres, folder);
} finally {
  await Promise.all([jargate.dispose(), postgres.dispose()]);
}
