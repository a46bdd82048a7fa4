/**
 * `npm run watch [-- FLAG...]`: serves a development build with its islands, and after every change to the code or
 * the styles rebuilds it and restarts it. While a build fails, the last good one keeps serving.
 */

import { type ChildProcess, spawn } from "node:child_process";
import { globSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const ROOT = join(import.meta.dirname, "..");
const SOURCES = ["Cargo.toml", "{app,migrations,server,style}/**/*.{css,rs,svg,toml}"];
const BUILD_FLAGS = ["--package", "jargate", "--features", "require-islands"];
const POLL_INTERVAL_MS = 500;

type Run = { child: ChildProcess; status: Promise<number | null> };

function cargo(args: string[]): Run {
  const child = spawn("cargo", args, { cwd: ROOT, stdio: "inherit" });
  return { child, status: new Promise((resolve) => child.on("close", resolve)) };
}

async function stop(run: Run | undefined): Promise<void> {
  run?.child.kill();
  await run?.status;
}

/** Polled, because `fs.watch` on Linux loses a file that an editor saves by replacing it. */
function snapshot(): string {
  const modified = (file: string): number | undefined => statSync(join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs;
  return JSON.stringify(globSync(SOURCES, { cwd: ROOT }).map((file) => [file, modified(file)]));
}

let build: Run | undefined;
let server: Run | undefined;

for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => Promise.all([stop(build), stop(server)]).then(() => process.exit()));
}

while (true) {
  const built = snapshot();
  build = cargo(["build", ...BUILD_FLAGS]);
  if ((await build.status) === 0) {
    await stop(server);
    server = cargo(["run", "--quiet", ...BUILD_FLAGS, "--", ...process.argv.slice(2)]);
  }
  while (snapshot() === built) await sleep(POLL_INTERVAL_MS);
}
