import { expect, type Page } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { content, field, follow, link, navigate, row, submit } from "./support/steps.ts";

/** From the page with a client's secrets: rotates, watches the uses and ends the overlap. */
async function rotateWithOverlap(page: Page, old: string, status: (secret: string) => Promise<number>): Promise<void> {
  await expect(row(page, "Current")).toContainText("No use recorded");
  await follow(link(page, "Rotate secret"));
  await field(page, "Overlap").selectOption("7 days");
  await submit(page, "Rotate secret");
  await expect(content(page)).toContainText("The old secret works for another 7 days.");
  const secret = await page.locator("#secret code").innerText();
  await audit(page);

  expect(await status(old)).toBe(200);
  await follow(link(page, "Done"));
  await expect(row(page, "Previous")).toContainText(/just now|seconds ago/);
  await expect(row(page, "Current")).toContainText("No use recorded");
  await audit(page);

  await follow(link(page, "Rotate secret"));
  await expect(content(page)).toContainText("The previous secret still works");
  await audit(page);
  await follow(link(page, "Cancel"));

  expect(await status(secret)).toBe(200);
  await follow(link(page, "End overlap"));
  await audit(page);
  await submit(page, "End overlap");
  await expect(row(page, "Previous")).toHaveCount(0);
  await expect(row(page, "Current")).toContainText(/just now|seconds ago/);
  expect(await status(old)).toBe(401);
}

test("a Web client's secret is rotated with an overlap", async ({ site: { url, api }, admin }) => {
  const client = await WebClient.register(api, { name: MARKUP });
  await navigate(admin, "Web Clients", MARKUP, "Secret");

  await rotateWithOverlap(admin, client.secret, async (secret) => {
    const headers = { authorization: `Basic ${btoa(`${client.id}:${secret}`)}` };
    const body = new URLSearchParams({ token: "any" });
    return (await fetch(`${url}/oauth/v1/introspect`, { method: "POST", headers, body })).status;
  });

  await navigate(admin, "Activity", "Web client changed");
  await expect(row(admin, "Previous secret expires at")).toBeVisible();
});

test("an API client's secret is rotated with an overlap", async ({ site: { jargate, server }, admin }) => {
  const { client_id, client_secret } = await jargate.addApiClient("Deploy script");
  await navigate(admin, "API Clients", "Deploy script");

  await rotateWithOverlap(admin, client_secret, async (secret) => {
    return (await server.api({ client_id, client_secret: secret }).send("GET", WEB_CLIENTS)).status;
  });
});
