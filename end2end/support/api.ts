/** A caller of the JSON API. */

import type { JSONWebKeySet } from "jose";

export const WEB_CLIENTS = "/api/v1/configuration/web-clients";
export const SCOPES = "/api/v1/configuration/scopes";
export const TOKEN_ENCRYPTION = "/api/v1/configuration/token-encryption";
export const SIGNING_KEYS = "/api/v1/configuration/signing-keys";

export type ApiCredentials = { client_id: string; client_secret: string };
export type Fields = Record<string, unknown>;

export type ActivityEvent = {
  event_identifier: string;
  event_type: string;
  client_id?: string;
  transaction_id?: string;
  client_ip?: string;
  reason?: string;
  request_object?: string;
  details?: Fields;
};

type EventPage = { result_set: ActivityEvent[]; pagination: { total_results: number } };

export class Api {
  readonly url: string;
  readonly #authorization: string;

  constructor(url: string, { client_id, client_secret }: ApiCredentials) {
    this.url = url;
    this.#authorization = `Basic ${btoa(`${client_id}:${client_secret}`)}`;
  }

  /** Sends a request, whether or not it succeeds. */
  send(method: string, path: string, body?: Fields, signal?: AbortSignal): Promise<Response> {
    const headers = { authorization: this.#authorization, "content-type": "application/json" };
    return fetch(this.url + path, { method, headers, body: body && JSON.stringify(body), signal });
  }

  /** Sends a request that must succeed. */
  async call<T = void>(method: string, path: string, body?: Fields): Promise<T> {
    const response = await this.send(method, path, body);
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} got ${response.status}: ${text}`);
    return text && JSON.parse(text);
  }

  updateClient(id: string, fields: Fields): Promise<void> {
    return this.call("PATCH", `${WEB_CLIENTS}/${encodeURIComponent(id)}`, fields);
  }

  /** The clients of every page. */
  async clients(): Promise<Fields[]> {
    const clients: Fields[] = [];
    for (let page = 0; ; page++) {
      const { result } = await this.call<{ result: Fields[] }>("GET", `${WEB_CLIENTS}?page=${page}`);
      if (result.length === 0) return clients;
      clients.push(...result);
    }
  }

  /** The events of every page, newest first. */
  async events(filter: Record<string, string> = {}): Promise<ActivityEvent[]> {
    const events: ActivityEvent[] = [];
    for (let page = 0; ; page++) {
      const { result_set } = await this.#eventPage({ ...filter, page: String(page), size: "1000" });
      if (result_set.length === 0) return events;
      events.push(...result_set);
    }
  }

  async countEvents(filter: Record<string, string> = {}): Promise<number> {
    return (await this.#eventPage({ ...filter, size: "1" })).pagination.total_results;
  }

  /** The value of a metric that has no labels. */
  async metric(name: string): Promise<number> {
    const text = await (await this.send("GET", "/metrics")).text();
    const value = text.match(new RegExp(`^${name} (\\S+)$`, "m"))?.[1];
    if (!value) throw new Error(`/metrics has no ${name}:\n${text}`);
    return Number(value);
  }

  /** The status of `/readyz`. */
  async readiness(): Promise<number> {
    return (await fetch(`${this.url}/readyz`)).status;
  }

  publishedKeys(): Promise<JSONWebKeySet> {
    return this.call("GET", "/oauth/v1/keys");
  }

  #eventPage(query: Record<string, string>): Promise<EventPage> {
    return this.call("GET", `/oauth/api/v1/events?${new URLSearchParams(query)}`);
  }
}
