import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";
import { holdTransaction } from "../support/postgres.ts";

const MACHINE = { grant_types: ["CLIENT_CREDENTIALS"], default_scopes: [], additional_scopes: [] };
const GRANT = { grant_type: "client_credentials" };

for (const database of DATABASES) {
  test(`kill -9 during a burst loses no token that was answered, on ${database}`, async ({ deploy, databaseFlags }) => {
    const { jargate, server, api } = await deploy({ flags: [...ONE_ISSUER, ...(await databaseFlags(database))] });
    const client = await WebClient.register(api, MACHINE);
    const tokens: string[] = [];
    const askUntilKilled = async () => {
      for (;;) {
        const { access_token } = await (await client.post(server.url, "token", GRANT)).json();
        if (tokens.push(access_token) === 300) await server.kill();
      }
    };
    await Promise.allSettled(Array.from({ length: 32 }, askUntilKilled));

    const { url } = await jargate.serve();
    const isActive = async (token: string) => (await (await client.post(url, "introspect", { token })).json()).active;
    expect(tokens.length).toBeGreaterThanOrEqual(300);
    expect(new Set(await Promise.all(tokens.map(isActive)))).toEqual(new Set([true]));
  });
}

test("a write that waits for a lock holds up no other", async ({ own, deploy, postgres }) => {
  const database = await postgres.createDatabase();
  const { url, api } = await deploy({ flags: ["--database-url", database] });
  const [locked, free] = [await WebClient.register(api, MACHINE), await WebClient.register(api, MACHINE)];
  const lock = own(await holdTransaction(database, `SELECT FROM clients WHERE client_id = '${locked.id}' FOR UPDATE`));
  const burst = (client: WebClient, length: number) =>
    Promise.all(Array.from({ length }, async () => (await client.post(url, "token", GRANT)).status));

  const waiting = burst(locked, 3);
  expect(new Set(await burst(free, 30))).toEqual(new Set([200]));
  await lock.dispose();

  // They would have failed had the others waited for their lock timeout.
  expect(await waiting).toEqual([200, 200, 200]);
});
