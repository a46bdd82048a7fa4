/** What the benchmarks share: the two cores, wrk, and statistics. */

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Jargate } from "../support/jargate.ts";
import { Postgres } from "../support/postgres.ts";
import { type Child, run } from "../support/process.ts";

export const SERVER_CORE: string[] = ["taskset", "-c", "0"];
export const LOAD_CORE: string[] = ["taskset", "-c", "1"];
export const CONNECTIONS = 32;

export type Load = { requests: number; perSecond: number; p99: number };

/** Jargate on its defaults and on the server's core, for as long as `use` takes. */
export async function withJargate<T>(flags: string[], use: (jargate: Jargate) => Promise<T>): Promise<T> {
  const jargate = new Jargate({ flags, prefix: SERVER_CORE });
  try {
    return await use(jargate);
  } finally {
    await jargate.dispose();
  }
}

/** Calls `measure` with the name and the flags of each database, new and empty. */
export async function onBothDatabases(measure: (database: string, flags: string[]) => Promise<void>): Promise<void> {
  await measure("SQLite", []);
  const postgres = await Postgres.create();
  try {
    await measure("PostgreSQL", ["--database-url", await postgres.createDatabase()]);
  } finally {
    await postgres.dispose();
  }
}

/** Gives a function that has wrk send these paths in turn. Any answer of 400 or above is an error. */
export async function prepareLoad(
  directory: string,
  url: string,
  paths: string[],
): Promise<(seconds: number) => Promise<Load>> {
  const file = join(directory, `paths-${new URL(url).port}.txt`);
  await writeFile(file, paths.join("\n"));
  const script = join(import.meta.dirname, "wrk.lua");
  return async (duration) => {
    const flags = ["-t1", `-c${CONNECTIONS}`, `-d${duration}s`, "-s", script];
    const output = await run([...LOAD_CORE, "wrk", ...flags, url, "--", file]);
    const { requests, seconds, errors, p99 } = JSON.parse(output.trim().split("\n").at(-1) ?? "");
    if (errors > 0) throw new Error(`${errors} requests failed:\n${output}`);
    return { requests, perSecond: requests / seconds, p99 };
  };
}

/** The most resident memory that a process has had, in MiB. */
export async function peakMemory({ pid }: Child): Promise<number> {
  return Number(/VmHWM:\s*(\d+) kB/.exec(await readFile(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}

/** How many milliseconds `work` takes. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The results of `count` runs, one after the other. */
export async function repeat<T>(count: number, once: (index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (let index = 0; index < count; index++) results.push(await once(index));
  return results;
}

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * share)] ?? Number.NaN;
}

export function median(values: number[]): number {
  return percentile(values, 0.5);
}

export function format(value: number, digits = 0): string {
  return value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** Prints a row of a Markdown table. */
export function row(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function heading(...columns: string[]): void {
  console.log();
  row(...columns);
  console.log(`|${"---|".repeat(columns.length)}`);
}
