/** A real OpenID provider: oidc-provider, with a sign-in page that asks only for a name. */

import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair } from "jose";
import Provider, { type ClientMetadata, type Configuration, type Grant, type KoaContextWithOIDC } from "oidc-provider";
import type { Api, Fields } from "./api.ts";
import { listen } from "./loopback.ts";
import { Visitor } from "./visitor.ts";

export const PROVIDERS = "/api/v1/configuration/idps";
export const PROVIDER_CLIENT = { client_id: "jargate", client_secret: "a secret: with+what~needs/escaping" };
export const ACR = "urn:example:hardware-key";

const SCOPES = "openid profile email groups";
const LIFETIME_SECONDS = 600;
const SIGN_IN_PAGE = `<!doctype html><link rel="icon" href="data:,"><title>Provider</title>
<main><h1>The provider</h1><form method="post"><label>Account <input name="account"></label>
<button>Continue</button> <button name="cancel" value="true">Cancel</button></form></main>`;

export class OpenIdProvider {
  /** On `localhost`, which is another site to a browser than Jargate's 127.0.0.1. */
  issuer = "";
  /** The claims of each account, beside its name. */
  readonly accounts: Record<string, Fields> = {
    bob: { name: "Bob Example", email: "bob@example.com", email_verified: true, groups: ["staff"] },
  };
  readonly #server = createServer();

  /** Starts a provider that knows the Jargate with this issuer, where it has the id `staff`. */
  static async start(jargateIssuer: string, client: Partial<ClientMetadata> = {}): Promise<OpenIdProvider> {
    const self = new OpenIdProvider();
    self.issuer = `http://localhost:${await listen(self.#server)}`;
    const redirect_uris = [`${jargateIssuer}/v1/idps/staff/callback`];
    const registered = { ...PROVIDER_CLIENT, redirect_uris, require_auth_time: true, ...client };
    const provider = new Provider(self.issuer, await self.#configuration(registered));
    const protocol = provider.callback();
    self.#server.on("request", (request, response) =>
      request.url?.startsWith("/interaction/") ? interact(provider, request, response) : protocol(request, response),
    );
    return self;
  }

  /** Adds it to a Jargate. */
  register(api: Api, fields: Fields = {}): Promise<void> {
    const settings = { id: "staff", name: "Staff", issuer_uri: this.issuer, scopes: SCOPES };
    return api.call("POST", PROVIDERS, { ...settings, ...PROVIDER_CLIENT, ...fields });
  }

  /** Follows a redirect to the provider without a browser, and gives the path and query of the callback. */
  async signIn(redirect: Headers, account = "bob"): Promise<string> {
    const visitor = new Visitor();
    const target = (headers: Headers): URL => new URL(headers.get("location") ?? "", this.issuer);
    const page = target((await visitor.open(target(redirect).href)).headers);
    const form = { method: "POST", body: new URLSearchParams({ account }), headers: { cookie: visitor.cookieHeader } };
    const signedIn = await fetch(page, { ...form, redirect: "manual" });
    const { pathname, search } = target((await visitor.open(target(signedIn.headers).href)).headers);
    return pathname + search;
  }

  dispose(): void {
    this.#server.close().closeAllConnections();
  }

  async #configuration(client: ClientMetadata): Promise<Configuration> {
    const { privateKey } = await generateKeyPair("RS256", { extractable: true });
    const lifetimes = ["AccessToken", "Grant", "IdToken", "Interaction", "Session"];
    return {
      clients: [client],
      jwks: { keys: [await exportJWK(privateKey)] },
      cookies: { keys: [crypto.randomUUID()] },
      features: { devInteractions: { enabled: false } },
      pkce: { required: () => true },
      acrValues: [ACR],
      claims: {
        openid: ["sub", "amr"],
        profile: ["name", "preferred_username"],
        email: ["email", "email_verified"],
        groups: ["groups"],
      },
      ttl: Object.fromEntries(lifetimes.map((kind) => [kind, LIFETIME_SECONDS])),
      loadExistingGrant: grantEverything,
      findAccount: (_, sub) => ({
        accountId: sub,
        claims: () => ({ sub, preferred_username: sub, ...this.accounts[sub] }),
      }),
    };
  }
}

async function interact(provider: Provider, request: IncomingMessage, response: ServerResponse): Promise<unknown> {
  if (request.method !== "POST") return response.setHeader("content-type", "text/html").end(SIGN_IN_PAGE);
  const form = new URLSearchParams(await text(request));
  const login = { accountId: form.get("account") ?? "", acr: ACR, amr: ["hwk"] };
  return provider.interactionFinished(request, response, form.has("cancel") ? { error: "access_denied" } : { login });
}

async function grantEverything({ oidc }: KoaContextWithOIDC): Promise<Grant> {
  const grant = new oidc.provider.Grant({ clientId: oidc.client?.clientId, accountId: oidc.session?.accountId });
  grant.addOIDCScope(SCOPES);
  await grant.save();
  return grant;
}
