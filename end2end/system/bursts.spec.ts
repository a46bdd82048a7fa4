import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { type Site, test } from "../support/fixtures.ts";
import type { Server } from "../support/jargate.ts";
import { encrypt } from "../support/keys.ts";
import { until } from "../support/until.ts";
import { firstStep, type PageResponse, Visitor } from "../support/visitor.ts";

/** A tenth of what 100 password hashes of 19 MiB would take at the same time. */
const MAX_GROWTH_MIB = 190;

test.skip(process.platform !== "linux", "peak memory is read from /proc");

async function peakMemoryMiB({ process }: Server): Promise<number> {
  return Number((await readFile(`/proc/${process.pid}/status`, "utf8")).match(/VmHWM:\s*(\d+)/)?.[1]) / 1024;
}

type Burst = { senders: number; rounds: number; send: () => Promise<PageResponse> };

/** Shows that a signed-in user gets tokens before the burst is over, and gives the steps that the burst led to. */
async function expectServiceDuring({ senders, rounds, send }: Burst, { server, url, api }: Site): Promise<string[]> {
  const client = await WebClient.register(api);
  const signedIn = new Visitor();
  await signedIn.authorize(url + (await client.signedPath()));
  const memoryBefore = await peakMemoryMiB(server);

  const steps: string[] = [];
  let served = false;
  const burst = Array.from({ length: senders }, async () => {
    for (let round = 0; round < rounds && !served; round++) steps.push((await send()).step);
  });
  await until("the burst to be under way", () => steps.length > 0);
  await client.tokens(url, (await signedIn.open(url + (await client.signedPath()))).code);
  const answeredEarlier = steps.length;
  served = true;
  await Promise.all(burst);

  expect(answeredEarlier).toBeLessThan(senders * rounds);
  expect((await peakMemoryMiB(server)) - memoryBefore).toBeLessThan(MAX_GROWTH_MIB);
  return [...new Set(steps)];
}

test("a burst of sign-ins neither starves the rest nor exhausts memory", async ({ site }) => {
  const client = await WebClient.register(site.api);
  const visitor = new Visitor();
  const signIn = await visitor.open(site.url + (await client.signedPath()));

  const steps = await expectServiceDuring({ senders: 100, rounds: 1, send: () => visitor.signIn(signIn) }, site);

  expect(["consent", "temporarily_unavailable"]).toEqual(expect.arrayContaining(steps));
  expect(steps).toContain("consent");
});

test("a burst of encrypted objects neither starves the rest nor exhausts memory", async ({ site }) => {
  await site.api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
  const client = await WebClient.register(site.api);
  const large = await client.requestObject({ padding: "x".repeat(8000) });
  const url = site.url + client.pathFor(await encrypt(large, await site.api.publishedKeys(), "RSA-OAEP", "A256GCM"));

  const steps = await expectServiceDuring({ senders: 300, rounds: 30, send: () => new Visitor().open(url) }, site);

  expect(["sign-in", "temporarily_unavailable"]).toEqual(expect.arrayContaining(steps));
  expect(await firstStep(url)).toBe("sign-in");
});
