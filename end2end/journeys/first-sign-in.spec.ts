import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { decodeJwt } from "jose";
import { ADMINISTRATOR, Jargate, USER } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { Child } from "../support/process.ts";
import { ClientForm } from "./support/client-form.ts";
import { test } from "./support/fixtures.ts";
import {
  content,
  expectRefusal,
  field,
  follow,
  heading,
  link,
  navigate,
  row,
  signIn,
  submit,
} from "./support/steps.ts";

const EXAMPLE = join(import.meta.dirname, "../example/main.ts");

test("from the first start to a signed sign-in with the example client", async ({ own, page, user, keyFiles }) => {
  const server = await own(new Jargate()).serve();
  const form = new ClientForm(page);
  // The example keeps the key that it finds, so here it signs with one from openssl.
  const pair = await keyFiles.ec();
  const keys = join(pair.privateFile, "..");
  const example = new Child([process.execPath, EXAMPLE, `${server.url}/oauth`, "--port", "0", "--keys", keys]);
  own({ dispose: () => example.stop() });
  const home = await example.printed(/Then open (\S+)/);
  const told = (label: string) => example.printed(new RegExp(`^ +${label}  +(.+)`, "m"));
  const [clientId, redirectUrl] = [await told("Client ID"), await told("Redirect URL")];

  await test.step("the printed link creates the first administrator, once", async () => {
    const setupLink = await server.process.printed(/http\S+token=\S+/);
    await page.goto(setupLink);
    await submit(page, "Create administrator", { Username: ADMINISTRATOR.name, Password: ADMINISTRATOR.password });
    await expect(content(page)).toContainText("Get to a first signed sign-in");
    await user.goto(setupLink);
    await expect(heading(user)).toHaveText("This setup link no longer works");
  });

  await test.step("the administrator enters what the example says", async () => {
    await form.add(await told("Name"), clientId, redirectUrl);
    await field(page, "Authentication method").selectOption(await told("Authentication method"));
    await field(page, await told("Grant types")).check();
    await field(page, "Require JAR").check();
    await field(page, await told("Key Source")).check();
    await form.addKeyFile(await told("Public key file"));
    await form.save();
    await navigate(page, "Web Clients");
    await expect(row(page, clientId)).toContainText(/Required.*Plain public key/);
    await navigate(page, "Users", "Add user");
    await submit(page, "Add user", { Username: USER.name, "Email address": "a@example.com", Password: USER.password });
  });

  const authorization = user.waitForRequest(/\/authorize\?/);
  await test.step("openid-client signs the user in", async () => {
    await user.goto(home);
    await follow(link(user, "Sign in"));
    await signIn(user);
    await expect(content(user)).toContainText("Example asks for");
    await submit(user, "Allow");
    await expect(heading(user)).toHaveText("Signed in");
    const [idToken, userinfo] = (await user.locator("pre").allInnerTexts()).map((json) => JSON.parse(json));
    expect(idToken).toMatchObject({ iss: `${server.url}/oauth`, aud: clientId });
    expect(userinfo).toMatchObject({ sub: idToken.sub, email: "a@example.com", preferred_username: USER.name });
  });

  const request = new URL((await authorization).url()).searchParams.get("request") ?? "";
  const at = (query: Record<string, string>) =>
    `${server.url}/oauth/v1/authorize?${new URLSearchParams({ client_id: clientId, ...query })}`;
  const plain = at({ response_type: "code", redirect_uri: redirectUrl, scope: "openid", prompt: "login" });

  await test.step("plain, altered, expired and foreign requests are refused", async () => {
    await user.goto(plain);
    expect(new URL(user.url()).searchParams.get("error")).toBe("invalid_request");

    const claims = decodeJwt(request);
    const altered = Buffer.from(JSON.stringify({ ...claims, scope: "openid" })).toString("base64url");
    const key = await ClientKey.read("ES256", pair.privatePem);
    const foreign = await ClientKey.read("ES256", (await keyFiles.ec()).privatePem);
    const refusals: [string, RegExp][] = [
      [request.replace(/\..*\./, `.${altered}.`), /signature/],
      [await key.sign({ ...claims, exp: Math.floor(Date.now() / 1000) - 1 }), /expired/],
      [await foreign.sign(claims), /signature/],
    ];
    for (const [request, why] of refusals) await expectRefusal(user, at({ request }), "invalid_request_object", why);
  });

  await test.step("unticking Require JAR lets plain requests through at once", async () => {
    await form.edit("Example");
    await field(page, "Require JAR").uncheck();
    await form.save();
    await user.goto(plain);
    await expect(heading(user)).toHaveText("Sign in");
  });
});

test("the example makes a key pair on its first run and keeps it", async ({ keyFiles }) => {
  const publicKeyOfARun = async () => {
    const example = new Child([process.execPath, EXAMPLE, "--port", "0", "--keys", join(keyFiles.directory, "new")]);
    const file = await example.printed(/Public key file +(.+)/);
    expect((await example.stop()).stdout).toContain("http://127.0.0.1:8080/admin");
    return readFile(file, "utf8");
  };
  const first = await publicKeyOfARun();
  expect(first).toContain("BEGIN PUBLIC KEY");
  expect(await publicKeyOfARun()).toBe(first);
});
