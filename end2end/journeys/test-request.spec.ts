import { expect, type Page } from "@playwright/test";
import { decodeJwt } from "jose";
import { TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ClientKey } from "../support/keys.ts";
import { firstStep } from "../support/visitor.ts";
import { test } from "./support/fixtures.ts";
import { button, content, field, navigate, signInAndAllow } from "./support/steps.ts";

async function signAndSend(admin: Page): Promise<Page> {
  const [tab] = await Promise.all([admin.context().waitForEvent("page"), button(admin, "Sign and send").click()]);
  await tab.waitForURL(/\/authorize\?/);
  return tab;
}

test("a key that is made in the browser works only while it is trusted", async ({ site, admin, application }) => {
  await WebClient.register(site.api, { name: "Shop", redirect_url: application.redirectUrl, require_jar: true });
  await navigate(admin, "Web Clients", "Shop", "Send a test request");

  await button(admin, "Make a key pair").click();
  await expect(content(admin)).toContainText("The key is ready");
  await expect(button(admin, "Sign and send")).toBeDisabled();
  await admin.getByRole("button", { name: "Trust this key" }).click();
  const tab = await signAndSend(admin);
  const sent = tab.url();
  await signInAndAllow(tab);
  expect((await application.arrival()).parameters).toHaveProperty("code");

  await admin.reload();
  await admin.getByRole("button", { name: "Actions for" }).click();
  await button(admin, "Stop trusting").click();
  await expect(admin.getByRole("status")).toContainText("no longer trusted");
  expect(await firstStep(sent)).toBe("invalid_request_object");
});

test("a private key signs for the strictest client, and stays in the browser", async ({
  site,
  admin,
  application,
  keyFiles,
}) => {
  const pair = await keyFiles.rsa();
  await site.api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true, required: true });
  const registration = { name: "Shop", redirect_url: application.redirectUrl, require_jar: true, jar_strict: true };
  await WebClient.register(site.api, registration, await ClientKey.read("RS256", pair.privatePem));
  await navigate(admin, "Web Clients", "Shop", "Send a test request");
  await expect(field(admin, "Or use a private key file")).toBeEnabled();
  const sent: string[][] = [];
  admin.on("request", (request) => {
    if (request.resourceType() === "fetch") sent.push(Object.keys(request.postDataJSON() ?? {}));
  });

  await field(admin, "Or use a private key file").setInputFiles(pair.privateFile);
  await signInAndAllow(await signAndSend(admin));

  expect((await application.arrival()).parameters).toHaveProperty("code");
  expect(sent).toEqual([["client_id", "redirect_uri", "scope"]]);
});

test("a PS256 request is pushed for a client with the Message Signing profile", async ({
  site,
  admin,
  application,
}) => {
  await WebClient.register(site.api, {
    name: "Bank",
    redirect_url: application.redirectUrl,
    client_secret: undefined,
    client_authentication_method: "PRIVATE_KEY_JWT",
    security_profile: "FAPI2_MESSAGE_SIGNING",
  });
  await navigate(admin, "Web Clients", "Bank", "Send a test request");
  await expect(content(admin)).toContainText("the console pushes the request");
  await expect(field(admin, "Algorithm").getByRole("option")).toHaveText(["ES256", "PS256"]);

  await field(admin, "Algorithm").selectOption("PS256");
  await button(admin, "Make a key pair").click();
  await expect(content(admin)).toContainText("signs with PS256");
  await admin.getByRole("button", { name: "Trust this key" }).click();
  const tab = await signAndSend(admin);
  expect(tab.url()).toContain("request_uri=urn");
  await signInAndAllow(tab);
  expect(decodeJwt((await application.arrival()).parameters.response ?? "")).toHaveProperty("code");
});
