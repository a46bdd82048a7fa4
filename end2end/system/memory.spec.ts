import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import type { Server } from "../support/jargate.ts";
import { get, Peer, postHead } from "../support/peer.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

const KIB = 1024;
const CONNECTIONS = 2000;
const MAX_RESIDENT_MIB = 150;

const filler = (length: number): string => "a".repeat(length);
const post = (path: string, framing: string): string =>
  `POST ${path} HTTP/1.1\r\nHost: localhost\r\n${framing}\r\n\r\n`;

/** What each connection sends before it falls silent. */
const OPENINGS: Record<string, string> = {
  "an unfinished body": postHead(256 * KIB) + filler(256 * KIB - 1),
  "an unfinished chunked body":
    post("/oauth/v1/token", "Transfer-Encoding: chunked") + `1000\r\n${filler(4 * KIB)}\r\n`.repeat(63),
  "an unfinished head": `GET /healthz HTTP/1.1\r\nX-Filler: ${filler(120 * KIB)}`,
  "an unfinished upload": post("/admin/clients/new", `Content-Length: ${8 * KIB * KIB}`) + filler(KIB * KIB),
  "a large request that is finished": postHead(256 * KIB) + filler(256 * KIB),
};

/** Without the program's own code, of which a debug build has several times as much as a release. */
async function peakResidentMib(server: Server): Promise<number> {
  const status = await readFile(`/proc/${server.process.pid}/status`, "utf8");
  const kib = (field: string): number => Number(status.match(new RegExp(`${field}:\\s*(\\d+) kB`))?.[1]);
  return (kib("VmHWM") - kib("RssFile")) / KIB;
}

for (const [name, opening] of Object.entries(OPENINGS)) {
  test(`${CONNECTIONS} connections with ${name} hold little memory and block no request`, async ({ own, site }) => {
    test.skip(process.platform !== "linux", "reads /proc");
    const { server, url, api } = site;
    const client = await WebClient.register(api);
    const peers: Peer[] = [];
    while (peers.length < CONNECTIONS) {
      const peer = own(new Peer(server.port));
      await once(peer.socket, "connect");
      peers.push(peer);
    }
    const bytes = Buffer.from(opening);
    for (const { socket } of peers) socket.write(bytes);

    const { code } = await new Visitor().authorize(url + (await client.signedPath()));
    expect((await client.redeem(url, code)).status).toBe(200);
    // This one is large too, so it waits until every connection before it has been read.
    expect(await firstStep(url + (await client.signedPath({ state: filler(20 * KIB) })))).toBe("sign-in");
    expect(await peakResidentMib(server)).toBeLessThan(MAX_RESIDENT_MIB);
  });
}

test("a large request may be slow while there is room", async ({ own, site: { server } }) => {
  const peer = own(new Peer(server.port, postHead(16 * KIB + 3) + filler(16 * KIB)))
    .read()
    .trickle();
  await expect.poll(() => peer.received).toMatch(/^HTTP\/1.1 400.*invalid_request/s);
});

test("small requests share a connection, however many they are", async ({ own, site: { server } }) => {
  const peer = own(new Peer(server.port, get("/healthz").repeat(1000))).read();
  await expect.poll(() => peer.received.match(/200 OK/g)?.length).toBe(1000);
});

test("a burst of more large requests than there is room for is answered", async ({ site: { url } }) => {
  const body = new URLSearchParams({ filler: filler(32 * KIB) });
  const send = async (): Promise<number> => (await fetch(`${url}/oauth/v1/authorize`, { method: "POST", body })).status;
  expect(new Set(await Promise.all(Array.from({ length: 300 }, send)))).toEqual(new Set([400]));
});
