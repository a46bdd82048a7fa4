import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { importJWK, jwtVerify } from "jose";
import { WebClient } from "../support/client.ts";
import { ClientKey } from "../support/keys.ts";
import { test } from "./support/fixtures.ts";
import {
  content,
  detail,
  expectRefusal,
  field,
  follow,
  link,
  navigate,
  reloadUntil,
  row,
  signInAndAllow,
  submit,
} from "./support/steps.ts";

test("from plain traffic to Require JAR, with evidence", async ({ site, admin, form, user, application, keyFiles }) => {
  const { url, api } = site;
  const registration = { name: "Partner", redirect_url: application.redirectUrl };
  const client = await WebClient.register(api, registration, await ClientKey.generate("ES256", "last-year"));
  const pair = await keyFiles.rsa();
  client.key = await ClientKey.read("RS256", pair.privatePem);
  const request = await client.requestObject({ state: "the signed one" });
  const signedUrl = url + client.pathFor(request);

  await test.step("the partner sends plain requests", async () => {
    await user.goto(url + client.plainPath());
    await signInAndAllow(user);
    await user.goto(url + client.plainPath());
    for (const _ of [1, 2]) expect((await application.arrival()).parameters).toHaveProperty("code");
    await form.edit("Partner");
    await reloadUntil(admin, "2 plain requests");
  });

  await test.step("the inspector explains a refused object from its reference", async () => {
    await expectRefusal(user, signedUrl, "invalid_request_object", /key|kid/);
    await expect.poll(() => api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(1);
    await navigate(admin, "Activity");
    await submit(admin, "Find", { Reference: await detail(user, "Reference").innerText() });
    await follow(link(admin, "Open in the inspector"));
    await expect(content(admin)).toContainText("This request is refused");
    await expect(admin.locator("#check-key")).toContainText(/Failed.*last-year/);
    await expect(admin.locator("#check-audience")).toContainText("Passed");
  });

  await test.step("with the right key it is accepted", async () => {
    await form.edit("Partner");
    await form.addKeyFile(pair.publicFile);
    await form.save();
    await navigate(admin, "Request Inspector");
    await submit(admin, "Inspect", { "Authorization URL or request object": `${signedUrl}&login_hint=outside` });
    await expect(content(admin)).toContainText("This request is accepted");
    await expect(content(admin)).toContainText(/Ignored query parameters.*login_hint/);
    await user.goto(signedUrl);
    expect((await application.arrival()).parameters).toMatchObject({
      state: "the signed one",
      code: expect.any(String),
    });
  });

  await test.step("Require JAR asks for confirmation, and then holds", async () => {
    await form.edit("Partner");
    await field(admin, "Require JAR").check();
    await form.expectSaveToFail("still sends plain requests");
    expect(await api.clients()).toMatchObject([{ require_jar: false }]);
    await field(admin, "Refuse plain requests anyway").check();
    await form.save();
    await user.goto(url + client.plainPath());
    expect((await application.arrival()).parameters.error).toBe("invalid_request");

    await navigate(admin, "Activity", "Web client changed");
    await expect(detail(admin, "By")).toHaveText("root");
    await expect(row(admin, "Require JAR").getByRole("cell")).toHaveText(["Require JAR", "No", "Yes"]);
  });

  await test.step("the key is replaced", async () => {
    await form.edit("Partner");
    await form.press(/^Remove RSA 2048/);
    await expect(content(admin)).toContainText("It last verified a request");
    await form.addKeyFile((await keyFiles.rsa()).publicFile);
    await form.save();
    await expectRefusal(user, signedUrl, "invalid_request_object", /signature/);
  });

  await test.step("the grant still verifies, in the console and with jose", async () => {
    await navigate(admin, "Activity", "Grant created");
    await submit(admin, "Verify again");
    await expect(content(admin)).toContainText("Verified again");

    const [download] = await Promise.all([admin.waitForEvent("download"), link(admin, "Download evidence").click()]);
    const { signed_object, public_key, checked_at } = JSON.parse(await readFile(await download.path(), "utf8"));
    const expected = { currentDate: new Date(checked_at), issuer: client.id, audience: client.issuer };
    const { payload } = await jwtVerify(signed_object, await importJWK(public_key, "RS256"), expected);
    expect(signed_object).toBe(request);
    expect(payload.state).toBe("the signed one");
  });
});

test("the activity log is filtered and exported", async ({ site: { url, api }, admin, user }) => {
  const [wanted, other] = [await WebClient.register(api), await WebClient.register(api)];
  for (const path of [wanted.pathFor("first"), wanted.plainPath(), other.pathFor("second")])
    await user.goto(url + path);
  await expect.poll(() => api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(2);

  await navigate(admin, "Activity");
  await field(admin, "Event type").selectOption("Request refused");
  await submit(admin, "Filter", { "Client ID": wanted.id });
  await expect(admin.locator("a.row-link")).toHaveText(["Request refused"]);

  const [download] = await Promise.all([admin.waitForEvent("download"), link(admin, "Export JSON Lines").click()]);
  const lines = (await readFile(await download.path(), "utf8")).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ client_id: wanted.id, request_object: "first" }]);
});
