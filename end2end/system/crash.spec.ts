import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";
import type { Server } from "../support/jargate.ts";
import { Visitor } from "../support/visitor.ts";

const KILLS = 20;

/** Repeats all the writes concurrently, and kills the server as soon as `count` were acknowledged. */
async function killAfter(count: number, server: Server, writes: (() => Promise<unknown>)[]): Promise<void> {
  let acknowledged = 0;
  const repeat = async (write: () => Promise<unknown>) => {
    while (acknowledged < count) {
      await write().catch((error) => {
        if (acknowledged < count) throw error;
      });
      if (++acknowledged === count) await server.kill();
    }
  };
  await Promise.all(writes.map(repeat));
}

for (const database of DATABASES) {
  test(`kill -9 loses no acknowledged write and no event of one, on ${database}`, async ({ deploy, databaseFlags }) => {
    const { jargate, credentials, ...first } = await deploy({
      flags: [...ONE_ISSUER, ...(await databaseFlags(database))],
    });
    let { server, api } = first;
    const client = await WebClient.register(api, { access_grant_expires_in: 600 });
    const visitor = new Visitor();
    await visitor.authorize(server.url + (await client.signedPath()));

    const created: string[] = [];
    const updated: string[] = [];
    const grants: { request: string; code: string }[] = [];
    const create = async () => {
      const { id } = await WebClient.register(api);
      created.push(id);
      await api.updateClient(id, { require_jar: true });
      updated.push(id);
    };
    const grant = async () => {
      const request = await client.requestObject();
      grants.push({ request, code: (await visitor.open(server.url + client.pathFor(request))).code });
    };
    for (let kill = 0; kill < KILLS; kill++) {
      await killAfter(3 + (kill % 7), server, [create, create, create, grant]);
      server = await jargate.serve();
      api = server.api(credentials);
    }

    const clients = await api.clients();
    const stored = clients.map(({ client_id }) => client_id).sort();
    const storedAsUpdated = clients.flatMap(({ client_id, require_jar }) => (require_jar ? [client_id] : [])).sort();
    expect(stored).toEqual(expect.arrayContaining(created));
    expect(storedAsUpdated).toEqual(expect.arrayContaining(updated));

    // Equal, so an unacknowledged change is also there with its event or not at all.
    const subjects = async (event_type: string) => (await api.events({ event_type })).map((it) => it.client_id).sort();
    expect(await subjects("ADMIN_CLIENT_CREATED")).toEqual(stored);
    expect(await subjects("ADMIN_CLIENT_UPDATED")).toEqual(storedAsUpdated);

    const evidence = (await api.events({ event_type: "AUTHZ_REQUEST_GRANT_CREATED" })).map((it) => it.request_object);
    expect(updated).not.toHaveLength(0);
    expect(grants).not.toHaveLength(0);
    for (const { request, code } of grants) {
      expect(evidence).toContain(request);
      expect((await client.redeem(server.url, code)).status).toBe(200);
    }
  });
}
