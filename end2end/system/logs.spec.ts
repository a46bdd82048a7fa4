import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { ADMINISTRATOR, USER } from "../support/jargate.ts";
import { Visitor } from "../support/visitor.ts";

test("on request, every line of the log is JSON", async ({ deploy }) => {
  const { server, url } = await deploy({ env: { JARGATE_LOG_FORMAT: "json", JARGATE_LOG_LEVEL: "debug" } });
  await fetch(`${url}/healthz`);

  const lines = (await server.stop()).stderr.trim().split("\n");
  const entries = lines.map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ level: "INFO", message: "started" }));
  expect(entries).toContainEqual(expect.objectContaining({ method: "GET", path: "/healthz", status: 200 }));
});

test("no secret reaches the debug log or the database", async ({ deploy, postgres }) => {
  const database = Object.assign(new URL(await postgres.createDatabase()), { password: "database-password" });
  const flags = ["--log-level", "debug", "--database-url", database.href];
  const { jargate, server, url, api, credentials } = await deploy({ flags });
  const [administrator, visitor] = [new Visitor(), new Visitor()];
  const setup = await administrator.open(await server.process.printed(/http\S+token=\S+/));
  expect((await administrator.submit(setup, ADMINISTRATOR)).status).toBe(303);
  const client = await WebClient.register(api, { refresh_token_enabled: true });
  const mistyped = { name: USER.name, password: "a mistyped password" };
  await visitor.authorize(url + (await client.signedPath()), mistyped);
  const { code } = await visitor.authorize(url + (await client.signedPath()));
  const tokens = await client.tokens(url, code);
  await client.refresh(url, tokens.refresh_token);
  await client.redeem(url, code);

  const { stderr: log } = await server.stop();
  await jargate.run(["backup", "rows"]);
  const rows = await readFile(join(jargate.home, "rows"), "utf8");
  const secrets = [
    ...[database, ADMINISTRATOR, USER, mistyped].map(({ password }) => password),
    ...[credentials.client_secret, client.secret, code, tokens.access_token, tokens.refresh_token, tokens.id_token],
    ...[...administrator.cookies.values(), ...visitor.cookies.values(), setup.form.fields.token],
    (await readFile(join(jargate.dataDir, "master.key"), "utf8")).trim(),
  ];
  expect(log).toContain("/oauth/v1/token");
  const foundIn = (text: string): unknown[] => secrets.filter((secret) => text.includes(String(secret)));
  expect(foundIn(log), "in the log").toEqual([]);
  expect(foundIn(rows), "in the database").toEqual([]);
});

test("a forwarded address is accepted from a trusted proxy only", async ({ deploy }) => {
  const addressSeen = async (flags: string[]) => {
    const { url, api } = await deploy({ flags });
    const client = await WebClient.register(api);
    await new Visitor().open(url + client.plainPath(), { "x-forwarded-for": "198.51.100.1, 192.0.2.7" });
    const accepted = () => api.events({ event_type: "AUTHZ_REQUEST_ACCEPTED" });
    await expect.poll(accepted).toHaveLength(1);
    return (await accepted())[0]?.client_ip;
  };

  expect(await addressSeen([])).toBe("127.0.0.1");
  expect(await addressSeen(["--trusted-proxy", "127.0.0.2"])).toBe("127.0.0.1");
  expect(await addressSeen(["--trusted-proxy", "127.0.0.0/8"])).toBe("192.0.2.7");
});
