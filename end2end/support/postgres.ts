/** A throw-away PostgreSQL server. */

import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { chown, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { freePort, LOOPBACK } from "./loopback.ts";
import { Child, findProgram, run } from "./process.ts";
import { until } from "./until.ts";

/** Debian keeps the server's programs off PATH. */
const DEBIAN_VERSIONS = "/usr/lib/postgresql";

/** A directory, and the user to run programs in it as. */
type Owner = { cwd: string; uid?: number; gid?: number };

export class Postgres {
  readonly port: number;
  readonly owner: Owner;
  readonly #settings: string[];
  #process?: Child;

  private constructor(port: number, owner: Owner, settings: string[]) {
    this.port = port;
    this.owner = owner;
    this.#settings = [`port=${port}`, `listen_addresses=${LOOPBACK}`, "unix_socket_directories=", ...settings];
  }

  /** Makes a cluster and starts it. It is as durable as any other, unless a setting such as `fsync=off` says not. */
  static async create(settings: string[] = []): Promise<Postgres> {
    const owner = await ownedDirectory();
    await run([program("initdb"), "-D", ".", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"], {
      ...owner,
      env: { LC_ALL: "C.UTF-8" },
    });
    const postgres = new Postgres(await freePort(), owner, settings);
    await postgres.start();
    return postgres;
  }

  /** The server's URL, without a database. */
  get url(): string {
    return `postgres://postgres@${LOOPBACK}:${this.port}`;
  }

  /** Gives the URL of a new, empty database. */
  async createDatabase(): Promise<string> {
    const name = `test_${randomUUID().replaceAll("-", "")}`;
    await sql(`${this.url}/postgres`, `CREATE DATABASE ${name}`);
    return `${this.url}/${name}`;
  }

  async start(): Promise<void> {
    const settings = this.#settings.flatMap((setting) => ["-c", setting]);
    this.#process = new Child([program("postgres"), "-D", ".", ...settings], this.owner);
    await this.#process.printed(/ready to accept (read-only )?connections/);
  }

  /** Ends every connection and shuts down. The data stays for the next start. */
  async stop(): Promise<void> {
    await this.#process?.stop("SIGINT");
  }

  async dispose(): Promise<void> {
    await this.#process?.stop("SIGQUIT");
    await rm(this.owner.cwd, { recursive: true, force: true });
  }
}

/** Runs a statement, and gives its rows as lines. */
export async function sql(databaseUrl: string, statement: string): Promise<string> {
  return (await run([program("psql"), "--no-psqlrc", "-At", "-c", statement, databaseUrl])).trim();
}

/** Runs a statement in a transaction that stays open, with its locks, until the result is disposed of. */
export async function holdTransaction(databaseUrl: string, statement: string): Promise<{ dispose(): Promise<void> }> {
  const name = `holder_${randomUUID()}`;
  const session = `FROM pg_stat_activity WHERE application_name = '${name}'`;
  const script = `BEGIN; ${statement}; SELECT pg_sleep(3600)`;
  const psql = new Child([program("psql"), "--no-psqlrc", "-c", script, `${databaseUrl}?application_name=${name}`]);
  await until(statement, () => {
    if (!psql.isRunning) throw new Error(psql.stderr);
    return sql(databaseUrl, `SELECT pid ${session} AND wait_event = 'PgSleep'`);
  });
  return {
    dispose: async () => {
      await sql(databaseUrl, `SELECT pg_terminate_backend(pid) ${session}`);
      await psql.ended;
    },
  };
}

/** A database's schema and rows, as SQL. */
export async function dump(databaseUrl: string, flags: string[] = []): Promise<string> {
  // The `\restrict` lines hold a random key.
  return (await run([program("pg_dump"), ...flags, databaseUrl])).replace(/^\\(un)?restrict .*$/gm, "");
}

/** PostgreSQL and PgBouncer refuse to run as root. */
export async function ownedDirectory(): Promise<Owner> {
  const cwd = await mkdtemp(join(tmpdir(), "jargate-postgres-"));
  if (process.getuid?.() !== 0) return { cwd };
  const uid = Number(await run(["id", "-u", "postgres"]));
  const gid = Number(await run(["id", "-g", "postgres"]));
  await chown(cwd, uid, gid);
  return { cwd, uid, gid };
}

function program(name: string): string {
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : [];
  const debian = versions.map((version) => join(DEBIAN_VERSIONS, version, "bin"));
  return join(dirname(realpathSync(findProgram(["initdb"], debian))), name);
}
