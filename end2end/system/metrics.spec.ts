import { expect } from "@playwright/test";
import { type ApiCredentials, SCOPES } from "../support/api.ts";
import { test } from "../support/fixtures.ts";
import { sql } from "../support/postgres.ts";
import { Relay } from "../support/relay.ts";

const OUTAGES: Record<string, (relay: Relay) => void> = {
  unreachable: (relay) => relay.cut(),
  silent: (relay) => relay.freeze(),
};

for (const [state, beginOutage] of Object.entries(OUTAGES)) {
  test(`while PostgreSQL is ${state}, only an API client gets metrics`, async ({ own, deploy, postgres }) => {
    const database = await postgres.createDatabase();
    const relay = own(await Relay.to(database));
    const { jargate, server, url, api, credentials } = await deploy({ flags: ["--database-url", relay.url] });
    const scrape = async (as: ApiCredentials): Promise<number> => (await server.api(as).send("GET", "/metrics")).status;
    const deleted = await jargate.addApiClient("deleted");
    expect(await scrape(deleted)).toBe(200);
    await sql(database, "DELETE FROM api_clients WHERE name = 'deleted'");
    expect(await scrape(credentials)).toBe(200);

    beginOutage(relay);

    expect(await api.readiness()).toBe(503);
    expect(await api.metric("jargate_event_queue_depth")).toBe(0);
    const refusals = {
      "a wrong secret": scrape({ ...credentials, client_secret: "wrong" }),
      "a deleted client": scrape(deleted),
      "the rest of the API": api.send("GET", SCOPES).then(({ status }) => status),
    };
    for (const [what, status] of Object.entries(refusals)) expect(await status, what).toBe(503);
    expect((await fetch(`${url}/metrics`)).status).toBe(401);
  });
}
