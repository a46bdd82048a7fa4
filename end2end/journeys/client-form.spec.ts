import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { ClientKey } from "../support/keys.ts";
import { firstStep } from "../support/visitor.ts";
import { test } from "./support/fixtures.ts";
import { chooseFromRowMenu, content, field, navigate, submit } from "./support/steps.ts";

const REDIRECT_URL = "https://shop.example/callback";

for (const javaScriptEnabled of [true, false]) {
  test.describe(`with scripts ${javaScriptEnabled ? "on" : "off"}`, () => {
    test.use({ javaScriptEnabled });

    test("bad keys are refused with the reason, and the form is kept", async ({ site, admin, form, keyFiles }) => {
      const good = await keyFiles.rsa();
      await form.add("Shop", "shop", REDIRECT_URL);
      await expect(admin.getByText("Key Source")).toBeVisible();
      await field(admin, "Require JAR").check();
      await form.expectSaveToFail(/key/);

      const refusals: [string, RegExp][] = [
        [(await keyFiles.rsa(1024)).publicFile, /1024 bits; 2048 to 4096/],
        [(await keyFiles.ec("secp256k1")).publicFile, /secp256k1/],
        [good.privateFile, /private key.*openssl/],
      ];
      for (const [file, cause] of refusals) {
        await form.chooseKeyFile(file);
        await form.expectSaveToFail(cause);
        await expect(field(admin, "Public key file")).toHaveAccessibleDescription(cause);
      }
      await field(admin, "Or paste a key").fill(good.privatePem);
      await form.expectSaveToFail(/private key/);
      expect(await admin.content()).not.toContain(good.privatePem.split("\n")[3]);
      expect(await site.api.clients()).toEqual([]);

      await form.chooseKeyFile(good.publicFile);
      await field(admin, "Redirect URL").fill("shop.example");
      await form.expectSaveToFail("Redirect URL");
      await expect(form.cards).toContainText(["RSA 2048"]);
      await field(admin, "Redirect URL").fill(REDIRECT_URL);
      await form.save();

      const saved = { name: "Shop", client_id: "shop", client_authentication_method: "PRIVATE_KEY_JWT" };
      expect(await site.api.clients()).toMatchObject([{ ...saved, require_jar: true }]);
      const client = new WebClient(
        "shop",
        `${site.url}/oauth`,
        REDIRECT_URL,
        await ClientKey.read("RS256", good.privatePem),
      );
      expect(await firstStep(site.url + (await client.signedPath()))).toBe("sign-in");
    });

    test("a JWKS URI shows its keys on Fetch now, and verifies", async ({ own, site, admin, form }) => {
      const key = await ClientKey.generate("ES384", "signing-1");
      const host = own(
        await JwksHost.start(key.jwk, { ...(await ClientKey.generate()).jwk, kid: "enc-1", use: "enc" }),
      );
      await form.add("Shop", "shop", REDIRECT_URL);
      await field(admin, "Require JAR").check();
      await field(admin, "Dynamic via JWKS URI").check();
      await field(admin, "JWKS URI").fill(host.url);

      host.handler = (response) => response.writeHead(302, { location: host.url }).end();
      await form.press("Fetch now");
      await expect(content(admin)).toContainText("Redirects are not followed");
      host.handler = undefined;
      await form.press("Fetch now");
      await expect(form.cards).toContainText([/EC P-384.*signing-1/]);
      await expect(content(admin)).toContainText(/Skipped keys.*enc-1/);
      await form.save();

      const client = new WebClient("shop", `${site.url}/oauth`, REDIRECT_URL, key);
      expect(await firstStep(site.url + (await client.signedPath()))).toBe("sign-in");
    });

    test("keys are added and removed one at a time", async ({ site, admin, form, keyFiles }) => {
      const client = await WebClient.register(site.api, { name: "Shop" });
      const [withOldKey, next] = [await client.signedPath(), await keyFiles.ec("P-521")];
      client.key = await ClientKey.read("ES512", next.privatePem);
      const steps = async () => [
        await firstStep(site.url + withOldKey),
        await firstStep(site.url + (await client.signedPath())),
      ];

      await form.edit("Shop");
      await form.addKeyFile(next.publicFile);
      await form.save();
      expect(await steps()).toEqual(["sign-in", "sign-in"]);

      await form.press(/^Remove EC P-256/);
      await expect(content(admin)).toContainText("Saving removes this EC P-256 key");
      await form.save();
      await expect(form.cards).toContainText(["EC P-521"]);
      expect(await steps()).toEqual(["invalid_request_object", "sign-in"]);
    });

    test("generated credentials work, and the secret is shown once", async ({ site, admin, form }) => {
      await form.add("Shop", "", REDIRECT_URL);
      await field(admin, "Authentication method").selectOption("Client secret");
      await field(admin, "Client credentials").check();
      await form.press("Generate client ID");
      await form.press("Generate client secret");
      const client_id = await field(admin, "Client ID").inputValue();
      await form.save();

      const client_secret = await admin.locator("#secret").innerText();
      const body = new URLSearchParams({ grant_type: "client_credentials", client_id, client_secret });
      expect((await fetch(`${site.url}/oauth/v1/token`, { method: "POST", body })).status).toBe(200);
      await form.edit("Shop");
      expect(await admin.content()).not.toContain(client_secret);
    });
  });
}

test("JWT Signing Configuration opens with Require JAR, which needs Authorization code", async ({ admin, form }) => {
  await form.add("Shop", "shop", REDIRECT_URL);
  await field(admin, "Authentication method").selectOption("Client secret");
  await expect(admin.getByText("Key Source")).toBeHidden();

  await field(admin, "Authorization code").uncheck();
  await expect(field(admin, "Require JAR")).toBeDisabled();
  await expect(admin.getByText("Unavailable without the Authorization code")).toBeVisible();

  await field(admin, "Authorization code").check();
  await field(admin, "Require JAR").check();
  await expect(admin.getByText("Key Source")).toBeVisible();
});

test("a stale form overwrites nothing and keeps its input", async ({ site: { api }, admin, form }) => {
  const client = await WebClient.register(api, { name: "Shop" });
  await form.edit("Shop");
  await api.updateClient(client.id, { require_jar: true });

  await field(admin, "Name").fill("Renamed");
  await form.expectSaveToFail(/changed/);

  await expect(field(admin, "Name")).toHaveValue("Renamed");
  expect(await api.clients()).toMatchObject([{ name: "Shop", require_jar: true }]);
});

test("deleting a client names what is lost first", async ({ site: { api }, admin }) => {
  await WebClient.register(api, { name: "Shop" });
  await navigate(admin, "Web Clients");
  await chooseFromRowMenu(admin, "Shop", "Delete");
  await expect(content(admin)).toContainText("Its grants end");
  expect(await api.clients()).toHaveLength(1);

  await submit(admin, "Delete Web client");
  expect(await api.clients()).toEqual([]);
});
