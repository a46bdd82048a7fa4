import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { ClientKey } from "../support/keys.ts";
import { test } from "./support/fixtures.ts";
import { button, content, detail, field, navigate, withoutPageLoad } from "./support/steps.ts";

test.describe("before saving, and without a page load", () => {
  test.beforeEach(({ form }) => form.add("Shop", "shop", "https://shop.example/callback"));

  test("a key gets its card when it is chosen, pasted or dropped", async ({ site, admin, form, keyFiles }) => {
    const [chosen, pasted, dropped] = [await keyFiles.rsa(), await keyFiles.ec("P-384"), await keyFiles.ec()];

    await withoutPageLoad(admin, async () => {
      await form.addKeyFile(await keyFiles.certificate(chosen, "Shop signing"));
      await field(admin, "Or paste a key").fill(await keyFiles.openSsh(pasted));
      await expect(form.cards).toHaveCount(2);
      const dataTransfer = await admin.evaluateHandle((pem) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([pem], "public.pem"));
        return transfer;
      }, dropped.publicPem);
      await admin.getByText("Or drop a file here").dispatchEvent("drop", { dataTransfer });
      await expect(form.cards).toContainText([/RSA 2048.*RS256.*Shop signing/, /EC P-384.*ES384/, /EC P-256.*ES256/]);
    });

    const thumbprint = (await ClientKey.read("RS256", chosen.privatePem)).jwk.kid;
    await expect(detail(form.cards.first(), "Thumbprint")).toHaveText(String(thumbprint));
    expect(await site.api.clients()).toEqual([]);
    await form.save();
    await expect(form.cards).toHaveCount(3);
  });

  test("a weak key is refused", async ({ admin, form, keyFiles }) => {
    await form.chooseKeyFile((await keyFiles.rsa(1024)).publicFile);
    await expect(field(admin, "Public key file")).toHaveAccessibleDescription(/1024 bits/);
    await expect(form.cards).toHaveCount(0);
  });

  test("Fetch now shows the keys of a JWKS URI", async ({ own, admin, form }) => {
    const host = own(await JwksHost.start((await ClientKey.generate("RS256", "key-1")).jwk));
    await field(admin, "Dynamic via JWKS URI").check();
    await field(admin, "JWKS URI").fill(host.url);
    await withoutPageLoad(admin, async () => {
      await form.press("Fetch now");
      await expect(form.cards).toContainText([/RSA 2048.*key-1/]);
    });
  });

  test("the openssl lines can be copied", async ({ context, admin }) => {
    await context.grantPermissions(["clipboard-read", "clipboard-write"]);
    await admin.getByText("Make a key pair with openssl").click();
    await button(admin, "Copy the RSA commands").click();
    await expect.poll(() => admin.evaluate(() => navigator.clipboard.readText())).toMatch(/^openssl .*2048/);
  });
});

test("the list of clients follows the search as it is typed", async ({ site: { api }, admin }) => {
  await WebClient.register(api, { name: "Payroll", client_id: "hr-1", require_jar: true });
  await WebClient.register(api, { name: "Payments", client_id: "finance-1" });
  await WebClient.register(api, { name: "Shop", client_id: "sales-1" });
  await navigate(admin, "Web Clients");
  const [search, names] = [field(admin, "Search Web clients"), admin.locator("a.row-link")];

  await withoutPageLoad(admin, async () => {
    await search.pressSequentially("pay");
    await expect(names).toHaveText(["Payments", "Payroll"]);
    await expect(search).toBeFocused();
    await field(admin, "JAR state").selectOption("Required");
    await expect(names).toHaveText(["Payroll"]);
    await search.fill("sales");
    await expect(content(admin)).toContainText("No Web clients match");
  });

  await admin.reload();
  await expect(search).toHaveValue("sales");
});
