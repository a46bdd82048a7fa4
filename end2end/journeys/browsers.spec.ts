/** What people and browsers really do: several tabs, double clicks, and forms between sites. */

import { expect, type Page, type Route } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { USER } from "../support/jargate.ts";
import { LOOPBACK } from "../support/loopback.ts";
import { until } from "../support/until.ts";
import { test } from "./support/fixtures.ts";
import { button, detail, fill, follow, heading, signIn, signInAndAllow, submit } from "./support/steps.ts";

/** Clicks again after the server has answered the first click, and before the browser has seen that answer. */
async function doubleClick(page: Page, name: string): Promise<string> {
  const { x = 0, y = 0 } = (await button(page, name).boundingBox()) ?? {};
  let location: string | undefined;
  const holdAnswer = async (route: Route): Promise<void> => {
    location = (await route.fetch({ maxRedirects: 0 })).headers().location;
  };
  await page.route("**/oauth/v1/*", holdAnswer, { times: 1 });
  await page.mouse.click(x + 5, y + 5);
  const first = new URL(await until("the first answer", () => location));
  await page.mouse.click(x + 5, y + 5);
  return String(first.searchParams.get("code"));
}

test("two tabs that start at once both finish", async ({ site: { api, url }, context, application }) => {
  const client = await WebClient.register(api, { redirect_url: application.redirectUrl });
  const tabs = { first: await context.newPage(), second: await context.newPage() };
  await Promise.all(Object.entries(tabs).map(async ([state, tab]) => tab.goto(url + client.plainPath({ state }))));
  for (const tab of Object.values(tabs)) await signIn(tab);

  for (const [state, tab] of Object.entries(tabs)) {
    await submit(tab, "Allow");
    const { parameters } = await application.arrival();
    expect(parameters.state).toBe(state);
    expect((await client.redeem(url, String(parameters.code))).status).toBe(200);
  }
});

for (const name of ["Sign in", "Allow"]) {
  test(`a double click on ${name} ends at a strict client`, async ({ site: { api, url }, user, application }) => {
    const consent_disabled = name === "Sign in";
    const fields = { redirect_url: application.redirectUrl, jar_strict: true, consent_disabled };
    const client = await WebClient.register(api, fields);
    await user.goto(url + (await client.signedPath()));
    if (consent_disabled) await fill(user, { Username: USER.name, Password: USER.password });
    else await signIn(user);

    const firstCode = await doubleClick(user, name);
    const { parameters } = await application.arrival();
    expect((await client.redeem(url, String(parameters.code))).status).toBe(200);
    expect((await client.redeem(url, firstCode)).status).toBe(400);
  });
}

test("form_post tells the client its origin", async ({ site: { api, url }, user, application }) => {
  const client = await WebClient.register(api, { redirect_url: application.redirectUrl, consent_disabled: true });
  await user.goto(url + (await client.signedPath({ response_mode: "form_post" })));
  const [request] = await Promise.all([user.waitForRequest(application.redirectUrl), signIn(user)]);
  expect(await request.headerValue("origin")).toBe(url);
});

test("a native app gets its code on the port that it chose", async ({ site: { api, url }, user, application }) => {
  const client = await WebClient.register(api, {
    client_authentication_method: "PUBLIC",
    client_secret: undefined,
    redirect_url: `http://${LOOPBACK}/callback`,
  });
  const pkce = { code_challenge: "A".repeat(43), code_challenge_method: "S256" };
  await user.goto(url + client.plainPath({ redirect_uri: application.redirectUrl, ...pkce }));
  await signInAndAllow(user);
  expect((await application.arrival()).parameters).toHaveProperty("code");
});

test("another site's POST signs a user out", async ({ site: { api, url }, user, application }) => {
  const { redirectUrl } = application;
  const fields = { redirect_url: redirectUrl, open_id_connect: { post_logout_redirect_url: redirectUrl } };
  const client = await WebClient.register(api, fields);
  await user.goto(url + (await client.signedPath()));
  await signInAndAllow(user);
  const { id_token } = await client.tokens(url, String((await application.arrival()).parameters.code));

  await user.goto(new URL(redirectUrl.replace(LOOPBACK, "localhost")).origin);
  await user.setContent(`<form method="post" action="${url}/oauth/v1/logout">
    <input name="id_token_hint" value="${id_token}"><input name="post_logout_redirect_uri" value="${redirectUrl}">
    <button name="state" value="goodbye">Leave</button></form>`);
  await follow(button(user, "Leave"));
  expect((await application.arrival()).parameters).toEqual({ state: "goodbye" });

  await user.goto(url + (await client.signedPath()));
  await expect(heading(user)).toHaveText("Sign in");
});

test("logout keeps its language, also with a wrong address", async ({ site: { api, url }, user, application }) => {
  const client = await WebClient.register(api, { redirect_url: application.redirectUrl });
  await user.goto(url + (await client.signedPath()));
  await signInAndAllow(user);

  const query = { client_id: client.id, post_logout_redirect_uri: application.redirectUrl, ui_locales: "nl" };
  await user.goto(`${url}/oauth/v1/logout?${new URLSearchParams(query)}`);
  await expect(detail(user, "Reden")).toHaveText("redirect_uri_not_registered");
  await submit(user, "Uitloggen");
  await expect(heading(user)).toHaveText("Je bent uitgelogd");
});
