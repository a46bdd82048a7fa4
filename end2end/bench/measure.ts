/** What the benchmarks share: the servers' core, and statistics. */

import { readFile } from "node:fs/promises";
import { Jargate } from "../support/jargate.ts";
import { Postgres } from "../support/postgres.ts";
import type { Child } from "../support/process.ts";
import { prepareSteps, type Run } from "./wrk.ts";

export const SERVER_CORE: string[] = ["taskset", "-c", "0"];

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
export function prepareLoad(directory: string, url: string, paths: string[]): Promise<Run> {
  return prepareSteps(directory, url, [{ requests: paths.map((path) => ({ path })) }]);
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
