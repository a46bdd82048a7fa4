/** Signed authorization requests from a visitor who is not signed in, on Jargate and on its peer. */

import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { join } from "node:path";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import type { Jargate } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { freePort, LOOPBACK } from "../support/loopback.ts";
import { Child } from "../support/process.ts";
import { until } from "../support/until.ts";
import {
  format,
  heading,
  type Load,
  median,
  peakMemory,
  prepareLoad,
  repeat,
  row,
  SERVER_CORE,
  withJargate,
} from "./measure.ts";

const OBJECTS = 2000;
const ROUNDS = 5;
const ROUND_SECONDS = 10;

type Contender = { name: string; process: Child; load: (seconds: number) => Promise<Load>; rounds: Load[] };

export async function authorize(): Promise<void> {
  heading("Algorithm", "Server", "Requests a second", "Range", "Times the peer", "p99 (ms)", "Peak memory (MiB)");
  for (const algorithm of ["RS256", "ES256"]) await withJargate([], (jargate) => compare(jargate, algorithm));
}

async function compare(jargate: Jargate, algorithm: string): Promise<void> {
  const credentials = await jargate.addApiClient();
  const server = await jargate.serve();
  const api = server.api(credentials);
  const client = await WebClient.register(api, { require_jar: true }, await ClientKey.generate(algorithm));
  const load = await prepareLoad(jargate.home, server.url, await signedPaths(client));
  const own: Contender = { name: "Jargate", process: server.process, load, rounds: [] };
  const peer = await startPeer(jargate.home, client);

  // They take turns, so that a machine whose speed drifts favours neither. The first round warms them up.
  for (let round = 0; round <= ROUNDS; round++) {
    own.rounds.push(await own.load(ROUND_SECONDS));
    await expectAllLogged(api, own.rounds);
    peer.rounds.push(await peer.load(ROUND_SECONDS));
  }
  for (const contender of [own, peer]) await report(algorithm, contender, peer);
  await peer.process.stop();
}

/** Distinct requests, with what an OpenID Connect library sends. */
function signedPaths(client: WebClient, aud: string = client.issuer): Promise<string[]> {
  return repeat(OBJECTS, () => {
    const code_challenge = createHash("sha256").update(randomUUID()).digest("base64url");
    const unique = { state: randomUUID(), nonce: randomUUID(), code_challenge, code_challenge_method: "S256" };
    return client.signedPath({ ...unique, aud });
  });
}

/** Fails unless every request was accepted and its event written. */
async function expectAllLogged(api: Api, rounds: Load[]): Promise<void> {
  const sent = rounds.reduce((sum, { requests }) => sum + requests, 0);
  const metrics = await until("the queue to empty", async () => {
    const text = await (await api.send("GET", "/metrics")).text();
    return /^jargate_event_queue_depth 0$/m.test(text) && text;
  });
  assert.match(metrics, /^jargate_events_dropped_total 0$/m);
  assert.doesNotMatch(metrics, /outcome="refused"/);
  assert.ok(Number(/^jargate_events_written_total (\d+)$/m.exec(metrics)?.[1]) >= sent);
}

async function startPeer(directory: string, client: WebClient): Promise<Contender> {
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}`;
  const { id, secret, redirectUrl, key } = client;
  const metadata = { client_id: id, client_secret: secret, redirect_uris: [redirectUrl], jwks: { keys: [key.jwk] } };
  const program = [process.execPath, join(import.meta.dirname, "peer.ts"), String(port), JSON.stringify(metadata)];
  const peer = new Child([...SERVER_CORE, ...program], { env: { ...process.env, NODE_ENV: "production" } });
  await peer.printed(/listening/);
  const paths = await signedPaths(client, url);
  // It redirects its refusals too, which wrk would count as good answers.
  const answer = await fetch(url + paths[0], { redirect: "manual" });
  assert.match(answer.headers.get("location") ?? "", /^\/interaction\//);
  return { name: "oidc-provider", process: peer, load: await prepareLoad(directory, url, paths), rounds: [] };
}

async function report(algorithm: string, contender: Contender, peer: Contender): Promise<void> {
  const counted = ({ rounds }: Contender, figure: keyof Load): number[] => rounds.slice(1).map((load) => load[figure]);
  const rates = counted(contender, "perSecond");
  const range = `${format(Math.min(...rates))} to ${format(Math.max(...rates))}`;
  const times = format(median(rates) / median(counted(peer, "perSecond")), 1);
  const p99 = format(median(counted(contender, "p99")), 1);
  row(algorithm, contender.name, format(median(rates)), range, times, p99, format(await peakMemory(contender.process)));
}
