/** Runs the benchmarks that are named, or all, and prints Markdown tables. Needs Linux, two cores and wrk. */

import { cpus } from "node:os";
import { join } from "node:path";

process.env.JARGATE_BIN ??= join(import.meta.dirname, "../../target/release/jargate");

// Imported late, as the support code reads the variable when it loads.
const benchmarks: Record<string, () => Promise<void>> = {
  authorize: (await import("./authorize.ts")).authorize,
  flow: (await import("./flow.ts")).flow,
  pages: (await import("./pages.ts")).pages,
  apply: (await import("./apply.ts")).apply,
  start: (await import("./start.ts")).start,
};

const named = process.argv.slice(2);
console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
for (const name of named.length > 0 ? named : Object.keys(benchmarks)) {
  const benchmark = benchmarks[name];
  if (!benchmark) throw new Error(`there is no benchmark ${name}; choose from ${Object.keys(benchmarks).join(", ")}`);
  await benchmark();
}
