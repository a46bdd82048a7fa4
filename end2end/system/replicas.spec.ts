import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "@playwright/test";
import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from "jose";
import { type Api, SIGNING_KEYS, TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { test as base, ONE_ISSUER } from "../support/fixtures.ts";
import { Jargate, USER } from "../support/jargate.ts";
import { ClientKey, encrypt } from "../support/keys.ts";
import { Relay } from "../support/relay.ts";
import { until } from "../support/until.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

const CONCURRENT_REQUESTS = 12;

/** Replica `b` reaches the database through the relay. */
const test = base.extend<{ replicas: { a: Api; b: Api; relay: Relay } }>({
  replicas: async ({ own, postgres }, use) => {
    const database = await postgres.createDatabase();
    const relay = own(await Relay.to(database));
    const jargate = own(new Jargate({ flags: ONE_ISSUER, env: { JARGATE_DATABASE_URL: database } }));
    const [a, b] = await Promise.all([jargate.serve(), jargate.serve({ env: { JARGATE_DATABASE_URL: relay.url } })]);
    const [credentials] = await Promise.all([jargate.addApiClient(), jargate.addUser()]);
    await use({ a: a.api(credentials), b: b.api(credentials), relay });
  },
});

/** Sends the same thing many times at once, half to each replica. */
function race<T>({ a, b }: { a: Api; b: Api }, send: (url: string) => Promise<T>): Promise<T[]> {
  return Promise.all(Array.from({ length: CONCURRENT_REQUESTS }, (_, index) => send(index % 2 ? a.url : b.url)));
}

async function outcome(response: Response): Promise<string> {
  return (await response.json()).error ?? "tokens";
}

function oneWinner(won: string, lost: string): string[] {
  return [won, ...Array(CONCURRENT_REQUESTS - 1).fill(lost)].sort();
}

test("replicas that start together on an empty database agree on their keys", async ({ own, databaseFlags }) => {
  const masterKey = join(own(new Jargate()).home, "shared.key");
  const flags = [...(await databaseFlags("PostgreSQL")), "--master-key-file", masterKey];
  const servers = await Promise.all([1, 2, 3].map(() => own(new Jargate({ flags })).serve()));

  const [first, ...others] = await Promise.all(
    servers.map(async ({ url }) => (await fetch(`${url}/oauth/v1/keys`)).json()),
  );
  expect(first.keys).toHaveLength(6);
  expect(others).toEqual([first, first]);
});

test("each step of a flow can go to another replica", async ({ replicas: { a, b } }) => {
  const client = await WebClient.register(a, { require_jar: true });
  const visitor = new Visitor();

  const signIn = await visitor.open(b.url + (await client.signedPath({ nonce: "n-1" })));
  const consent = await visitor.signIn(signIn, USER, a.url);
  const { code } = await visitor.allow(consent, b.url);
  const tokens = await client.tokens(a.url, code);

  const { payload } = await jwtVerify(tokens.id_token, createLocalJWKSet(await b.publishedKeys()));
  expect(payload).toMatchObject({ iss: client.issuer, aud: client.id, nonce: "n-1" });
  const headers = { authorization: `Bearer ${tokens.access_token}` };
  expect(await (await fetch(`${b.url}/oauth/v1/userinfo`, { headers })).json()).toMatchObject({ sub: payload.sub });
});

test.describe("in a race between replicas", () => {
  test("a code is redeemed once", async ({ replicas }) => {
    const client = await WebClient.register(replicas.a);
    const visitor = new Visitor();
    for (let round = 0; round < 5; round++) {
      const { code } = await visitor.authorize(replicas.a.url + (await client.signedPath()));
      const outcomes = await race(replicas, (url) => client.redeem(url, code).then(outcome));
      expect(outcomes.sort()).toEqual(oneWinner("tokens", "invalid_grant"));
    }
  });

  test("a refresh token is spent once", async ({ replicas }) => {
    const client = await WebClient.register(replicas.a, { refresh_token_enabled: true });
    const visitor = new Visitor();
    for (let round = 0; round < 5; round++) {
      const { code } = await visitor.authorize(replicas.a.url + (await client.signedPath()));
      const { refresh_token } = await client.tokens(replicas.a.url, code);
      const outcomes = await race(replicas, (url) => client.refresh(url, refresh_token).then(outcome));
      expect(outcomes.sort()).toEqual(oneWinner("tokens", "invalid_grant"));
    }
  });

  test("a DPoP proof is used once", async ({ replicas }) => {
    const client = await WebClient.register(replicas.a, { grant_types: ["CLIENT_CREDENTIALS"] });
    for (const algorithm of ["ES256", "PS256"]) {
      const key = await ClientKey.generate(algorithm);
      for (let round = 0; round < 3; round++) {
        const dpop = await key.prove("POST", `${client.issuer}/v1/token`);
        const form = { grant_type: "client_credentials" };
        const outcomes = await race(replicas, (url) => client.post(url, "token", form, { dpop }).then(outcome));
        expect(outcomes.sort()).toEqual(oneWinner("tokens", "invalid_dpop_proof"));
      }
    }
  });

  test("a jti yields one code", async ({ replicas }) => {
    const client = await WebClient.register(replicas.a, { jar_strict: true });
    const visitor = new Visitor();
    await visitor.authorize(replicas.a.url + (await client.signedPath()));
    for (let round = 0; round < 5; round++) {
      const path = await client.signedPath();
      const outcomes = await race(replicas, async (url) => (await visitor.open(url + path)).step);
      expect(outcomes.sort()).toEqual(oneWinner("code", "invalid_request_object"));
    }
  });

  test("a request_uri yields one code", async ({ replicas }) => {
    const client = await WebClient.register(replicas.a, { require_par: true });
    const visitor = new Visitor();
    await visitor.authorize(replicas.b.url + (await client.pushedPath(replicas.a.url)));
    for (let round = 0; round < 5; round++) {
      const path = await client.pushedPath(replicas.b.url);
      const outcomes = await race(replicas, async (url) => (await visitor.open(url + path)).step);
      expect(outcomes.sort()).toEqual(oneWinner("code", "invalid_request_uri"));
    }
  });

  test("a consent form always leads to the client, and one of its codes is redeemed", async ({ replicas }) => {
    const visitor = new Visitor();
    for (const jar_strict of [false, true]) {
      const client = await WebClient.register(replicas.a, { jar_strict });
      const signIn = await visitor.open(replicas.b.url + (await client.signedPath({ prompt: "login" })));
      const consent = await visitor.signIn(signIn);
      const codes = await race(replicas, async (url) => (await visitor.allow(consent, url)).code);
      const outcomes = await race(replicas, (url) => client.redeem(url, String(codes.pop())).then(outcome));
      expect(outcomes.sort()).toEqual(oneWinner("tokens", "invalid_grant"));
    }
  });
});

type Scenario = (replicas: { b: Api; relay: Relay }, change: () => Promise<unknown>) => Promise<void>;

/** The second is the promise under test, not a guess: the one request after it must see the change. */
const withinASecond: Scenario = async (_, change) => {
  await change();
  await sleep(1000);
};

async function reconnect({ b, relay }: { b: Api; relay: Relay }): Promise<void> {
  relay.restore();
  await until("the replica to be ready", async () => (await b.send("GET", "/readyz")).ok);
}

const SCENARIOS: Record<string, Scenario> = {
  "within a second": withinASecond,
  "that was cut off while it was made": async (replicas, change) => {
    replicas.relay.cut();
    await withinASecond(replicas, change);
    await reconnect(replicas);
  },
  "within a second, after its connection came back": async (replicas, change) => {
    replicas.relay.cut();
    await reconnect(replicas);
    await replicas.b.publishedKeys();
    await withinASecond(replicas, change);
  },
};

for (const [scenario, propagate] of Object.entries(SCENARIOS)) {
  test(`a change takes effect on the other replica ${scenario}`, async ({ replicas }) => {
    const { a, b } = replicas;
    await a.call("PATCH", TOKEN_ENCRYPTION, { enabled: true });
    const client = await WebClient.register(a);
    const visitor = new Visitor();

    await test.step("Require JAR", async () => {
      expect(await firstStep(b.url + client.plainPath())).toBe("sign-in");
      await propagate(replicas, () => a.updateClient(client.id, { require_jar: true }));
      expect(await firstStep(b.url + client.plainPath())).toBe("invalid_request");
    });

    await test.step("a removed key", async () => {
      const withOldKey = b.url + (await client.signedPath());
      client.key = await ClientKey.generate();
      expect(await firstStep(withOldKey)).toBe("sign-in");
      await propagate(replicas, () => a.updateClient(client.id, { public_jwk: JSON.stringify(client.key.jwk) }));
      expect(await firstStep(withOldKey)).toBe("invalid_request_object");
    });

    await test.step("rotated keys", async () => {
      const signingKey = async ({ url }: Api, request: string) => {
        const { code } = await visitor.authorize(url + client.pathFor(request));
        return decodeProtectedHeader((await client.tokens(url, code)).id_token).kid;
      };
      const before = await signingKey(b, await client.requestObject());
      await propagate(replicas, async () => {
        await a.call("POST", `${TOKEN_ENCRYPTION}/rotate`);
        await a.call("POST", `${SIGNING_KEYS}/rotate`);
      });
      const published = await a.publishedKeys();
      expect(await b.publishedKeys()).toEqual(published);
      const request = await encrypt(await client.requestObject(), published, "ECDH-ES", "A256GCM");
      const after = await signingKey(b, request);
      expect(after).not.toBe(before);
      expect(after).toBe(await signingKey(a, request));
    });
  });
}
