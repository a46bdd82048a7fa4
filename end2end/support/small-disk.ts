/** Two ways to give a server little space. Neither needs root. */

import { spawnSync } from "node:child_process";
import { mkdtemp, rmdir } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Server, Settings } from "./jargate.ts";
import { Child, run } from "./process.ts";

export type SmallDisk = {
  /** What puts a server's data on it. */
  settings: Settings;
  /** Takes all the space that is left, as another program would. */
  fill(server: Server): Promise<unknown>;
  /** Gives that space back. */
  free(server: Server): Promise<unknown>;
  dispose(): unknown;
};

const NEW_NAMESPACES = ["--user", "--map-root-user", "--mount"];

/** Containers often forbid it. */
export function canMount(): boolean {
  return spawnSync("unshare", [...NEW_NAMESPACES, "mount", "-t", "tmpfs", "tmpfs", tmpdir()]).status === 0;
}

/** A tmpfs in a user and mount namespace of its own. */
export async function tmpfs(bytes: number): Promise<SmallDisk> {
  const directory = await mkdtemp(join(tmpdir(), "jargate-disk-"));
  const script = `mount -t tmpfs -o size=${bytes} tmpfs "$0" && echo mounted && exec sleep infinity`;
  const holder = new Child(["unshare", ...NEW_NAMESPACES, "sh", "-c", script, directory]);
  await holder.printed(/^mounted/);
  const prefix = ["nsenter", `--target=${holder.pid}`, "--user", "--mount", "--preserve-credentials"];
  const filler = join(directory, "filler");
  return {
    settings: { prefix, flags: ["--data-dir", join(directory, "data")] },
    fill: () => new Child([...prefix, "dd", "if=/dev/zero", `of=${filler}`, "bs=64k"]).ended,
    free: () => run([...prefix, "rm", filler]),
    dispose: () => holder.stop("SIGKILL").then(() => rmdir(directory)),
  };
}

/** A limit on the size of each file. With SIGXFSZ ignored, a write past it fails. */
export async function fileSizeLimit(bytes: number): Promise<SmallDisk> {
  const setLimit = ({ process }: Server, limit: number): Promise<string> =>
    run(["prlimit", `--pid=${process.pid}`, `--fsize=${limit}:`]);
  return {
    settings: { prefix: ["sh", "-c", `trap "" XFSZ && exec prlimit --fsize=${bytes}: "$@"`, "sh"] },
    fill: (server) => setLimit(server, 0),
    free: (server) => setLimit(server, bytes),
    dispose: () => {},
  };
}
