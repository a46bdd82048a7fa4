/** The console's lists, at a size and at ten times that. */

import assert from "node:assert/strict";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ADMINISTRATOR } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import { format, heading, median, onBothDatabases, prepareLoad, repeat, row, timed, withJargate } from "./measure.ts";

const SIZES = [
  { clients: 1000, events: 100_000 },
  { clients: 10_000, events: 1_000_000 },
];
const SAMPLES = 200;
/** Two in three events are this client's refusals. */
const FLOODED = "flooded";
const [COMMON_REASON, RARE_REASON] = ["scope_not_allowed", "unsupported_response_type"];
/** Enough for a page. They are among the oldest events, so the log's limit is raised to keep them. */
const RARE_REFUSALS = 60;
const KEEP_ALL = ["--request-event-limit", "2000000"];

const PAGES: Record<string, string> = {
  Overview: "/admin",
  "Needs attention": "/admin/attention",
  "Client list": "/admin/clients",
  "Clients that are ready for JAR": "/admin/clients?readiness=ready",
  "Preview of Require JAR for all of those": "/admin/clients/require-jar?readiness=ready&all=true",
  "Client search, many matches": "/admin/clients?search=partner",
  "Client search, one match": "/admin/clients?search=client-777-",
  Activity: "/admin/activity",
  "Activity of one client": "/admin/activity?client_id=client-777-",
  "Activity of one type": "/admin/activity?event_type=ADMIN_CLIENT_CREATED",
  "Activity of one client and type": "/admin/activity?client_id=client-777-&event_type=AUTHZ_REQUEST_ACCEPTED",
  "Activity of one outcome": "/admin/activity?outcome=refused",
  "Activity of an absent outcome": "/admin/activity?outcome=revoked",
  "Activity of a common reason": `/admin/activity?reason=${COMMON_REASON}`,
  "Activity of a rare reason": `/admin/activity?reason=${RARE_REASON}`,
  "Activity of an absent reason": "/admin/activity?reason=expired",
  "Activity of a flooded client and a rare reason": `/admin/activity?client_id=${FLOODED}&reason=${RARE_REASON}`,
  "Activity of a flooded client and a rare outcome": `/admin/activity?client_id=${FLOODED}&outcome=accepted`,
  "Activity of another client and a common reason": `/admin/activity?client_id=client-777-&reason=${COMMON_REASON}`,
  "Refusals of a flooded client": `/admin/clients/refusals?id=${FLOODED}`,
  "Integration tab": `/admin/clients/integration?id=${FLOODED}`,
  "Events API": "/oauth/api/v1/events",
};

export function pages(): Promise<void> {
  return onBothDatabases(pagesOn);
}

function pagesOn(database: string, flags: string[]): Promise<void> {
  return withJargate([...flags, ...KEEP_ALL], async (jargate) => {
    await jargate.addAdministrator();
    await jargate.addUser();
    const credentials = await jargate.addApiClient();
    const server = await jargate.serve();
    const api = server.api(credentials);
    const visitor = new Visitor();
    await visitor.signIn(await visitor.open(`${server.url}/admin/sign-in`), ADMINISTRATOR);

    const flooded = await WebClient.register(api, { client_id: FLOODED });
    const measured = { ...PAGES, "Timeline of a sign-in": await signInOnce(api, flooded) };
    await repeat(RARE_REFUSALS, () => visitor.open(server.url + flooded.plainPath({ response_type: "token" })));
    const refused = flooded.plainPath({ scope: "unknown" });

    const paths: string[] = [];
    const times: number[][] = [];
    for (const { clients, events } of SIZES) {
      paths.push(...(await addClients(api, paths.length, clients)));
      const load = await prepareLoad(
        jargate.home,
        server.url,
        paths.flatMap((path) => [path, refused, refused]),
      );
      while ((await api.countEvents()) < events) await load(1);
      const column: number[] = [];
      for (const path of Object.values(measured)) {
        column.push(
          await medianTime(() => (path.startsWith("/admin") ? visitor.open(server.url + path) : api.send("GET", path))),
        );
      }
      times.push(column);
    }

    heading(
      `Page, on ${database}`,
      ...SIZES.map(({ clients, events }) => `${format(clients)} clients, ${format(events)} events (ms)`),
      "Ratio",
    );
    for (const [index, name] of Object.keys(measured).entries()) {
      const [small = 0, large = 0] = times.map((column) => column[index]);
      row(name, format(small, 2), format(large, 2), format(large / small, 2));
    }
  });
}

/** Gives the path of the sign-in's timeline. */
async function signInOnce(api: Api, client: WebClient): Promise<string> {
  await client.tokens(api.url, (await new Visitor().authorize(api.url + (await client.signedPath()))).code);
  const [grant] = await api.events({ event_type: "AUTHZ_REQUEST_GRANT_CREATED" });
  return `/admin/activity/timeline?id=${grant?.transaction_id}`;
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
