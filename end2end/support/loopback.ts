/** Ports and servers on the loopback address. */

import { randomInt } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server } from "node:net";
import type { Child } from "./process.ts";
import { until } from "./until.ts";

export const LOOPBACK = "127.0.0.1";

/** Starts a server, and gives its port. */
export async function listen(server: Server, port = 0): Promise<number> {
  await once(server.listen(port, LOOPBACK), "listening");
  return (server.address() as AddressInfo).port;
}

/**
 * A port for a program that cannot pick its own, or that must come back on the same one. It lies below the range
 * that the system hands out, so no outgoing connection takes it in the meantime.
 */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const server = createServer();
    const port = await listen(server, randomInt(15_000, 32_000)).catch(() => undefined);
    await new Promise((resolve) => server.close(resolve));
    if (port) return port;
  }
  throw new Error("found no free port");
}

/** Waits until a program accepts connections on its port. */
export async function untilListening(program: Child, port: number): Promise<void> {
  await until(`a listener on port ${port}`, () => {
    if (!program.isRunning) throw new Error(`the program has ended:\n${program.stderr}`);
    const socket = connect(port, LOOPBACK);
    return once(socket, "connect").then(
      () => socket.destroy(),
      () => undefined,
    );
  });
}
