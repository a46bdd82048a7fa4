/** A throw-away PostgreSQL server. */

import { randomUUID } from "node:crypto";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { chown, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { freePort, LOOPBACK } from "./loopback.ts";
import { Child, findProgram, run } from "./process.ts";

/** Debian keeps the server's programs off PATH. */
const DEBIAN_VERSIONS = "/usr/lib/postgresql";

type Place = { cwd: string; uid?: number; gid?: number };

export class Postgres {
  readonly port: number;
  readonly #place: Place;
  readonly #settings: string[];
  #process?: Child;

  private constructor(port: number, place: Place, settings: string[]) {
    this.port = port;
    this.#place = place;
    this.#settings = [`port=${port}`, `listen_addresses=${LOOPBACK}`, "unix_socket_directories=", ...settings];
  }

  /** Makes a cluster and starts it. It is as durable as any other, unless a setting such as `fsync=off` says not. */
  static async create(settings: string[] = []): Promise<Postgres> {
    const place = await ownedDirectory();
    await run([program("initdb"), "-D", ".", "-U", "postgres", "-A", "trust", "-E", "UTF8", "--no-sync"], {
      ...place,
      env: { LC_ALL: "C.UTF-8" },
    });
    const postgres = new Postgres(await freePort(), place, settings);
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
    this.#process = new Child([program("postgres"), "-D", ".", ...settings], this.#place);
    await this.#process.printed(/ready to accept connections/);
  }

  /** Ends every connection and shuts down. The data stays for the next start. */
  async stop(): Promise<void> {
    await this.#process?.stop("SIGINT");
  }

  async dispose(): Promise<void> {
    await this.#process?.stop("SIGQUIT");
    await rm(this.#place.cwd, { recursive: true, force: true });
  }
}

/** Runs a statement, and gives its rows as lines. */
export async function sql(databaseUrl: string, statement: string): Promise<string> {
  return (await run([program("psql"), "--no-psqlrc", "-At", "-c", statement, databaseUrl])).trim();
}

/** A database's schema and rows, as SQL. */
export async function dump(databaseUrl: string, flags: string[] = []): Promise<string> {
  // The `\restrict` lines hold a random key.
  return (await run([program("pg_dump"), ...flags, databaseUrl])).replace(/^\\(un)?restrict .*$/gm, "");
}

/** PostgreSQL refuses to run as root. */
async function ownedDirectory(): Promise<Place> {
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
