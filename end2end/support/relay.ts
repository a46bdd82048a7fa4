/** A TCP relay that simulates a network that can fail. */

import { connect, createServer, type Socket } from "node:net";
import { LOOPBACK, listen } from "./loopback.ts";

export class Relay {
  /** The target's URL, with the relay's port. */
  url = "";
  #state: "open" | "cut" | "frozen" = "open";
  readonly #sockets = new Set<Socket>();
  readonly #server = createServer({ noDelay: true });

  /** Relays to the port of a loopback URL. */
  static async to(target: string): Promise<Relay> {
    const relay = new Relay();
    const url = new URL(target);
    const port = Number(url.port);
    relay.#server.on("connection", (socket) => relay.#accept(socket, port));
    url.port = String(await listen(relay.#server));
    relay.url = url.href;
    return relay;
  }

  /** Closes every connection, and each new one. */
  cut(): void {
    this.#state = "cut";
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Keeps connections open and passes nothing on, as when packets are dropped. */
  freeze(): void {
    this.#state = "frozen";
    for (const socket of this.#sockets) socket.unpipe();
  }

  /** Relays new connections again. The old ones are lost. */
  restore(): void {
    this.cut();
    this.#state = "open";
  }

  dispose(): void {
    this.cut();
    this.#server.close();
  }

  #accept(client: Socket, port: number): void {
    this.#track(client);
    if (this.#state === "cut") client.destroy();
    if (this.#state !== "open") return;
    const upstream = this.#track(connect({ port, host: LOOPBACK, noDelay: true }));
    client.on("close", () => upstream.destroy()).pipe(upstream);
    upstream.on("close", () => client.end()).pipe(client);
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.on("error", () => socket.destroy()).on("close", () => this.#sockets.delete(socket));
  }
}
