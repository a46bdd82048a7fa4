import { expect } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { type Site, test } from "../support/fixtures.ts";
import { Postgres } from "../support/postgres.ts";
import { Relay } from "../support/relay.ts";
import { until } from "../support/until.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

async function expectRecovery({ url, api }: Site, beginOutage: () => unknown, endOutage: () => unknown): Promise<void> {
  const status = async (path: string) => (await fetch(url + path, { redirect: "manual" })).status;
  const client = await WebClient.register(api, { require_jar: true, access_grant_expires_in: 600 });
  const visitor = new Visitor();
  const signed = await client.signedPath();
  const { access_token } = await client.tokens(url, (await visitor.authorize(url + signed)).code);
  const { code } = await visitor.authorize(url + signed);
  const waiting = new Visitor();
  const signIn = await waiting.open(url + signed);

  await beginOutage();
  expect(await status("/readyz")).toBe(503);
  expect(await status("/healthz")).toBe(200);
  await until("the cached configuration to expire", async () => (await status(signed)) === 503);
  const attempts = {
    "a plain request": visitor.open(url + client.plainPath()),
    "a signed-in user's request": visitor.open(url + signed),
    "a sign-in": waiting.signIn(signIn),
    "a code": client.redeem(url, code),
    introspection: client.post(url, "introspect", { token: access_token }),
    userinfo: fetch(`${url}/oauth/v1/userinfo`, { headers: { authorization: `Bearer ${access_token}` } }),
    "a change": api.send("PATCH", `${WEB_CLIENTS}/${client.id}`, { require_jar: false }),
  };
  for (const [what, attempt] of Object.entries(attempts)) expect((await attempt).status, what).toBe(503);

  await endOutage();
  await until("the server to be ready", async () => (await status("/readyz")) === 200);
  expect(await firstStep(url + client.plainPath())).toBe("invalid_request");
  expect((await client.redeem(url, code)).status).toBe(200);
  expect((await waiting.signIn(signIn)).step).toBe("code");
  await expect.poll(() => api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(1);
}

test("while PostgreSQL is stopped nothing is accepted, and then the server recovers", async ({ own, deploy }) => {
  const postgres = own(await Postgres.create(["fsync=off"]));
  const site = await deploy({ flags: ["--database-url", await postgres.createDatabase()] });
  await expectRecovery(
    site,
    () => postgres.stop(),
    () => postgres.start(),
  );
});

test("while PostgreSQL is silent nothing is accepted, and then the server recovers", async ({
  own,
  deploy,
  postgres,
}) => {
  const relay = own(await Relay.to(await postgres.createDatabase()));
  const site = await deploy({ flags: ["--database-url", relay.url] });
  await expectRecovery(
    site,
    () => relay.freeze(),
    () => relay.restore(),
  );
});
