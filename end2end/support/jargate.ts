/** The binary under test: its commands and its servers. */

import { mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Api, type ApiCredentials } from "./api.ts";
import { Child, type Outcome } from "./process.ts";

export const BINARY = resolve(process.env.JARGATE_BIN ?? join(import.meta.dirname, "../../target/debug/jargate"));

export type Account = { name: string; password: string };
export const ADMINISTRATOR: Account = { name: "root", password: "the console's long password" };
export const USER: Account = { name: "alice", password: "an end user's long password" };

export type Settings = {
  flags?: string[];
  env?: Record<string, string>;
  /** A command that runs the binary, such as `["taskset", "-c", "0"]`. */
  prefix?: string[];
};

/** A data directory of its own, and the settings that every command on it gets. */
export class Jargate {
  /** A temporary directory, which holds the data directory once a command has made it. */
  readonly home = mkdtempSync(join(tmpdir(), "jargate-"));
  readonly dataDir = join(this.home, "jargate-data");
  readonly #settings: Settings;
  readonly #children: Child[] = [];

  constructor(settings: Settings = {}) {
    this.#settings = settings;
  }

  /** Starts a server, on a free port unless the settings name one. */
  async serve(settings: Settings = {}): Promise<Server> {
    const process = this.#spawn(["serve"], settings);
    return new Server(process, await process.printed(/listening on (\S+)\n/));
  }

  /** Starts a command without waiting for it. */
  start(args: string[]): Child {
    return this.#spawn(args, {});
  }

  /** Runs a command, whether or not it succeeds. */
  attempt(args: string[], input?: string): Promise<Outcome> {
    return this.#spawn(args, {}, input).ended;
  }

  /** Runs a command that must succeed, and gives its standard output. */
  async run(args: string[], input?: string): Promise<string> {
    const { status, stdout, stderr } = await this.attempt(args, input);
    if (status !== 0) throw new Error(`jargate ${args.join(" ")} ended with status ${status}:\n${stderr}`);
    return stdout;
  }

  /** Runs a command that must fail with status 1, and gives its standard error. */
  async fail(args: string[], input?: string): Promise<string> {
    const { status, stderr } = await this.attempt(args, input);
    if (status !== 1) throw new Error(`jargate ${args.join(" ")} ended with status ${status}, not 1:\n${stderr}`);
    return stderr;
  }

  async addAdministrator({ name, password } = ADMINISTRATOR): Promise<void> {
    await this.run(["admin", "add", name, "--password-stdin"], password);
  }

  async addUser({ name, password } = USER): Promise<void> {
    await this.run(["user", "add", name, "--email", `${name}@example.com`, "--password-stdin"], password);
  }

  async addApiClient(name = "tests"): Promise<ApiCredentials> {
    return JSON.parse(await this.run(["api-client", "add", name]));
  }

  /** Kills what still runs, and removes the data. */
  async dispose(): Promise<void> {
    await Promise.all(this.#children.map((child) => child.stop("SIGKILL")));
    await rm(this.home, { recursive: true, force: true });
  }

  #spawn(args: string[], extra: Settings, input?: string): Child {
    const { flags = [], env, prefix = [] } = this.#settings;
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("JARGATE_"));
    const child = new Child([...(extra.prefix ?? prefix), BINARY, ...args, ...flags, ...(extra.flags ?? [])], {
      cwd: this.home,
      env: { ...Object.fromEntries(inherited), JARGATE_LISTEN: "127.0.0.1:0", ...env, ...extra.env },
      input,
    });
    this.#children.push(child);
    return child;
  }
}

/** A running `jargate serve`. */
export class Server {
  readonly process: Child;
  /** The address that it listens on, which need not be its public URL. */
  readonly url: string;

  constructor(process: Child, url: string) {
    this.process = process;
    this.url = url;
  }

  get port(): number {
    return Number(new URL(this.url).port);
  }

  api(credentials: ApiCredentials): Api {
    return new Api(this.url, credentials);
  }

  /** Asks it to drain and exit. */
  stop(): Promise<Outcome> {
    return this.process.stop();
  }

  kill(): Promise<Outcome> {
    return this.process.stop("SIGKILL");
  }
}
