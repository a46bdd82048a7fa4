import { expect } from "@playwright/test";
import { ADMINISTRATOR } from "../support/jargate.ts";
import { test } from "../support/nginx.ts";
import { Visitor } from "../support/visitor.ts";

const TOKEN = /token=(\S+)/;

test("the documented nginx site logs no setup token while Jargate is down", async ({ secureSite }) => {
  const { origin, server, nginx } = secureSite;
  const token = await server.process.printed(TOKEN);
  const link = `${origin}/admin/setup?token=${token}`;
  const page = await new Visitor().open(link);
  expect(page.form.fields.token).toBe(token);
  await server.stop();

  expect((await fetch(link)).status).toBe(502);
  // A request that the page causes, with the Referer that its policy lets a browser send.
  const referer = page.headers.get("referrer-policy") === "strict-origin" ? origin : link;
  expect((await fetch(`${origin}/favicon.ico`, { headers: { referer } })).status).toBe(502);

  await nginx.printed(/favicon\.ico.*referrer.*\n/);
  expect(nginx.stderr).not.toContain(token);
});

test("behind a proxy, the first administrator needs no token in a URL", async ({ secureSite: { server } }) => {
  const address = await server.process.printed(/open (\S+) and paste/);
  const token = await server.process.printed(TOKEN);
  const visitor = new Visitor();

  const created = await visitor.submit(await visitor.open(address), { token, ...ADMINISTRATOR });

  expect(created.status).toBe(303);
});
