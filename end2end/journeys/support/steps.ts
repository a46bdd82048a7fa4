/** What people do in a browser, by the words that they see. */

import { expect, type Locator, type Page } from "@playwright/test";
import { type Account, ADMINISTRATOR, USER } from "../../support/jargate.ts";

export function field(scope: Page | Locator, label: string): Locator {
  return scope.getByLabel(label, { exact: true });
}

export function button(scope: Page | Locator, name: string): Locator {
  return scope.getByRole("button", { name, exact: true });
}

export function link(scope: Page | Locator, name: string): Locator {
  return scope.getByRole("link", { name, exact: true });
}

export function heading(page: Page): Locator {
  return page.getByRole("heading", { level: 1 });
}

export function content(page: Page): Locator {
  return page.getByRole("main");
}

export function row(page: Page, hasText: string): Locator {
  return page.getByRole("row").filter({ hasText });
}

/** The value beside a term in a list of details. */
export function detail(scope: Page | Locator, term: string): Locator {
  return scope.locator(`dt:text-is("${term}") + dd`);
}

export async function fill(page: Page, values: Record<string, string>): Promise<void> {
  for (const [label, value] of Object.entries(values)) await field(page, label).fill(value);
}

/** Clicks something that leads to another page, and waits for that. */
export async function follow(target: Locator): Promise<void> {
  await Promise.all([target.page().waitForEvent("load"), target.click()]);
}

export async function submit(page: Page, name: string, values: Record<string, string> = {}): Promise<void> {
  await fill(page, values);
  await follow(button(content(page), name));
}

/** Follows an entry of the main menu, and then links on the pages. */
export async function navigate(page: Page, entry: string, ...links: string[]): Promise<void> {
  await follow(link(page.getByRole("navigation", { name: "Main" }), entry));
  for (const name of links) await follow(link(content(page), name).first());
}

export async function chooseFromRowMenu(page: Page, name: string, entry: string): Promise<void> {
  await button(page, `Actions for ${name}`).click();
  await follow(page.locator(":popover-open").getByText(entry, { exact: true }));
}

export function signIn(page: Page, { name, password }: Account = USER): Promise<void> {
  return submit(page, "Sign in", { Username: name, Password: password });
}

export async function signInAndAllow(page: Page, account?: Account): Promise<void> {
  await signIn(page, account);
  await submit(page, "Allow");
}

export async function signInToConsole(page: Page, url: string, account = ADMINISTRATOR): Promise<void> {
  await page.goto(url);
  await signIn(page, account);
  await expect(heading(page)).toHaveText("Overview");
}

/** Loads the page again until it shows something that is written in the background, as request events are. */
export async function reloadUntil(page: Page, text: string): Promise<void> {
  await expect(async () => {
    await page.reload();
    expect(await content(page).innerText()).toContain(text);
  }).toPass({ timeout: 30_000 });
}

/** Fails if the browser loads another page during `action`, as it would without islands. */
export async function withoutPageLoad(page: Page, action: () => Promise<unknown>): Promise<void> {
  const loadedAt = (): Promise<number> => page.evaluate(() => performance.timeOrigin);
  const before = await loadedAt();
  await action();
  expect(await loadedAt(), "the same page").toBe(before);
}

export async function expectRefusal(page: Page, url: string, error: string, reason: string | RegExp): Promise<void> {
  expect((await page.goto(url))?.status()).toBe(400);
  await expect(detail(page, "Error")).toHaveText(error);
  await expect(detail(page, "Reason")).toHaveText(reason);
}
