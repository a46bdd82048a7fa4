/** Another process changes the database under a running server. */

import { copyFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { SCOPES, WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { DATABASES, type Site, test } from "../support/fixtures.ts";
import { sql } from "../support/postgres.ts";

const DISCOVERY = "/oauth/.well-known/openid-configuration";
const NEWER_MIGRATION = "m9999_from_the_future";

/** Runs SQL on the database that `flags` select. */
async function execute({ jargate }: Site, [, url]: string[], statements: string): Promise<void> {
  if (url) {
    await sql(url, statements);
    return;
  }
  const { DatabaseSync } = await import("node:sqlite");
  const database = new DatabaseSync(join(jargate.dataDir, "jargate.db"));
  database.exec(`PRAGMA busy_timeout = 10000; BEGIN IMMEDIATE; ${statements}; COMMIT`);
  database.close();
}

async function answer(response: Promise<Response>): Promise<string> {
  return `${(await response).status} ${await (await response).text()}`;
}

async function scopes({ api }: Site): Promise<string[]> {
  return (await api.call<{ scopes_supported: string[] }>("GET", DISCOVERY)).scopes_supported;
}

for (const kind of DATABASES) {
  test(`a server stops serving once a newer one has migrated ${kind}`, async ({ deploy, databaseFlags }) => {
    const flags = await databaseFlags(kind);
    const site = await deploy({ flags });
    const { api, url, server } = site;
    const client = await WebClient.register(api);
    await execute(site, flags, `INSERT INTO seaql_migrations (version, applied_at) VALUES ('${NEWER_MIGRATION}', 0)`);

    const refusal = /^503 .*newer version of Jargate/s;
    expect(await answer(api.send("POST", SCOPES, { scope_id: "at-once" }))).toMatch(refusal);
    for (const path of ["/readyz", DISCOVERY, WEB_CLIENTS, "/admin/sign-in", client.plainPath()]) {
      await expect.poll(() => answer(api.send("GET", path)), path).toMatch(refusal);
    }
    expect((await fetch(`${url}/healthz`)).status).toBe(200);
    await server.process.printed(new RegExp(NEWER_MIGRATION));
    expect(server.process.stderr).not.toContain("unavailable");

    await execute(site, flags, `DELETE FROM seaql_migrations WHERE version = '${NEWER_MIGRATION}'`);
    await expect.poll(() => answer(api.send("GET", WEB_CLIENTS))).toMatch(/^200/);
  });

  test(`a client with an unknown field in ${kind} is neither used nor saved`, async ({ deploy, databaseFlags }) => {
    const flags = await databaseFlags(kind);
    const site = await deploy({ flags });
    const client = await WebClient.register(site.api);
    await execute(site, flags, `UPDATE clients SET settings = '{"from_the_future":true,' || substr(settings, 2)`);

    const refusal = /^503 .*this version of Jargate does not understand/s;
    expect(await answer(site.api.send("PATCH", `${WEB_CLIENTS}/${client.id}`, { name: "New" }))).toMatch(refusal);
    expect(await answer(fetch(site.url + client.plainPath()))).toMatch(refusal);
    await site.server.process.printed(/from_the_future/);
  });

  test(`a server reloads ${kind} that is put back and reaches the same revision`, async ({ deploy, databaseFlags }) => {
    const flags = await databaseFlags(kind);
    const site = await deploy({ flags });
    await execute(site, flags, "CREATE TABLE earlier AS SELECT * FROM settings");
    await site.api.call("POST", SCOPES, { scope_id: "undone" });
    expect(await scopes(site)).toContain("undone");

    // The server looks at the revision only for a request, so it sees neither step alone.
    const putBack = "DELETE FROM settings; INSERT INTO settings SELECT * FROM earlier";
    await execute(site, flags, `${putBack}; DELETE FROM scopes WHERE scope_id = 'undone'`);
    await site.jargate.addApiClient("another change");

    await expect.poll(() => scopes(site)).not.toContain("undone");
  });
}

test("a server stops serving when its SQLite file is replaced", async ({ site: { jargate, api } }) => {
  const [file, copy] = [join(jargate.dataDir, "jargate.db"), join(jargate.home, "copy")];
  await copyFile(file, copy);
  await rename(copy, file);

  for (const path of [DISCOVERY, "/readyz"]) {
    await expect.poll(() => answer(api.send("GET", path)), path).toMatch(/^503 .*replaced/s);
  }
});
