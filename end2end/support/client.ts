/** A confidential Web Client that signs its requests. */

import { randomUUID } from "node:crypto";
import type { JWTPayload } from "jose";
import { type Api, type Fields, WEB_CLIENTS } from "./api.ts";
import { ClientKey } from "./keys.ts";

export type Tokens = { access_token: string; id_token: string; refresh_token: string };

/** Nothing listens there: a visitor stops at the redirect. */
export const REDIRECT_URL = "https://client.example/callback";
const LIFETIME_SECONDS = 1800;

export class WebClient {
  readonly secret = randomUUID();
  readonly id: string;
  readonly issuer: string;
  readonly redirectUrl: string;
  key: ClientKey;

  constructor(id: string, issuer: string, redirectUrl: string, key: ClientKey) {
    this.id = id;
    this.issuer = issuer;
    this.redirectUrl = redirectUrl;
    this.key = key;
  }

  /** Registers a client with a static key. `fields` add to the registration or override it. */
  static async register(api: Api, fields: Fields = {}, key?: ClientKey): Promise<WebClient> {
    const { issuer } = await api.call<{ issuer: string }>("GET", "/oauth/.well-known/openid-configuration");
    const { client_id = randomUUID(), redirect_url = REDIRECT_URL } = fields;
    const client = new WebClient(String(client_id), issuer, String(redirect_url), key ?? (await ClientKey.generate()));
    await api.call("POST", WEB_CLIENTS, {
      name: "Test client",
      client_id,
      client_secret: client.secret,
      grant_types: ["AUTHORIZATION_CODE"],
      redirect_url,
      default_scopes: ["openid"],
      additional_scopes: ["profile", "email"],
      public_jwk: fields.jwks_uri ? undefined : JSON.stringify(client.key.jwk),
      ...fields,
    });
    return client;
  }

  /** The header that has its id and secret. */
  get authorization(): string {
    return `Basic ${btoa(`${encodeURIComponent(this.id)}:${this.secret}`)}`;
  }

  /** Claims that also satisfy strict mode, and differ on every call. */
  claims(overrides: JWTPayload = {}): JWTPayload {
    const now = Math.floor(Date.now() / 1000);
    const lifetime = { nbf: now, exp: now + LIFETIME_SECONDS, jti: randomUUID() };
    return { ...this.#parameters(), iss: this.id, aud: this.issuer, ...lifetime, ...overrides };
  }

  requestObject(overrides?: JWTPayload): Promise<string> {
    return this.key.sign(this.claims(overrides));
  }

  /** The path and query that carry a request object. */
  pathFor(request: string): string {
    return `/oauth/v1/authorize?${new URLSearchParams({ client_id: this.id, request })}`;
  }

  async signedPath(overrides?: JWTPayload): Promise<string> {
    return this.pathFor(await this.requestObject(overrides));
  }

  plainPath(overrides: Record<string, string> = {}): string {
    return `/oauth/v1/authorize?${new URLSearchParams({ ...this.#parameters(), ...overrides })}`;
  }

  /** Posts a form to an endpoint of the server at `url`, with this client's credentials. */
  post(
    url: string,
    endpoint: "par" | "token" | "introspect" | "revoke",
    form: Record<string, string>,
    extraHeaders: Record<string, string> = {},
  ): Promise<Response> {
    const headers = { ...extraHeaders, authorization: this.authorization };
    return fetch(`${url}/oauth/v1/${endpoint}`, { method: "POST", headers, body: new URLSearchParams(form) });
  }

  /** Pushes a signed request, and returns the path and query that refer to it. */
  async pushedPath(url: string, overrides?: JWTPayload): Promise<string> {
    const response = await this.post(url, "par", { request: await this.requestObject(overrides) });
    if (!response.ok) throw new Error(`the PAR endpoint answered ${response.status}: ${await response.text()}`);
    const { request_uri } = await response.json();
    return `/oauth/v1/authorize?${new URLSearchParams({ client_id: this.id, request_uri })}`;
  }

  redeem(url: string, code: string): Promise<Response> {
    return this.post(url, "token", { grant_type: "authorization_code", code, redirect_uri: this.redirectUrl });
  }

  refresh(url: string, refresh_token: string): Promise<Response> {
    return this.post(url, "token", { grant_type: "refresh_token", refresh_token });
  }

  /** Redeems a code that must be good. */
  async tokens(url: string, code: string): Promise<Tokens> {
    const response = await this.redeem(url, code);
    if (!response.ok) throw new Error(`the token endpoint answered ${response.status}: ${await response.text()}`);
    return response.json();
  }

  #parameters(): Record<string, string> {
    return { client_id: this.id, response_type: "code", redirect_uri: this.redirectUrl, scope: "openid" };
  }
}
