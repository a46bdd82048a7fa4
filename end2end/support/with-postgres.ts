/** Runs a command with JARGATE_TEST_POSTGRES naming a throw-away PostgreSQL, which ends with it. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { Postgres } from "./postgres.ts";

const [program = "", ...args] = process.argv.slice(2);
const postgres = await Postgres.create(["fsync=off", "max_connections=300"]);
try {
  const command = spawn(program, args, {
    stdio: "inherit",
    env: { ...process.env, JARGATE_TEST_POSTGRES: postgres.url },
  });
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => command.kill(signal));
  const [status] = await once(command, "exit");
  process.exitCode = status ?? 1;
} finally {
  await postgres.dispose();
}
