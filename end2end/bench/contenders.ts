/** The servers that are measured, each set up for one workload and on the servers' core. */

import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Api } from "../support/api.ts";
import { REDIRECT_URL, WebClient } from "../support/client.ts";
import type { Jargate } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { freePort, LOOPBACK } from "../support/loopback.ts";
import { Child } from "../support/process.ts";
import { until } from "../support/until.ts";
import { type PageResponse, Visitor } from "../support/visitor.ts";
import { SERVER_CORE } from "./measure.ts";
import type { Site, Workload } from "./workloads.ts";

export type Contender = Site & {
  process: Child;
  /** Fails unless it did what it should for this many flows so far. */
  check?: (flows: number) => Promise<void>;
};

export async function startJargate(jargate: Jargate, workload: Workload): Promise<Contender> {
  await jargate.addUser();
  const credentials = await jargate.addApiClient();
  const server = await jargate.serve();
  const api = server.api(credentials);
  const client = await WebClient.register(api, workload.settings, await ClientKey.generate(workload.algorithm));
  const visitor = new Visitor();
  const signIn = async (path: string): Promise<string> => {
    assert.equal((await visitor.authorize(server.url + path)).step, "code");
    return visitor.cookieHeader;
  };
  const check = (flows: number): Promise<void> => expectLogged(api, flows * workload.events);
  return { url: server.url, process: server.process, client, signIn, check };
}

/** Fails unless every request was accepted and its event written. */
async function expectLogged(api: Api, events: number): Promise<void> {
  const metrics = await until("the queue to empty", async () => {
    const text = await (await api.send("GET", "/metrics")).text();
    return /^jargate_event_queue_depth 0$/m.test(text) && text;
  });
  assert.match(metrics, /^jargate_events_dropped_total 0$/m);
  assert.doesNotMatch(metrics, /outcome="refused"/);
  assert.ok(Number(/^jargate_events_written_total (\d+)$/m.exec(metrics)?.[1]) >= events);
}

export async function startPeer(workload: Workload): Promise<Contender> {
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}`;
  const client = new WebClient(randomUUID(), url, REDIRECT_URL, await ClientKey.generate(workload.algorithm));
  const credentials = { client_id: client.id, client_secret: client.secret, jwks: { keys: [client.key.jwk] } };
  const metadata = JSON.stringify({ ...credentials, redirect_uris: [REDIRECT_URL], ...workload.metadata });
  const program = [process.execPath, join(import.meta.dirname, "peer.ts"), String(port), metadata];
  const peer = new Child([...SERVER_CORE, ...program], { env: { ...process.env, NODE_ENV: "production" } });
  await peer.printed(/listening/);

  const signIn = async (path: string): Promise<string> => {
    const visitor = new Visitor();
    const follow = (page: PageResponse): Promise<PageResponse> =>
      visitor.open(String(new URL(page.headers.get("location") ?? "", url)));
    const form = await follow(await visitor.open(url + path));
    assert.equal((await follow(await visitor.submit(form, { login: "user", password: "any" }))).step, "code");
    return visitor.cookieHeader;
  };
  // It redirects its refusals too, which wrk counts as good answers where a workload expects nothing.
  const [first] = await workload.steps({ url, client, signIn }, 1);
  if (!first?.expect) {
    const answer = await fetch(url + first?.requests[0]?.path, { redirect: "manual" });
    assert.match(answer.headers.get("location") ?? "", /^\/interaction\//);
  }
  return { url, process: peer, client, signIn };
}
