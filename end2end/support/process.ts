/** Child processes that never outlive the process that started them. */

import { type ChildProcessWithoutNullStreams, type SpawnOptionsWithoutStdio, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { until } from "./until.ts";

export type Outcome = { status: number | null; stdout: string; stderr: string };

const running = new Set<ChildProcessWithoutNullStreams>();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

/** A running program, and all that it has printed. */
export class Child {
  stdout = "";
  stderr = "";
  readonly ended: Promise<Outcome>;
  readonly #process: ChildProcessWithoutNullStreams;

  constructor([program = "", ...args]: string[], options: SpawnOptionsWithoutStdio & { input?: string } = {}) {
    const child = spawn(program, args, options);
    this.#process = child;
    running.add(child);
    child.stdout.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    child.on("error", (error) => (this.stderr += error.message));
    // A program may end without reading its input.
    child.stdin.on("error", () => {}).end(options.input);
    this.ended = new Promise((resolve) => {
      child.on("close", (status) => {
        running.delete(child);
        resolve({ status, stdout: this.stdout, stderr: this.stderr });
      });
    });
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  get isRunning(): boolean {
    return running.has(this.#process);
  }

  /** Waits for output, and gives the pattern's first group or else the whole match. */
  printed(pattern: RegExp): Promise<string> {
    return until(`the output ${pattern}`, () => {
      const match = pattern.exec(this.stdout) ?? pattern.exec(this.stderr);
      if (!match && !this.isRunning) throw new Error(`${this.#process.spawnfile} has ended:\n${this.stderr}`);
      return match?.[1] ?? match?.[0];
    });
  }

  /** Sends a signal and waits for the end. */
  stop(signal: NodeJS.Signals = "SIGTERM"): Promise<Outcome> {
    this.#process.kill(signal);
    return this.ended;
  }
}

/** Runs a program that must succeed, and gives its standard output. */
export async function run(...program: ConstructorParameters<typeof Child>): Promise<string> {
  const { status, stdout, stderr } = await new Child(...program).ended;
  if (status !== 0) throw new Error(`${program[0].join(" ")} ended with status ${status}:\n${stderr}`);
  return stdout;
}

/** The first of these programs that is on PATH, or else in one of the fallback directories. */
export function findProgram(names: string[], fallbacks: string[] = []): string {
  const directories = [...(process.env.PATH ?? "").split(delimiter), ...fallbacks];
  const found = directories.flatMap((directory) => names.map((name) => join(directory, name))).find(existsSync);
  if (!found) throw new Error(`${names.join(" or ")} is not on PATH; end2end/test.sh installs it on Debian`);
  return found;
}
