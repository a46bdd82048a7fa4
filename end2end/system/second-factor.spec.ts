import { join } from "node:path";
import { expect } from "@playwright/test";
import { Authenticator } from "../support/authenticator.ts";
import { ONE_ISSUER, test } from "../support/fixtures.ts";
import { ADMINISTRATOR, Jargate } from "../support/jargate.ts";
import { type PageResponse, Visitor } from "../support/visitor.ts";

async function enterPassword(visitor: Visitor, url: string): Promise<PageResponse> {
  return visitor.signIn(await visitor.open(`${url}/admin/sign-in`), ADMINISTRATOR);
}

async function enrol(url: string): Promise<Authenticator> {
  const visitor = new Visitor();
  await enterPassword(visitor, url);
  const post = async (path: string, fields: Record<string, string>): Promise<string> => {
    const headers = { origin: url, cookie: visitor.cookieHeader };
    return (await fetch(url + path, { method: "POST", headers, body: new URLSearchParams(fields) })).text();
  };
  const page = await post("/admin/account/second-factor", { current_password: ADMINISTRATOR.password });
  const app = new Authenticator(page.match(/id="key".*?<code>([^<]+)/)?.[1] ?? "");
  const ticket = page.match(/name="ticket" value="([^"]+)/)?.[1] ?? "";
  const done = await post("/admin/account/second-factor/enrol", { ticket, one_time_password: app.nextCode() });
  expect(done).toContain("Your recovery codes");
  return app;
}

test("a second factor survives a backup, and replicas accept a code once", async ({ own, databaseFlags }) => {
  const original = own(new Jargate({ flags: ONE_ISSUER }));
  await original.addAdministrator();
  const app = await enrol((await original.serve()).url);
  const [backup, masterKey] = [join(original.home, "backup"), join(original.dataDir, "master.key")];
  await original.run(["backup", backup]);

  const flags = [...ONE_ISSUER, ...(await databaseFlags("PostgreSQL")), "--master-key-file", masterKey];
  const restored = own(new Jargate({ flags }));
  await restored.run(["restore", backup]);
  const [a, b] = await Promise.all([restored.serve(), restored.serve()]);
  const [page, code] = [await enterPassword(new Visitor(), a.url), app.nextCode()];
  const responses = await Promise.all(
    [a, b, a, b].map(({ url }) => new Visitor().submit(page, { one_time_password: code }, url)),
  );
  expect(responses.map(({ status }) => status).sort()).toEqual([303, 400, 400, 400]);
});

test("a second factor works under a new master key", async ({ site: { jargate, url } }) => {
  await jargate.addAdministrator();
  const app = await enrol(url);

  await jargate.run(["master-key", "rotate", "new.key"]);

  const [restarted, visitor] = [await jargate.serve({ flags: ["--master-key-file", "new.key"] }), new Visitor()];
  const page = await enterPassword(visitor, restarted.url);
  expect((await visitor.submit(page, { one_time_password: app.nextCode() })).status).toBe(303);
});
