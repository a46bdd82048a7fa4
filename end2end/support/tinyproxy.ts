/** A throw-away HTTP proxy that asks for a password. */

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, LOOPBACK, untilListening } from "./loopback.ts";
import { Child, findProgram } from "./process.ts";

export const PROXY_PASSWORD = "the-password-of-the-proxy";

export type Tinyproxy = {
  /** With the user name and the password. */
  url: string;
  /** The method and target of each request so far. */
  requests(): string[];
  dispose(): Promise<void>;
};

export async function startTinyproxy(): Promise<Tinyproxy> {
  const [port, cwd] = [await freePort(), await mkdtemp(join(tmpdir(), "tinyproxy-"))];
  const settings = [`Listen ${LOOPBACK}`, `Port ${port}`, "LogLevel Connect", `BasicAuth jargate ${PROXY_PASSWORD}`];
  await writeFile(join(cwd, "tinyproxy.conf"), `${settings.join("\n")}\n`);
  const process = new Child([findProgram(["tinyproxy"], ["/usr/sbin"]), "-d", "-c", "tinyproxy.conf"], { cwd });
  await untilListening(process, port);
  return {
    url: `http://jargate:${PROXY_PASSWORD}@${LOOPBACK}:${port}`,
    requests: () => [...process.stdout.matchAll(/Request \(.*\): (\S+ \S+)/g)].map(([, request = ""]) => request),
    dispose: async () => {
      await process.stop("SIGKILL");
      await rm(cwd, { recursive: true, force: true });
    },
  };
}
