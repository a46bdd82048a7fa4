import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { Visitor } from "../support/visitor.ts";
import { test } from "./support/fixtures.ts";
import { button, content, detail, field, navigate, withoutPageLoad } from "./support/steps.ts";

test.use({ timezoneId: "Asia/Kathmandu" });

const ZONE = /GMT\+5:45/;

test("a time is in the reader's zone, with UTC on hover", async ({ site: { url, api }, admin }) => {
  const client = await WebClient.register(api);
  await new Visitor().open(url + (await client.signedPath({ exp: Date.UTC(2020, 0, 31, 20) / 1000 })));
  await expect.poll(() => api.countEvents({ reason: "expired" })).toBe(1);

  await navigate(admin, "Activity");
  await expect(admin.locator("td:last-child time").first()).toHaveText(ZONE);
  await navigate(admin, "Activity", "Request refused", "Open in the inspector");
  const expiry = detail(admin, "Expires (exp)").locator("time");
  await expect(expiry).toHaveText("1 Feb 2020, 01:45:00 GMT+5:45");
  await expect(expiry).toHaveAttribute("title", "31 Jan 2020, 20:00:00 UTC");
});

test("so is a time that a search or an island adds", async ({ site, admin }) => {
  await WebClient.register(site.api, { name: "Shop" });
  await admin.goto(`${site.url}/admin/users?search=nobody`);
  await withoutPageLoad(admin, async () => {
    await field(admin, "Search users").fill("alice");
    await expect(content(admin).locator("time")).toHaveAttribute("title", ZONE);
  });

  await navigate(admin, "Web Clients", "Shop", "Send a test request");
  await button(admin, "Make a key pair").click();
  await admin.getByRole("button", { name: "Trust this key" }).click();
  await expect(content(admin).locator("time")).toHaveText(ZONE);
});

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("a time says that it is in UTC", async ({ admin }) => {
    await navigate(admin, "Activity");
    await expect(content(admin).locator("time").first()).toHaveText(/ UTC$/);
  });
});
