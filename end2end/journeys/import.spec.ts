import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { SCOPES } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ClientKey } from "../support/keys.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { content, field, link, navigate, submit } from "./support/steps.ts";

const FILE = "Choose a YAML or JSON file";
const TEXT = "Or paste it";

test("a client is exported, edited and imported after a look at the changes", async ({ site, admin }) => {
  const client = await WebClient.register(site.api, { name: "Shop" });
  await fetch(
    `${site.url}/oauth/v1/authorize?response_type=code&client_id=${client.id}&redirect_uri=${client.redirectUrl}`,
  );
  await navigate(admin, "Web Clients", "Shop");
  const [download] = await Promise.all([admin.waitForEvent("download"), link(admin, "Export").click()]);
  const exported = await readFile(await download.path(), "utf8");
  expect(exported).not.toContain(client.secret);

  await navigate(admin, "Import");
  await audit(admin);
  const edited = exported.replace("name: Shop", `name: ${JSON.stringify(MARKUP)}\n    require_jar: true`);
  const buffer = Buffer.from(`\ufeff${edited.replaceAll("\n", "\r\n")}`, "utf16le");
  await field(admin, FILE).setInputFiles({ name: "jargate.yaml", mimeType: "application/yaml", buffer });
  await submit(admin, "Show the changes");
  await expect(content(admin)).toContainText("~ require_jar: false -> true");
  await expect(content(admin)).toContainText("Require JAR would have refused 1 of its requests");
  await audit(admin);
  expect((await site.api.clients())[0]?.require_jar).toBe(false);

  await submit(admin, "Apply the changes");
  await expect(content(admin)).toContainText("The file was applied: 0 created, 1 updated");
  expect((await site.api.clients())[0]).toMatchObject({ name: MARKUP, require_jar: true });
});

test("a refused file keeps its text, and names each line", async ({ admin }) => {
  const text = "scopes:\n  - scope_id: two words\n  - scope: x\n";
  await navigate(admin, "Import");
  await submit(admin, "Show the changes", { [TEXT]: text });
  await expect(admin.getByRole("alert")).toContainText("line 2: scopes[0].scope_id");
  await expect(admin.getByRole("alert")).toContainText("line 3: scopes[1].scope: There is no such field");
  await expect(field(admin, TEXT)).toHaveValue(text);
  await audit(admin);
});

test("only the changes that were shown are applied", async ({ site, admin }) => {
  await navigate(admin, "Import");
  await field(admin, "Delete what the file leaves out").check();
  await submit(admin, "Show the changes", { [TEXT]: "scopes: [{scope_id: orders}]" });
  await site.api.call("POST", SCOPES, { scope_id: "invoices" });
  await submit(admin, "Apply the changes");
  await expect(content(admin)).toContainText("so nothing was applied");
  await expect(content(admin)).toContainText("- delete scope invoices");
  expect((await site.api.send("GET", `${SCOPES}/orders`)).status).toBe(404);
});

test("a duplicate has the settings and keys of its original, and an id and secret of its own", async ({
  site,
  admin,
}) => {
  await WebClient.register(site.api, { name: "Shop", require_jar: true, jar_strict: true });
  await navigate(admin, "Web Clients", "Shop", "Duplicate");
  await expect(field(admin, "Client ID")).toHaveValue("");
  await submit(admin, "Save", { "Client ID": "~copy", "Client secret": "the secret of the copy" });
  const clients = await site.api.clients();
  const original = clients.find(({ name }) => name === "Shop");
  expect(clients).toContainEqual({ ...original, name: "Copy of Shop", client_id: "~copy" });
});

test("saving a client's form as it is changes no field", async ({ site, admin }) => {
  const unusual = JSON.parse(
    await readFile(new URL("../../server/tests/unusual_client.json", import.meta.url), "utf8"),
  );
  // Saving would fetch the JWKS URI.
  const client = { ...unusual, jwks_uri: null, public_jwk: (await ClientKey.generate()).jwk };
  const provider = { id: "staff", name: "Staff", issuer_uri: "https://login.example", client_id: "jargate" };
  await site.api.call("POST", "/api/v1/configuration/apply", {
    web_clients: [client],
    scopes: [{ scope_id: "orders" }],
    idps: [{ ...provider, client_secret: "a secret of the provider" }],
    token_encryption: { enabled: true },
  });
  const before = await site.api.clients();
  await navigate(admin, "Web Clients", "The Shop");
  await submit(admin, "Save");
  await expect(content(admin)).toContainText("The Shop was saved");
  expect(await site.api.clients()).toEqual(before);
});
