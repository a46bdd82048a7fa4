/** A throw-away PgBouncer in front of a PostgreSQL database. */

import { rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { freePort, LOOPBACK } from "./loopback.ts";
import { ownedDirectory } from "./postgres.ts";
import { Child, findProgram } from "./process.ts";

export type PgBouncer = { url: string; dispose(): Promise<void> };

/** Every setting but the addresses, the authentication and `settings` has its default. */
export async function startPgBouncer(databaseUrl: string, settings: string[] = []): Promise<PgBouncer> {
  const [url, port, owner] = [new URL(databaseUrl), await freePort(), await ownedDirectory()];
  const configuration = [
    "[databases]",
    `* = host=${LOOPBACK} port=${url.port}`,
    "[pgbouncer]",
    `listen_addr = ${LOOPBACK}`,
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = trust",
    "auth_file = users.txt",
    ...settings,
  ];
  await writeFile(join(owner.cwd, "pgbouncer.ini"), configuration.join("\n"));
  await writeFile(join(owner.cwd, "users.txt"), `"${url.username}" ""\n`);
  const process = new Child([findProgram(["pgbouncer"], ["/usr/sbin"]), "pgbouncer.ini"], owner);
  await process.printed(/process up/);
  url.port = String(port);
  const dispose = async (): Promise<void> => {
    await process.stop("SIGKILL");
    await rm(owner.cwd, { recursive: true, force: true });
  };
  return { url: url.href, dispose };
}
