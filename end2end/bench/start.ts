/** The time from starting the process to its `listening` line. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { BINARY } from "../support/jargate.ts";
import { format, heading, median, repeat, row, timed, withJargate } from "./measure.ts";

const SAMPLES = 11;

export async function start(): Promise<void> {
  const samples = await repeat(SAMPLES, () => withJargate([], ({ dataDir }) => repeat(2, () => startOnce(dataDir))));
  heading("Start", "Median (ms)");
  row("First, which makes the database and the keys", format(median(samples.map(([first = 0]) => first))));
  row("Later", format(median(samples.map(([, later = 0]) => later))));
}

/** Waits for the output itself, as polling for it would be too coarse. */
async function startOnce(dataDir: string): Promise<number> {
  const server = spawn(BINARY, ["--listen", "127.0.0.1:0", "--data-dir", dataDir]);
  const milliseconds = await timed(() => once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) }));
  server.kill();
  await once(server, "exit");
  return milliseconds;
}
