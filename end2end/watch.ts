/**
 * `npm run watch [-- FLAG...]`: serves a development build with its islands, and after every change to the code or
 * the styles rebuilds it and restarts it. While a build fails, the last good one keeps serving.
 */

import { type ChildProcess, spawn } from "node:child_process";
import { watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const ROOT = join(import.meta.dirname, "..");
const SOURCE_DIRECTORIES = ["app", "migrations", "server", "style"];
const SOURCE_FILE = /\.(css|rs|svg|toml)$/;
const BUILD_FLAGS = ["--package", "jargate", "--features", "require-islands"];
/** An editor saves in several steps, and a formatter saves many files. */
const DEBOUNCE_MS = 200;

type Run = { child: ChildProcess; status: Promise<number | null> };

function cargo(args: string[]): Run {
  const child = spawn("cargo", args, { cwd: ROOT, stdio: "inherit" });
  return { child, status: new Promise((resolve) => child.on("close", resolve)) };
}

async function stop(run: Run | undefined): Promise<void> {
  run?.child.kill();
  await run?.status;
}

let build: Run | undefined;
let server: Run | undefined;
let reportChange: () => void = () => {};

function onEvent(_event: string, file: string | null): void {
  if (SOURCE_FILE.test(file ?? "")) reportChange();
}

watch(ROOT, onEvent);
for (const directory of SOURCE_DIRECTORIES) watch(join(ROOT, directory), { recursive: true }, onEvent);
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.on(signal, () => Promise.all([stop(build), stop(server)]).then(() => process.exit()));
}

while (true) {
  const changed = new Promise<void>((resolve) => (reportChange = resolve));
  build = cargo(["build", ...BUILD_FLAGS]);
  if ((await build.status) === 0) {
    await stop(server);
    server = cargo(["run", "--quiet", ...BUILD_FLAGS, "--", ...process.argv.slice(2)]);
  }
  await changed;
  await sleep(DEBOUNCE_MS);
}
