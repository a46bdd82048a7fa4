import type { ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { expect } from "@playwright/test";
import type { Api } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { ClientKey } from "../support/keys.ts";
import { until } from "../support/until.ts";
import { firstStep } from "../support/visitor.ts";

const WAITING_REQUESTS = 20;

function trickle(response: ServerResponse): void {
  const timer = setInterval(() => response.write(" "), 100);
  response.on("close", () => clearInterval(timer));
}

function sendTooMuch(response: ServerResponse): void {
  Readable.from(Array(1024).fill(Buffer.alloc(64 * 1024, " "))).pipe(response);
}

async function loggedCause(api: Api, { id }: WebClient): Promise<string> {
  const [refusal] = await api.events({ client_id: id, event_type: "AUTHZ_REQUEST_INVALID" });
  return String(refusal?.details?.advice);
}

for (const [fault, handler] of Object.entries({ hangs: () => {}, trickles: trickle })) {
  test(`a JWKS host that ${fault} delays no other client`, async ({ own, site: { url, api } }) => {
    const key = await ClientKey.generate();
    const healthy = own(await JwksHost.start(key.jwk));

    // A server that makes others wait fails every round. One on a stalled machine may lose a round to the 3 s timeout.
    await expect(async () => {
      const faulty = own(await JwksHost.start());
      faulty.handler = handler;
      const affected = await WebClient.register(api, { jwks_uri: faulty.url }, key);
      const others = [await WebClient.register(api, { jwks_uri: healthy.url }, key), await WebClient.register(api)];

      const request = url + (await affected.signedPath());
      const waiting = Promise.all(Array.from({ length: WAITING_REQUESTS }, () => firstStep(request)));
      await until("the fetch", () => faulty.fetches > 0);
      for (const other of others) expect(await firstStep(url + (await other.signedPath()))).toBe("sign-in");
      expect(faulty.pending, "the others were answered during the fetch").toBe(1);

      expect(new Set(await waiting)).toEqual(new Set(["invalid_request_object"]));
      await expect.poll(() => loggedCause(api, affected)).toContain("within 3 seconds");
      expect(faulty.fetches).toBe(1);
      await expect.poll(() => faulty.pending).toBe(0);
    }).toPass({ timeout: 60_000 });
  });
}

test("a JWKS host that sends too much is cut off, and other clients still work", async ({
  own,
  site: { url, api },
}) => {
  const host = own(await JwksHost.start());
  const sentAll = new Promise((resolve) => {
    host.handler = (response) => sendTooMuch(response.on("close", () => resolve(response.writableFinished)));
  });
  const affected = await WebClient.register(api, { jwks_uri: host.url });
  const other = await WebClient.register(api);

  const steps = await Promise.all(
    [affected, other].map(async (client) => firstStep(url + (await client.signedPath()))),
  );

  expect(steps).toEqual(["invalid_request_object", "sign-in"]);
  await expect.poll(() => loggedCause(api, affected)).toContain("256 KiB");
  expect(await sentAll).toBe(false);
});
