import { expect } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { ADMINISTRATOR, USER } from "../support/jargate.ts";
import { Visitor } from "../support/visitor.ts";
import { test } from "./support/fixtures.ts";
import {
  button,
  chooseFromRowMenu,
  content,
  field,
  follow,
  heading,
  link,
  navigate,
  row,
  signIn,
  signInToConsole,
  submit,
} from "./support/steps.ts";

test("a user's consent, sessions, password and access are taken away", async ({ site: { url, api }, admin }) => {
  const client = await WebClient.register(api, { name: "Shop" });
  const [visitor, start] = [new Visitor(), url + client.plainPath()];
  await visitor.authorize(start);
  const act = async (step: string, confirmation: string, values?: Record<string, string>) => {
    await navigate(admin, "Users", USER.name, step);
    await submit(admin, confirmation, values);
  };

  await act("Withdraw consent for Shop", "Withdraw consent");
  expect((await visitor.open(start)).step).toBe("consent");

  await act("End sessions", "End sessions");
  expect((await visitor.open(start)).step).toBe("sign-in");

  const renewed = { ...USER, password: "a new long password" };
  await act("Reset password", "Reset password", { "New password": renewed.password });
  expect((await visitor.authorize(start)).step).toBe("sign-in");
  expect((await visitor.authorize(start, renewed)).step).toBe("code");

  await act("Disable", "Disable user");
  expect((await visitor.authorize(start, renewed)).step).toBe("sign-in");
  await submit(admin, "Enable");
  expect((await visitor.authorize(start, renewed)).step).toBe("code");

  await act("Delete", "Delete user");
  await expect(content(admin)).toContainText("No users yet");
});

test("a scope's description reaches the consent page", async ({ site: { url, api }, admin, form, user }) => {
  const client = await WebClient.register(api, { name: "Shop" });
  await navigate(admin, "Scopes", "Add scope");
  await submit(admin, "Add scope", {
    "Scope ID": "invoices:read",
    "Description in English": "See your invoices",
    "Description in Dutch": "Je facturen bekijken",
  });
  await form.edit("Shop");
  await form.chooseScope("invoices:read", "Optional");
  await form.save();

  await user.goto(url + (await client.signedPath({ scope: "invoices:read" })));
  await signIn(user);
  await expect(user.getByRole("listitem")).toContainText(["See your invoices"]);
  await user.goto(url + (await client.signedPath({ scope: "invoices:read", ui_locales: "nl" })));
  await expect(user.getByRole("listitem")).toContainText(["Je facturen bekijken"]);

  await navigate(admin, "Scopes");
  await chooseFromRowMenu(admin, "invoices:read", "Delete");
  await submit(admin, "Delete scope");
  await expect(content(admin)).toContainText("The scope was not deleted");
});

test("the last Admin stays, and an Operator only reads", async ({ site: { url, api }, admin }) => {
  await WebClient.register(api, { name: "Shop" });
  const operator = { name: "olga", password: "an operator's long password" };
  await navigate(admin, "Administrators", "Add administrator");
  await field(admin, "Operator").check();
  await submit(admin, "Add administrator", { Username: operator.name, Password: operator.password });
  await expect(row(admin, operator.name)).toContainText("Operator");

  await chooseFromRowMenu(admin, ADMINISTRATOR.name, "Delete");
  await submit(admin, "Delete administrator");
  await expect(content(admin)).toContainText("The account was not deleted");

  await follow(button(admin, "Sign out"));
  await signInToConsole(admin, url, operator);
  await navigate(admin, "Web Clients");
  await expect(link(admin, "Add Web client")).toBeHidden();
  await follow(link(admin, "Shop"));
  await expect(field(admin, "Require JAR")).toBeDisabled();
  await expect(button(admin, "Save")).toBeHidden();
  expect((await admin.goto(`${url}/admin/clients/new`))?.status()).toBe(403);
});

test("an API client is added, promoted, given a new secret and deleted", async ({ site: { server }, admin }) => {
  const shownCredentials = async () => {
    const [, client_id = "", client_secret = ""] =
      (await content(admin).innerText()).match(/--user '(.+?):(.+?)'/) ?? [];
    await expect(admin.locator("#secret")).toHaveText(client_secret);
    await follow(link(admin, "Done"));
    return server.api({ client_id, client_secret });
  };
  await navigate(admin, "API Clients", "Add API client");
  await field(admin, "Operator").check();
  await submit(admin, "Add API client", { Name: "Deploy script" });
  const first = await shownCredentials();
  expect(await first.clients()).toEqual([]);
  expect((await first.send("POST", WEB_CLIENTS, {})).status).toBe(403);

  await chooseFromRowMenu(admin, "Deploy script", "Change role");
  await field(admin, "Admin").check();
  await submit(admin, "Change role");
  await WebClient.register(first);

  await chooseFromRowMenu(admin, "Deploy script", "Rotate secret");
  await field(admin, "Overlap").selectOption("None: it stops at once");
  await submit(admin, "Rotate secret");
  const client_id = new URL(admin.url()).searchParams.get("id") ?? "";
  const second = server.api({ client_id, client_secret: await admin.locator("#secret code").innerText() });
  await navigate(admin, "API Clients");
  expect((await first.send("GET", WEB_CLIENTS)).status).toBe(401);
  expect(await second.clients()).toHaveLength(1);

  await chooseFromRowMenu(admin, "Deploy script", "Delete");
  await submit(admin, "Delete API client");
  expect((await second.send("GET", WEB_CLIENTS)).status).toBe(401);
});

test("the console works at localhost as it does at 127.0.0.1", async ({ site: { url }, admin }) => {
  await signInToConsole(admin, url.replace("127.0.0.1", "localhost"));
  await navigate(admin, "Scopes", "Add scope");
  await submit(admin, "Add scope", { "Scope ID": "orders" });
  await expect(admin.getByRole("status")).toContainText("orders was added");
});

test("an end user's session opens nothing in the console", async ({ site: { jargate, url, api }, user }) => {
  await jargate.addAdministrator();
  await user.goto(url + (await WebClient.register(api)).plainPath());
  await signIn(user);
  await expect(heading(user)).toHaveText("Allow access?");

  await user.goto(`${url}/admin/clients`);
  await expect(heading(user)).toHaveText("Sign in to the console");
});
