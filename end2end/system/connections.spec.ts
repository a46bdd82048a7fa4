import { once } from "node:events";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { DATABASES, test } from "../support/fixtures.ts";
import { get, Peer, postHead } from "../support/peer.ts";
import { until } from "../support/until.ts";
import { firstStep } from "../support/visitor.ts";

test("slow and idle connections are closed, and delay nobody", async ({ own, site: { server, url, api } }) => {
  const client = await WebClient.register(api);
  const open = (opening?: string) => own(new Peer(server.port, opening));
  const peers = {
    silent: open().read(),
    slowHead: open("GET /healthz HTTP/1.1\r\nX-Slow: ").read().trickle(),
    slowBody: open(postHead(10_000)).read().trickle(),
    stalledBody: open(postHead(10_000)).read(),
    idleAfterAResponse: open(get("/healthz")).read(),
    // It asks for more than any socket buffer holds. Its own writes detect the close.
    neverReading: open(get("/api/openapi.json").repeat(2000)).trickle(),
  };
  const stillOpen = () => Object.entries(peers).flatMap(([name, { socket }]) => (socket.closed ? [] : [name]));

  expect(await firstStep(url + (await client.signedPath()))).toBe("sign-in");
  expect(stillOpen()).toEqual(Object.keys(peers));

  await expect.poll(stillOpen, { timeout: 120_000 }).toEqual([]);
  expect(peers.stalledBody.received).toMatch(/^HTTP\/1.1 408/);
  expect(peers.idleAfterAResponse.received).toMatch(/^HTTP\/1.1 200/);
});

for (const database of DATABASES) {
  test(`SIGTERM drains requests and writes every event, on ${database}`, async ({ own, deploy, databaseFlags }) => {
    const { jargate, server, url, api, credentials } = await deploy({ flags: await databaseFlags(database) });
    const client = await WebClient.register(api);
    const path = await client.signedPath();
    await Promise.all(Array.from({ length: 49 }, () => firstStep(url + path)));
    const form = path.slice(path.indexOf("?") + 1);
    const inProgress = own(new Peer(server.port, postHead(form.length, "Expect: 100-continue\r\n"))).read();
    await until("the request to be in progress", () => inProgress.received.includes("100 Continue"));

    const stopped = server.stop();
    await server.process.printed(/draining/);
    await expect(fetch(`${url}/healthz`)).rejects.toThrow();
    inProgress.socket.write(form);
    await once(inProgress.socket, "close");

    expect(inProgress.received).toMatch(/HTTP\/1.1 200 OK.*name="password"/s);
    expect((await stopped).status).toBe(0);
    const restarted = (await jargate.serve()).api(credentials);
    expect(await restarted.countEvents({ event_type: "AUTHZ_REQUEST_ACCEPTED" })).toBe(50);
  });
}
