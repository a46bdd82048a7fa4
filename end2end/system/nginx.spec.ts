import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/nginx.ts";
import { Visitor } from "../support/visitor.ts";

const MAX_REQUEST_OBJECT = 32 * 1024;

/** Fills the object with a `state` that grows threefold on its way back. */
async function largestRequest(client: WebClient): Promise<{ request: string; state: string }> {
  const room = MAX_REQUEST_OBJECT - (await client.requestObject({ state: "" })).length;
  const state = "/".repeat(Math.floor((room * 3) / 4) - 1);
  return { request: await client.requestObject({ state }), state };
}

test("the documented nginx site carries a flow with a 32 KiB object", async ({ secureSite: { origin, api } }) => {
  const client = await WebClient.register(api, { require_jar: true });
  const { request, state } = await largestRequest(client);
  expect(MAX_REQUEST_OBJECT - request.length).toBeLessThan(4);

  const visitor = new Visitor();
  const signIn = await visitor.open(origin + client.pathFor(request));
  const consent = await visitor.signIn(signIn);
  const redirect = await visitor.allow(consent);

  const returned = Object.fromEntries(new URL(redirect.headers.get("location") ?? "").searchParams);
  expect(returned).toMatchObject({ state, iss: `${origin}/oauth` });
  expect((await client.redeem(origin, redirect.code)).status).toBe(200);
  expect(consent.headers.get("set-cookie")).toMatch(/^__Host-.*; Secure/);
  expect(consent.headers.get("strict-transport-security")).toContain("max-age=");
});
