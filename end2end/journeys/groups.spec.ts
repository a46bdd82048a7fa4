import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { type Account, USER } from "../support/jargate.ts";
import { Visitor } from "../support/visitor.ts";
import { audit, MARKUP } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { field, follow, link, navigate, reloadUntil, row, submit } from "./support/steps.ts";

const BOB: Account = { name: "bob", password: "another user's long password" };

test("a client is limited to a group, and a user joins it", async ({ site: { url, api }, admin }) => {
  const client = await WebClient.register(api, { name: "Payroll" });
  const outcome = async (account: Account): Promise<string> =>
    (await new Visitor().authorize(url + client.plainPath(), account)).step;
  await navigate(admin, "Web Clients", "Payroll");
  await submit(admin, "Save", { "Allowed groups": "finance" });

  await navigate(admin, "Users", "Add user");
  const profile = { "Full name": MARKUP, Groups: `finance\n${MARKUP}` };
  await submit(admin, "Add user", { Username: BOB.name, Password: BOB.password, ...profile });
  await audit(admin);
  await follow(link(admin, "finance"));
  await expect(row(admin, USER.name)).toHaveCount(0);
  await follow(link(admin, BOB.name));
  await expect(field(admin, "Groups")).toHaveValue(profile.Groups);
  await audit(admin);

  expect(await outcome(BOB)).toBe("code");
  expect(await outcome(USER)).toBe("access_denied");
  await navigate(admin, "Activity");
  await reloadUntil(admin, "The user is in none of the groups that this client allows");

  await navigate(admin, "Users", USER.name);
  await submit(admin, "Save", { Groups: "finance" });
  expect(await outcome(USER)).toBe("code");
});
