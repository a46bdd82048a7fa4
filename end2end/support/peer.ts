/** Raw connections to a server on the loopback address. */

import { connect, type Socket } from "node:net";
import { LOOPBACK } from "./loopback.ts";

/** A connection that sends exactly what it is told to. */
export class Peer {
  received = "";
  readonly socket: Socket;

  constructor(port: number, opening = "") {
    this.socket = connect(port, LOOPBACK).on("error", () => {});
    this.socket.write(opening);
  }

  read(): this {
    this.socket.on("data", (data) => (this.received += data));
    return this;
  }

  trickle(): this {
    const drip = setInterval(() => this.socket.write("a"), 500);
    this.socket.on("close", () => clearInterval(drip));
    return this;
  }

  dispose(): void {
    this.socket.destroy();
  }
}

export const get = (path: string): string => `GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`;

export const postHead = (length: number, extra = ""): string =>
  `POST /oauth/v1/authorize HTTP/1.1\r\nHost: localhost\r\n${extra}` +
  `Content-Type: application/x-www-form-urlencoded\r\nContent-Length: ${length}\r\n\r\n`;
