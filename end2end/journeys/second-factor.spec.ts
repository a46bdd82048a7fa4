import { expect, type Page } from "@playwright/test";
import { Authenticator } from "../support/authenticator.ts";
import { type Account, ADMINISTRATOR } from "../support/jargate.ts";
import { audit } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import {
  button,
  chooseFromRowMenu,
  content,
  detail,
  follow,
  heading,
  link,
  navigate,
  row,
  signIn,
  submit,
} from "./support/steps.ts";

const COLLEAGUE: Account = { name: "colleague", password: "a colleague's long password" };

type Enrolled = { app: Authenticator; recoveryCodes: string[] };

/** Goes from the QR code to the page after the recovery codes, and shows `check` both pages. */
async function setUpApp(page: Page, check?: (page: Page) => Promise<void>): Promise<Enrolled> {
  await expect(page.getByRole("img", { name: "QR code" })).toBeVisible();
  await check?.(page);
  const app = new Authenticator(await page.locator("#key code").innerText());
  await submit(page, "Confirm", { Code: app.nextCode() });
  await check?.(page);
  const recoveryCodes = (await page.locator("#recovery-codes code").innerText()).split("\n");
  await follow(link(page, "Continue"));
  return { app, recoveryCodes };
}

async function enrol(page: Page, check?: (page: Page) => Promise<void>): Promise<Enrolled> {
  await follow(page.getByTitle("Your account"));
  await follow(link(page, "Set up second factor"));
  await submit(page, "Continue", { "Current password": ADMINISTRATOR.password });
  return setUpApp(page, check);
}

async function signInAgain(page: Page, account: Account): Promise<void> {
  await follow(button(page, "Sign out"));
  await signIn(page, account);
}

test("every page of a required second factor passes the audit", async ({ site, admin }) => {
  await site.jargate.addAdministrator(COLLEAGUE);
  const { app } = await enrol(admin, audit);
  await audit(admin);
  await follow(link(admin, "Change second factor"));
  await audit(admin);
  await navigate(admin, "Administrators", "Require it");
  await submit(admin, "Require a second factor");

  await signInAgain(admin, COLLEAGUE);
  await setUpApp(admin, audit);
  await signInAgain(admin, ADMINISTRATOR);
  await submit(admin, "Sign in", { Code: "wrong" });
  await audit(admin);
  await submit(admin, "Sign in", { Code: app.nextCode() });

  await navigate(admin, "Administrators");
  await audit(admin);
  await chooseFromRowMenu(admin, COLLEAGUE.name, "Reset second factor");
  await submit(admin, "Reset second factor");
  await expect(row(admin, COLLEAGUE.name).getByText("Off", { exact: true })).toBeVisible();
});

test.describe("without scripts", () => {
  test.use({ javaScriptEnabled: false });

  test("a recovery code, and then the command line, let an administrator back in", async ({ site, admin }) => {
    const { recoveryCodes } = await enrol(admin);
    await signInAgain(admin, ADMINISTRATOR);
    await submit(admin, "Sign in", { Code: recoveryCodes[0] ?? "" });
    await follow(admin.getByTitle("Your account"));
    await expect(detail(content(admin), "Recovery codes")).toHaveText("9 left");

    const output = await site.jargate.run(
      ["admin", "reset", ADMINISTRATOR.name, "--password-stdin"],
      ADMINISTRATOR.password,
    );
    expect(output).toContain("removed the second factor of root");
    await admin.goto(site.url);
    await signIn(admin, ADMINISTRATOR);
    await expect(heading(admin)).toHaveText("Overview");
  });
});
