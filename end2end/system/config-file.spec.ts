import { copyFile, mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { exportSPKI, importJWK } from "jose";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";
import { BINARY, Jargate } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { run } from "../support/process.ts";
import { Visitor } from "../support/visitor.ts";

const EXAMPLE = join(import.meta.dirname, "../../docs/jargate.yaml");
const SECRET = "a secret of the intranet";

function publicClient(id: string, more = ""): string {
  return `- {name: App, client_id: ${id}, client_authentication_method: PUBLIC, redirect_url: "https://a.example/"${more}}\n`;
}

test("the manual's example applies, with its key file and its variable", async ({ own }) => {
  const jargate = own(new Jargate({ env: { INTRANET_SECRET: SECRET } }));
  const directory = join(jargate.home, "configuration");
  await mkdir(directory);
  await copyFile(EXAMPLE, join(directory, "jargate.yaml"));
  const key = await importJWK((await ClientKey.generate()).jwk, "ES256");
  await writeFile(join(directory, "partner.pem"), await exportSPKI(key as CryptoKey));

  const output = await jargate.run(["config", "apply", "configuration/jargate.yaml"]);
  expect(output).toContain("Applied: 4 created, 1 updated, 0 deleted, 1 unchanged.");
  expect(output).toContain("+ client_secret: (secret)");
  expect(output).not.toContain(SECRET);
  for (const format of ["yaml", "json"]) {
    const exported = await jargate.run(["config", "export", "--format", format]);
    expect(await jargate.run(["config", "apply", "-", "--prune"], exported)).toMatch(/^No changes/);
  }
});

test("a dry run prints the diff and the requests that it would have refused", async ({ site }) => {
  const client = await WebClient.register(site.api);
  await fetch(
    `${site.url}/oauth/v1/authorize?response_type=code&client_id=${client.id}&redirect_uri=${client.redirectUrl}`,
  );
  await expect.poll(() => site.api.countEvents({ event_type: "AUTHZ_REQUEST_ACCEPTED" })).toBe(1);
  const file = JSON.parse(await site.jargate.run(["config", "export", "--format", "json"]));
  Object.assign(file.web_clients[0], { require_jar: true, additional_redirect_urls: ["https://a.example/"] });

  const lines = [
    `~ update web_client ${client.id}`,
    "    ~ additional_redirect_urls:",
    '        + "https://a.example/"',
    "    ~ require_jar: false -> true",
    "",
    `warning: Client '${client.id}': Require JAR would have refused 1 of its requests in the last 7 days`,
    "Dry run: 0 to create, 1 to update, 0 to delete, 0 unchanged. Nothing was changed.\n",
  ];
  const input = JSON.stringify({ web_clients: file.web_clients });
  expect(await site.jargate.run(["config", "apply", "-", "--dry-run"], input)).toBe(lines.join("\n"));
  expect((await site.api.clients())[0]?.require_jar).toBe(false);
});

test("every error has its line", async ({ site: { jargate, api } }) => {
  const text = `web_clients:
  - name: Shop
    client_id: 42
    client_secret: { env: NOT_SET }
    redirect_url: https://shop.example/
  - name: Portal
    client_id: portal
    client_authentication_method: PUBLIC
    public_jwk: { file: missing.pem }
`;
  await writeFile(join(jargate.home, "bad.yaml"), text);
  const { status, stderr } = await jargate.attempt(["config", "apply", "bad.yaml"]);
  expect(status).toBe(1);
  expect(stderr.trim().split("\n")).toEqual([
    "error: bad.yaml was refused, and nothing was changed",
    expect.stringMatching(/^bad.yaml:3: web_clients\[0\].client_id: .*put it in quotes$/),
    "bad.yaml:4: web_clients[0].client_secret: The variable 'NOT_SET' is not set",
    expect.stringMatching(/^bad.yaml:6: web_clients\[1\].redirect_url: .*'portal'/),
    expect.stringMatching(/^bad.yaml:9: web_clients\[1\].public_jwk: Cannot read missing.pem/),
  ]);
  expect(await api.clients()).toEqual([]);
});

test("an export and a dry run refuse a directory without data", async ({ own }) => {
  const jargate = own(new Jargate());
  for (const command of [["export"], ["apply", "-", "--dry-run"]]) {
    expect((await jargate.attempt(["config", ...command], "scopes: []")).stderr).toContain("jargate-data");
  }
  await expect(readFile(join(jargate.dataDir, "jargate.db"))).rejects.toThrow("ENOENT");
});

for (const database of DATABASES) {
  test(`an export with its secrets signs the same clients in on an empty ${database}`, async ({
    deploy,
    databaseFlags,
  }) => {
    const source = await deploy({ flags: ONE_ISSUER });
    const client = await WebClient.register(source.api, { require_jar: true });
    const file = JSON.parse(await source.jargate.run(["config", "export", "--format", "json"]));
    file.web_clients[0].client_secret = client.secret;

    const { jargate, url } = await deploy({ flags: [...ONE_ISSUER, ...(await databaseFlags(database))] });
    await jargate.run(["config", "apply", "-"], JSON.stringify(file));
    const { code } = await new Visitor().authorize(url + (await client.signedPath()));
    expect((await client.tokens(url, code)).id_token).toBeTruthy();
  });

  test(`users sign in while many clients are applied to ${database}`, async ({ deploy, databaseFlags }) => {
    const { jargate, url, api } = await deploy({ flags: await databaseFlags(database) });
    const [client, visitor] = [await WebClient.register(api), new Visitor()];
    const entries = Array.from({ length: 600 }, (_, index) =>
      publicClient(`app-${index}`, ", default_scopes: [openid]"),
    );
    let applied = false;
    const applying = jargate.run(["config", "apply", "-"], `web_clients:\n${entries.join("")}`).finally(() => {
      applied = true;
    });
    while (!applied) await client.tokens(url, (await visitor.authorize(url + (await client.signedPath()))).code);
    await applying;
    expect(await api.countEvents({ event_type: "ADMIN_CLIENT_CREATED" })).toBe(601);
    expect(await jargate.run(["config", "apply", "-", "--prune"], "web_clients: []")).toContain("601 deleted");
  });
}

test("the schema describes the file's keys, and every reference in it resolves", async ({ own }) => {
  const text = await own(new Jargate()).run(["config", "schema"]);
  const schema = JSON.parse(text);
  expect(schema.properties.web_clients.items.properties.require_jar.type).toBe("boolean");
  const references = [...text.matchAll(/"\$ref": "(.*?)"/g)].map(([, target]) => target?.replace("#/$defs/", ""));
  expect(Object.keys(schema.$defs)).toEqual(expect.arrayContaining(references));
  expect(references).toContain("GrantType");
});

test("bash completes a command", async () => {
  const script = `source <("$0" completions bash); COMP_WORDS=(jargate config ex); COMP_CWORD=2; _jargate jargate ex config; echo $COMPREPLY`;
  expect((await run(["bash", "-c", script, BINARY])).trim()).toBe("export");
});
