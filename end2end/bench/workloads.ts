/** What the servers are asked to do. */

import { createHash, randomUUID } from "node:crypto";
import type { Fields } from "../support/api.ts";
import type { WebClient } from "../support/client.ts";
import { repeat } from "./measure.ts";
import { PREVIOUS, type Request, type Step } from "./wrk.ts";

/** A server, and its one client. */
export type Site = {
  url: string;
  client: WebClient;
  /** Signs a user in through an authorization request, and gives the browser's cookies. */
  signIn: (path: string) => Promise<string>;
};

export type Workload = {
  name: string;
  /** Of the client's key. */
  algorithm: string;
  /** The client's settings in Jargate, and in the peer. */
  settings: Fields;
  metadata: Fields;
  /** How many request events Jargate writes for one flow. */
  events: number;
  /** The steps for one round of up to `flows` flows. */
  steps: (site: Site, flows: number) => Promise<Step[]>;
};

const OBJECTS = 2000;
const TOKENS = 200;
const CODE = "[?&]code=([^&]+)";
const VERIFIER = `${randomUUID()}${randomUUID()}`;

const FOR_MACHINES = {
  algorithm: "RS256",
  settings: { grant_types: ["CLIENT_CREDENTIALS"], default_scopes: [], additional_scopes: [] },
  metadata: { grant_types: ["client_credentials"], response_types: [], redirect_uris: [] },
};

const visitor = (algorithm: string): Workload => ({
  name: `${algorithm} request from a visitor`,
  algorithm,
  settings: { require_jar: true },
  metadata: {},
  events: 1,
  steps: async ({ client }) => [{ requests: await signedRequests(client) }],
});

const signedIn: Workload = {
  name: "Signed-in user: RS256 request, code, tokens",
  algorithm: "RS256",
  settings: { require_jar: true },
  metadata: {},
  events: 2,
  steps: async ({ client, signIn }) => {
    const cookie = await signIn(await client.signedPath(claims()));
    const token = { path: "/oauth/v1/token", form: redemption(client), headers: basic(client) };
    return [
      { requests: await signedRequests(client, { cookie }), expect: CODE },
      { requests: [token], expect: '"id_token"' },
    ];
  },
};

const clientCredentials: Workload = {
  ...FOR_MACHINES,
  name: "Client credentials",
  events: 1,
  steps: async ({ client }) => {
    const token = { path: "/oauth/v1/token", form: { grant_type: "client_credentials" }, headers: basic(client) };
    return [{ requests: [token], expect: '"access_token"' }];
  },
};

const introspection: Workload = {
  ...FOR_MACHINES,
  name: "Introspection",
  events: 0,
  steps: async ({ url, client }) => {
    const requests = await repeat(TOKENS, async () => {
      const { access_token } = await (await client.post(url, "token", { grant_type: "client_credentials" })).json();
      return { path: "/oauth/v1/introspect", form: { token: access_token }, headers: basic(client) };
    });
    return [{ requests, expect: '"active":true' }];
  },
};

const fapi: Workload = {
  name: "FAPI 2.0: push, code, DPoP tokens",
  algorithm: "ES256",
  settings: { security_profile: "FAPI2", client_authentication_method: "PRIVATE_KEY_JWT", client_secret: undefined },
  metadata: {
    token_endpoint_auth_method: "private_key_jwt",
    id_token_signed_response_alg: "PS256",
    require_pushed_authorization_requests: true,
    dpop_bound_access_tokens: true,
  },
  events: 2,
  steps: async ({ url, client, signIn }, flows) => {
    const request = await client.requestObject(claims());
    const push = async (): Promise<Request> => ({
      path: "/oauth/v1/par",
      form: { request, ...(await assertion(client)) },
    });
    const redeem = async (): Promise<Request> => ({
      path: "/oauth/v1/token",
      form: { ...redemption(client), ...(await assertion(client)) },
      headers: { dpop: await client.key.prove("POST", `${url}/oauth/v1/token`) },
    });
    const pathFor = (request_uri: string): string =>
      `/oauth/v1/authorize?${new URLSearchParams({ client_id: client.id, request_uri })}`;

    const first = await fetch(`${url}/oauth/v1/par`, {
      method: "POST",
      body: new URLSearchParams((await push()).form),
    });
    const cookie = await signIn(pathFor((await first.json()).request_uri));
    return [
      { requests: await repeat(flows, push), expect: '"request_uri":"([^"]+)"' },
      { requests: [{ path: pathFor(PREVIOUS), headers: { cookie } }], expect: CODE },
      { requests: await repeat(flows, redeem), expect: '"id_token"' },
    ];
  },
};

export const WORKLOADS = {
  rs256: visitor("RS256"),
  es256: visitor("ES256"),
  "signed-in": signedIn,
  "client-credentials": clientCredentials,
  introspection,
  fapi,
} satisfies Record<string, Workload>;

/** What an OpenID Connect library adds to each request. */
function claims(): Record<string, string> {
  const code_challenge = createHash("sha256").update(VERIFIER).digest("base64url");
  return { state: randomUUID(), nonce: randomUUID(), code_challenge, code_challenge_method: "S256" };
}

function signedRequests(client: WebClient, headers?: Record<string, string>): Promise<Request[]> {
  return Promise.all(
    Array.from({ length: OBJECTS }, async () => ({ path: await client.signedPath(claims()), headers })),
  );
}

function redemption({ redirectUrl }: WebClient): Record<string, string> {
  return { grant_type: "authorization_code", code: PREVIOUS, redirect_uri: redirectUrl, code_verifier: VERIFIER };
}

function basic(client: WebClient): Record<string, string> {
  return { authorization: client.authorization };
}

async function assertion({ id, issuer, key }: WebClient): Promise<Record<string, string>> {
  const iat = Math.floor(Date.now() / 1000);
  return {
    client_id: id,
    client_assertion_type: "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
    client_assertion: await key.sign({ iss: id, sub: id, aud: issuer, jti: randomUUID(), iat, exp: iat + 60 }, "JWT"),
  };
}
