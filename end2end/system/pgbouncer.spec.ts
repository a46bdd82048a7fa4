import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { startPgBouncer } from "../support/pgbouncer.ts";
import { sql } from "../support/postgres.ts";
import { Visitor } from "../support/visitor.ts";

test("PgBouncer works with its default settings", async ({ own, deploy, postgres }) => {
  const pgbouncer = own(await startPgBouncer(await postgres.createDatabase()));
  const { jargate, url, api } = await deploy({ flags: ["--database-url", pgbouncer.url] });
  const client = await WebClient.register(api);
  const visitor = new Visitor();
  await visitor.authorize(url + (await client.signedPath()));

  const flow = async (): Promise<number> =>
    (await client.redeem(url, (await visitor.open(url + (await client.signedPath()))).code)).status;

  expect(await Promise.all(Array.from({ length: 32 }, flow))).toEqual(Array(32).fill(200));
  expect(await api.readiness()).toBe(200);
  expect(await jargate.run(["backup", "file"])).toMatch(/^wrote \d+ rows/);
});

for (const settings of [
  ["pool_mode = transaction"],
  ["pool_mode = transaction", "server_round_robin = 1"],
  ["pool_mode = statement"],
]) {
  test(`PgBouncer with ${settings.join(" and ")} is refused with the cause`, async ({ own, postgres }) => {
    const database = await postgres.createDatabase();
    const { url } = own(await startPgBouncer(database, settings));
    // Other clients have left several idle sessions in its pool.
    await Promise.all([1, 2, 3].map(() => sql(url, "SELECT pg_sleep(0.5)")));

    const { status, stderr } = await own(new Jargate()).attempt(["api-client", "add", "a", "--database-url", url]);

    expect(stderr).toContain("set pool_mode = session");
    expect(status).toBe(1);
    expect(await sql(database, "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'")).toBe("0");
  });
}
