/** A client's JWKS host, which serves its keys unless it is given another handler. */

import { createServer, type ServerResponse } from "node:http";
import type { JWK } from "jose";
import { LOOPBACK, listen } from "./loopback.ts";

export class JwksHost {
  url = "";
  keys: JWK[] = [];
  /** Replaces the usual response. */
  handler?: (response: ServerResponse) => void;
  /** How many requests have arrived. */
  fetches = 0;
  /** How many of them have been neither answered nor abandoned. */
  pending = 0;
  readonly #server = createServer((_, response) => this.#respond(response));

  static async start(...keys: JWK[]): Promise<JwksHost> {
    const host = new JwksHost();
    host.keys = keys;
    host.url = `http://${LOOPBACK}:${await listen(host.#server)}/jwks.json`;
    return host;
  }

  dispose(): void {
    this.#server.close().closeAllConnections();
  }

  #respond(response: ServerResponse): void {
    this.fetches++;
    this.pending++;
    response.on("close", () => this.pending--).setHeader("content-type", "application/json");
    if (this.handler) this.handler(response);
    else response.end(JSON.stringify({ keys: this.keys }));
  }
}
