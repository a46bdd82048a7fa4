import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "./support/fixtures.ts";
import { button, content, detail, field, follow, link, navigate, row } from "./support/steps.ts";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the Integration tab is copied and downloaded as it is shown", async ({ site, admin }) => {
  const client = await WebClient.register(site.api, { name: "Shop", client_id: "shop" });
  await navigate(admin, "Web Clients", "Shop", "Integration");
  await expect(detail(admin, "Issuer")).toHaveText(client.issuer);
  const copy = async (what: string): Promise<string> => {
    await button(admin, `Copy ${what}`).click();
    return admin.evaluate(() => navigator.clipboard.readText());
  };
  const snippet = await admin.locator("#openid-client code").innerText();
  expect(await copy("the openid-client snippet")).toBe(snippet);

  const [download] = await Promise.all([admin.waitForEvent("download"), link(admin, "Download").click()]);
  const file = await readFile(await download.path(), "utf8");
  expect(download.suggestedFilename()).toBe("integration-shop.md");
  expect(file).toContain(snippet);
  expect(await copy("everything")).toBe(file);
});

test("the Integration tab follows the client's settings", async ({ site, admin, form }) => {
  await WebClient.register(site.api, { name: "Shop" });
  await navigate(admin, "Web Clients", "Shop", "Integration");
  await expect(row(admin, "jti")).toBeHidden();

  await form.edit("Shop");
  await field(admin, "Require JAR").check();
  await admin.getByText("Advanced JAR settings").click();
  await field(admin, "Strict mode").check();
  await form.save();
  await follow(link(content(admin), "Integration"));
  await expect(row(admin, "jti")).toContainText("only once");
  await expect(content(admin)).toContainText("lack claims that this client needs: nbf, exp, jti");
});
