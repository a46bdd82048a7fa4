/**
 * A web application that signs its users in with a JWT-Secured Authorization Request (RFC 9101). With `--fapi` it
 * follows FAPI 2.0 Message Signing: it also pushes the request, asks for a signed response and uses DPoP.
 */

import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { parseArgs } from "node:util";
import * as client from "openid-client";
import { loadKeys } from "./keys.ts";
import { claimsPage, errorPage, instructions, startPage } from "./pages.ts";

const CLIENT_ID = "example";
const SCOPE = "openid profile email";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    port: { type: "string", default: "3000" },
    keys: { type: "string", default: join(import.meta.dirname, "keys") },
    fapi: { type: "boolean", default: false },
  },
});
const issuer = new URL(positionals[0] ?? "http://127.0.0.1:8080/oauth");
const { privateKey, publicKeyFile } = await loadKeys(options.keys);
const dpopKeys = options.fapi ? await client.randomDPoPKeyPair("ES256") : undefined;

const server = createServer((request, response) => {
  handle(request, response).catch((error) => send(response, 400, errorPage(error)));
});
await new Promise<void>((listening) => server.listen(Number(options.port), "127.0.0.1", listening));
const home = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
const redirectUrl = `${home}/callback`;
const steps = instructions({
  issuer,
  clientId: CLIENT_ID,
  redirectUrl,
  scope: SCOPE,
  publicKeyFile,
  fapi: options.fapi,
});
console.log(`${steps}\n\nThen open ${home} and choose Sign in.`);

async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const url = new URL(request.url ?? "/", home);
  if (url.pathname === "/sign-in") return startSignIn(response);
  if (url.pathname === "/callback") return finishSignIn(url, request, response);
  send(response, 200, startPage(steps));
}

/** Sends the browser to the server, with every parameter inside a signed request object. */
async function startSignIn(response: ServerResponse): Promise<void> {
  const verifier = client.randomPKCECodeVerifier();
  const parameters = {
    redirect_uri: redirectUrl,
    scope: SCOPE,
    code_challenge: await client.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  };
  const configuration = await discover();
  const signed = await client.buildAuthorizationUrlWithJAR(configuration, parameters, privateKey);
  const url = options.fapi
    ? await client.buildAuthorizationUrlWithPAR(configuration, signed.searchParams, dpop(configuration))
    : signed;
  // PKCE ties the code to the browser that holds this cookie.
  const cookie = `example_verifier=${verifier}; Path=/callback; HttpOnly; SameSite=Lax`;
  response.writeHead(303, { location: url.href, "set-cookie": cookie }).end();
}

/** Redeems the code, verifies the ID token and reads userinfo. */
async function finishSignIn(url: URL, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const configuration = await discover();
  const pkceCodeVerifier = request.headers.cookie?.match(/example_verifier=([\w-]+)/)?.[1];
  const checks = { pkceCodeVerifier, idTokenExpected: true };
  const tokens = await client.authorizationCodeGrant(configuration, url, checks, undefined, dpop(configuration));
  const claims = tokens.claims();
  if (!claims) throw new Error("The server sent no ID token");
  const userinfo = await client.fetchUserInfo(configuration, tokens.access_token, claims.sub, dpop(configuration));
  send(response, 200, claimsPage(claims, userinfo));
}

/** Done on each use, so that the example may start before the server does. */
function discover(): Promise<client.Configuration> {
  const execute = [client.enableNonRepudiationChecks];
  if (options.fapi) execute.push(client.useJwtResponseMode);
  if (issuer.protocol === "http:") execute.push(client.allowInsecureRequests);
  return client.discovery(issuer, CLIENT_ID, undefined, client.PrivateKeyJwt(privateKey), { execute });
}

/** Makes a call prove that it has the key to which the code and the tokens are bound. */
function dpop(configuration: client.Configuration): client.DPoPOptions {
  return { DPoP: dpopKeys && client.getDPoPHandle(configuration, dpopKeys) };
}

function send(response: ServerResponse, status: number, html: string): void {
  response.writeHead(status, { "content-type": "text/html; charset=utf-8" }).end(html);
}
