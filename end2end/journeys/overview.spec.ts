import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { firstStep } from "../support/visitor.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { content, field, follow, heading, link, navigate, reloadUntil, row, submit } from "./support/steps.ts";

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("from the overview to Require JAR for several clients", async ({ site: { api, url }, admin }) => {
      const register = (name: string): Promise<WebClient> => WebClient.register(api, { name });
      const [payroll, shop, legacy] = [await register("Payroll"), await register("Shop"), await register("Legacy")];
      for (const client of [payroll, shop]) await firstStep(url + (await client.signedPath()));
      await firstStep(url + legacy.plainPath());

      await test.step("the overview leads to the clients that are ready", async () => {
        await reloadUntil(admin, "1 client with keys and plain traffic");
        await follow(admin.getByRole("link", { name: /^Could require JAR 2/ }));
        await expect(admin.locator("a.row-link")).toHaveText(["Payroll", "Shop"]);
        await expect(row(admin, "Shop").locator("time")).toBeVisible();
      });

      await test.step("the preview leaves out the one that would be refused", async () => {
        await navigate(admin, "Web Clients");
        for (const name of ["Legacy", "Payroll"]) await field(admin, `Select ${name}`).check();
        await submit(admin, "Selected clients");
        await expect(field(admin, "Legacy")).toHaveAccessibleDescription(/1 plain request .* refused/);
        await expect(field(admin, "Legacy")).not.toBeChecked();
        await submit(admin, "Require JAR for ticked clients");
        await expect(content(admin)).toContainText("JAR is now required for 1 Web client.");
        expect(await firstStep(url + payroll.plainPath())).toBe("invalid_request");
        await expect(row(admin, "Legacy")).toContainText(/Optional.*Plain traffic/);
      });

      await test.step("all that match a filter are selected at once", async () => {
        await admin.goto(`${url}/admin/clients?readiness=ready`);
        await submit(admin, "All 1 matching");
        await submit(admin, "Require JAR for ticked clients");
        await navigate(admin, "Overview");
        await expect(admin.getByRole("link", { name: /^Require JAR 2 of 3/ })).toBeVisible();
      });
    });
  });
}

test("a warning leads to its fix, and the pages pass the audit", async ({ site: { api, url }, admin }) => {
  await audit(admin);
  const client = await WebClient.register(api, { name: MARKUP, client_id: MARKUP });
  await WebClient.register(api, { name: "Keyless", public_jwk: undefined });
  await firstStep(url + (await client.signedPath()));
  await navigate(admin, "Web Clients", MARKUP, "Secret", "Rotate secret");
  await submit(admin, "Rotate secret");

  await navigate(admin, "Web Clients");
  await submit(admin, "All 2");
  await audit(admin);
  await admin.goto(`${url}/admin/attention`);
  await audit(admin);
  await navigate(admin, "Overview");
  await expect(content(admin)).toContainText("Secret overlap ending");
  await audit(admin);

  await follow(link(content(admin), MARKUP).first());
  await follow(link(admin, "End overlap"));
  await submit(admin, "End overlap");
  await navigate(admin, "Overview");
  await expect(heading(admin)).toHaveText("Overview");
  await expect(content(admin)).toContainText("Nothing needs attention");
});
