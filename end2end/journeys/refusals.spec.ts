import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { Visitor } from "../support/visitor.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { button, content, detail, field, follow, link, navigate, submit } from "./support/steps.ts";

for (const javaScriptEnabled of [true, false]) {
  test.describe(javaScriptEnabled ? "with scripts" : "without scripts", () => {
    test.use({ javaScriptEnabled });

    test("a client's refusals lead to their cause and their events", async ({ site: { url, api }, admin }) => {
      const client = await WebClient.register(api, { name: "Shop" });
      for (const claims of [{ aud: MARKUP }, { aud: MARKUP }, { exp: 1 }]) {
        await new Visitor().open(url + (await client.signedPath(claims)));
      }
      await client.redeem(url, "unknown");

      await navigate(admin, "Web Clients", "Shop", "Refusals");
      const causes = admin.locator(".refusals > li");
      await expect(detail(causes, "Count")).toHaveText(["2", "1", "1"]);
      await expect(causes.first()).toContainText("How to fix it");
      if (javaScriptEnabled) await audit(admin);
      await follow(link(causes.first(), "Open in the inspector"));
      await expect(admin.locator("#check-audience")).toContainText("Failed");

      await navigate(admin, "Activity");
      await field(admin, "Outcome").selectOption("Refused");
      await submit(admin, "Filter");
      await expect(admin.locator("a.row-link")).toHaveCount(4);
      await field(admin, "Reason").selectOption("invalid_grant");
      await submit(admin, "Filter");
      await expect(admin.locator("a.row-link")).toHaveText(["Token request refused"]);
    });

    test("on a phone the filters are folded, and name what is set", async ({ site: { url, api }, admin }) => {
      const client = await WebClient.register(api);
      await new Visitor().open(url + (await client.signedPath({ aud: MARKUP })));
      await expect.poll(() => api.countEvents({ outcome: "refused" })).toBe(1);
      await admin.setViewportSize({ width: 375, height: 667 });
      await admin.goto(`${url}/admin/activity`);
      await expect(admin.locator("a.row-link").first()).toBeInViewport();
      await expect(button(admin, "Filter")).toBeHidden();
      await expect(button(admin, "Find")).toBeInViewport({ ratio: 1 });

      await admin.locator("summary").press("Enter");
      await field(admin, "Outcome").selectOption("Refused");
      await submit(admin, "Filter");
      await expect(admin.locator("summary")).toContainText("Outcome: Refused");
      const cut = await admin.locator("#events .hint").evaluate((cause) => cause.scrollHeight - cause.clientHeight);
      expect(cut, "pixels of the cause that are cut off").toBe(0);
    });
  });
}

test("a sign-in is shown as a timeline", async ({ site: { url, api }, admin }) => {
  const client = await WebClient.register(api, { name: MARKUP });
  await client.tokens(url, (await new Visitor().authorize(url + (await client.pushedPath(url)))).code);
  await expect.poll(() => api.countEvents({ event_type: "TOKEN_ISSUED" })).toBe(1);

  await navigate(admin, "Activity", "User signed in", "Timeline");
  const steps = ["Request accepted", "User signed in", "Consent given", "Grant created", "Tokens issued"];
  await expect(admin.locator(".timeline a")).toHaveText(steps);
  await expect(content(admin)).toContainText("Pushed (PAR)");
  await audit(admin);
});
