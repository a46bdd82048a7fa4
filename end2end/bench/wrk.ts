/** Load from wrk, on a core of its own. */

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { run } from "../support/process.ts";

export const CONNECTIONS = 32;
/** In a request's path or form, this stands for what the step before it captured. */
export const PREVIOUS = "PREVIOUS";

/** A GET, or a POST if it has a form. */
export type Request = { path: string; form?: Record<string, string>; headers?: Record<string, string> };

/** Its requests are sent in turn. `expect` is a Lua pattern for the answer's `Location`, or else for its body. */
export type Step = { requests: Request[]; expect?: string };

/** How many flows ended, and the 99th percentile of a request's time in milliseconds. */
export type Load = { flows: number; perSecond: number; p99: number };

export type Run = (seconds: number, connections?: number) => Promise<Load>;

/** Gives a function that has wrk go through these steps over and over. It fails on any unexpected answer. */
export async function prepareSteps(directory: string, url: string, steps: Step[]): Promise<Run> {
  const file = join(directory, `steps-${new URL(url).port}.lua`);
  const lines = steps.flatMap(({ requests, expect }) => [table({ expect }), ...requests.map(template)]);
  await writeFile(file, lines.join("\n"));
  return async (duration, connections = CONNECTIONS) => {
    const flags = ["-t1", `-c${connections}`, `-d${duration}s`, "-s", join(import.meta.dirname, "wrk.lua")];
    const output = await run(["taskset", "-c", "1", "wrk", ...flags, url, "--", file]);
    const { requests, completed, seconds, errors, p99 } = JSON.parse(output.trim().split("\n").at(-1) ?? "");
    if (errors > 0) throw new Error(`${errors} requests failed:\n${output}`);
    const flows = steps[0]?.expect ? completed : requests;
    return { flows, perSecond: flows / seconds, p99 };
  };
}

function template({ path, form, headers }: Request): string {
  const type = form && "application/x-www-form-urlencoded";
  return table({
    path,
    body: form && String(new URLSearchParams(form)),
    headers: { ...headers, "content-type": type },
  });
}

type Table = { [name: string]: string | Table | undefined };

/** A Lua table. The texts are printable ASCII, which JSON and Lua quote alike. */
function table(fields: Table): string {
  const field = ([name, value]: [string, Table[string]]): string[] =>
    value === undefined ? [] : [`["${name}"]=${typeof value === "string" ? JSON.stringify(value) : table(value)}`];
  return `{${Object.entries(fields).flatMap(field).join(",")}}`;
}
