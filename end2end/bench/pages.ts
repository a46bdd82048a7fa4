/** The console's lists, at a size and at ten times that. */

import assert from "node:assert/strict";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ADMINISTRATOR } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import { format, heading, median, prepareLoad, repeat, row, timed, withJargate } from "./measure.ts";

const SIZES = [
  { clients: 1000, events: 100_000 },
  { clients: 10_000, events: 1_000_000 },
];
const SAMPLES = 200;

const PAGES: Record<string, string> = {
  "Client list": "/admin/clients",
  "Client search, many matches": "/admin/clients?search=partner",
  "Client search, one match": "/admin/clients?search=client-777-",
  Activity: "/admin/activity",
  "Activity of one client": "/admin/activity?client_id=client-777-",
  "Activity of one type": "/admin/activity?event_type=ADMIN_CLIENT_CREATED",
  "Activity of one client and type": "/admin/activity?client_id=client-777-&event_type=AUTHZ_REQUEST_ACCEPTED",
  "Events API": "/oauth/api/v1/events",
};

export function pages(): Promise<void> {
  return withJargate([], async (jargate) => {
    await jargate.addAdministrator();
    const credentials = await jargate.addApiClient();
    const server = await jargate.serve();
    const api = server.api(credentials);
    const visitor = new Visitor();
    await visitor.signIn(await visitor.open(`${server.url}/admin/sign-in`), ADMINISTRATOR);

    const paths: string[] = [];
    const times: number[][] = [];
    for (const { clients, events } of SIZES) {
      paths.push(...(await addClients(api, paths.length, clients)));
      const load = await prepareLoad(jargate.home, server.url, paths);
      while ((await api.countEvents()) < events) await load(1);
      const column: number[] = [];
      for (const path of Object.values(PAGES)) {
        column.push(
          await medianTime(() => (path.startsWith("/admin") ? visitor.open(server.url + path) : api.send("GET", path))),
        );
      }
      times.push(column);
    }

    heading(
      "Page",
      ...SIZES.map(({ clients, events }) => `${format(clients)} clients, ${format(events)} events (ms)`),
      "Ratio",
    );
    for (const [index, name] of Object.keys(PAGES).entries()) {
      const [small = 0, large = 0] = times.map((column) => column[index]);
      row(name, format(small, 2), format(large, 2), format(large / small, 2));
    }
  });
}

/** Registers the clients numbered `from` up to `to`, and gives a signed request of each. */
async function addClients(api: Api, from: number, to: number): Promise<string[]> {
  const key = await ClientKey.generate("RS256");
  const clients = await repeat(to - from, (index) => {
    const fields = { client_id: `client-${from + index}-`, name: `Partner application ${from + index}` };
    return WebClient.register(api, fields, key);
  });
  return Promise.all(clients.map((client) => client.signedPath()));
}

async function medianTime(open: () => Promise<{ status: number }>): Promise<number> {
  const sample = (): Promise<number> => timed(async () => assert.equal((await open()).status, 200));
  await repeat(SAMPLES, sample);
  return median(await repeat(SAMPLES, sample));
}
