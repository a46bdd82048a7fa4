import { randomBytes } from "node:crypto";
import { readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { test as base } from "../support/fixtures.ts";
import { type Account, ADMINISTRATOR, Jargate, USER } from "../support/jargate.ts";
import { Visitor } from "../support/visitor.ts";

const test = base.extend<{ jargate: Jargate }>({ jargate: ({ own }, use) => use(own(new Jargate())) });

async function signInToConsole(url: string, account: Account, visitor = new Visitor()): Promise<number> {
  return (await visitor.signIn(await visitor.open(`${url}/admin/sign-in`), account)).status;
}

for (const when of ["before the first start", "beside a running server"]) {
  test(`every command works ${when}`, async ({ jargate }) => {
    const running = when === "beside a running server" ? await jargate.serve() : undefined;
    await jargate.addAdministrator({ ...ADMINISTRATOR, password: "soon to be forgotten" });
    await jargate.run(["admin", "reset", ADMINISTRATOR.name, "--password-stdin"], `${ADMINISTRATOR.password}\n`);
    await jargate.addUser();
    const credentials = await jargate.addApiClient();
    expect(await jargate.run(["backup", "backup.jsonl"])).toMatch(/^wrote \d+ rows/);

    const server = running ?? (await jargate.serve());
    const client = await WebClient.register(server.api(credentials));
    expect((await new Visitor().authorize(server.url + client.plainPath())).step).toBe("code");
    expect(await signInToConsole(server.url, ADMINISTRATOR)).toBe(303);
    expect(await signInToConsole(server.url, USER)).toBe(400);
  });
}

test("commands that come first together share one database and master key", async ({ jargate }) => {
  const all = await Promise.all(["a", "b", "c", "d"].map((name) => jargate.addApiClient(name)));
  const server = await jargate.serve();
  for (const credentials of all) expect(await server.api(credentials).clients()).toEqual([]);
});

test("every start prints a new setup link until there is an administrator", async ({ jargate }) => {
  const printedByAStart = async () => (await (await jargate.serve()).stop()).stdout;
  const tokens = [await printedByAStart(), await printedByAStart()].map((text) => text.match(/token=(\S+)/)?.[1]);
  expect(new Set(tokens.filter(Boolean)).size).toBe(2);

  await jargate.addAdministrator();
  expect(await printedByAStart()).not.toContain("token=");
});

test("admin reset ends the old password, its sessions and the throttling", async ({ jargate }) => {
  await jargate.addAdministrator();
  const { url } = await jargate.serve();
  const signedIn = new Visitor();
  await signInToConsole(url, ADMINISTRATOR, signedIn);
  expect((await signedIn.open(`${url}/admin/clients`)).status).toBe(200);
  const renewed = { ...ADMINISTRATOR, password: "a new long password" };
  for (let attempt = 0; attempt < 5; attempt++) await signInToConsole(url, renewed);
  expect(await signInToConsole(url, ADMINISTRATOR)).toBe(429);

  await jargate.run(["admin", "reset", renewed.name, "--password-stdin"], renewed.password);

  expect((await signedIn.open(`${url}/admin/clients`)).headers.get("location")).toContain("/admin/sign-in");
  expect(await signInToConsole(url, ADMINISTRATOR)).toBe(400);
  expect(await signInToConsole(url, renewed)).toBe(303);
});

test("an API client that is added as an operator can only read", async ({ jargate }) => {
  const credentials = JSON.parse(await jargate.run(["api-client", "add", "monitor", "--role", "operator"]));
  const api = (await jargate.serve()).api(credentials);
  expect((await api.send("GET", WEB_CLIENTS)).status).toBe(200);
  expect((await api.send("POST", WEB_CLIENTS, {})).status).toBe(403);
});

test("a command that fails says why", async ({ site: { jargate, server } }) => {
  const refusals: [string, string, RegExp][] = [
    [`user add ${USER.name} --password-stdin`, USER.password, /already|taken|exists/],
    ["user add bob --password-stdin", "short", /8 to 1024 characters/],
    ["user add bob", "", /--password-stdin/],
    ["admin reset nobody --password-stdin", USER.password, /no such/],
    ["restore missing.jsonl", "", /cannot read missing.jsonl/],
    [`serve --listen 127.0.0.1:${server.port}`, "", /cannot listen on/],
    ["serve --database-url mysql://127.0.0.1/jargate", "", /must start with postgres/],
    ["serve --jwks-ca-file missing.pem", "", /missing.pem/],
    ["serve --trusted-proxy nonsense", "", /expected an address or a range/],
  ];
  for (const [command, input, cause] of refusals) {
    const { status, stdout, stderr } = await jargate.attempt(command.split(" "), input);
    expect(status, command).not.toBe(0);
    expect(stdout, command).toBe("");
    expect(stderr, command).toMatch(cause);
  }
});

test("the data directory is for its owner alone, whatever the umask", async ({ deploy }) => {
  const { dataDir } = (await deploy({ prefix: ["sh", "-c", 'umask 000 && exec "$@"', "sh"] })).jargate;
  const files = await readdir(dataDir);
  expect(files).toEqual(expect.arrayContaining(["jargate.db", "jargate.db-wal", "master.key"]));
  for (const name of [".", ...files]) expect((await stat(join(dataDir, name))).mode & 0o077, name).toBe(0);
});

test("a wrong, damaged or missing master key stops the start and changes nothing", async ({ jargate }) => {
  const credentials = await jargate.addApiClient();
  const file = join(jargate.dataDir, "master.key");
  const right = await readFile(file);

  await writeFile(file, randomBytes(32).toString("base64"));
  expect(await jargate.fail(["serve"])).toMatch(/not the one that this database/);
  await writeFile(file, "not a key");
  expect(await jargate.fail(["serve"])).toMatch(/is no master key file/);
  await rm(file);
  expect(await jargate.fail(["serve"])).toMatch(/there is none at/);

  await writeFile(file, right);
  expect((await (await jargate.serve()).api(credentials).publishedKeys()).keys).toHaveLength(6);
});
