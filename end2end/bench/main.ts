/** Runs the benchmarks that are named, or all, and prints Markdown tables. Needs Linux, two cores and wrk. */

import { cpus } from "node:os";
import { join } from "node:path";

process.env.JARGATE_BIN ??= join(import.meta.dirname, "../../target/release/jargate");

// Imported late, as the support code reads the variable when it loads.
const { compare } = await import("./compare.ts");
const workloads = Object.entries((await import("./workloads.ts")).WORKLOADS);
const others = Object.entries({
  pages: (await import("./pages.ts")).pages,
  apply: (await import("./apply.ts")).apply,
  start: (await import("./start.ts")).start,
});

const known = [...workloads, ...others].map(([name]) => name);
const named = process.argv.slice(2);
const unknown = named.find((name) => !known.includes(name));
if (unknown) throw new Error(`there is no benchmark ${unknown}; choose from ${known.join(", ")}`);

function chosen<T>(entries: [string, T][]): T[] {
  return entries.filter(([name]) => named.length === 0 || named.includes(name)).map(([, value]) => value);
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
if (chosen(workloads).length > 0) await compare(chosen(workloads));
for (const benchmark of chosen(others)) await benchmark();
