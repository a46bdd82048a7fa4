/** The snippets of a client's Integration tab. */

import { symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ADMINISTRATOR } from "../../support/jargate.ts";
import { unescapeHtml, Visitor } from "../../support/visitor.ts";
import type { Shop } from "./shop.ts";

export type Library = "openid-client" | "mod_auth_openidc";
export type Environment = Record<string, string>;

type Tokens = { access_token: string; token_type: string; scope: string };

export type OpenIdClientModule = {
  startSignIn(): Promise<{ verifier: string; url: URL }>;
  finishSignIn(callbackUrl: string, verifier: string): Promise<{ tokens: Tokens; user?: unknown }>;
  getToken(): Promise<Tokens>;
};

/** The code as the page shows it, and those of `available` that the page lists as its variables. */
export async function readSnippet(
  shop: Shop,
  id: string,
  library: Library,
  available: Environment,
): Promise<{ code: string; environment: Environment }> {
  await shop.site.jargate.addAdministrator();
  const visitor = new Visitor();
  await visitor.signIn(await visitor.open(`${shop.origin}/admin/sign-in`), ADMINISTRATOR);
  const { html } = await visitor.open(`${shop.origin}/admin/clients/integration?${new URLSearchParams({ id })}`);
  const panel = html.split(`<h2>${library}</h2>`)[1]?.split("</section>")[0] ?? html;
  const code = panel.match(/<pre><code>(.*?)<\/code><\/pre>/s)?.[1];
  if (!code) throw new Error(`the page has no snippet for ${library}:\n${panel}`);
  const listed = Object.entries(available).filter(([name]) => panel.includes(`<dt>${name}`));
  return { code: unescapeHtml(code), environment: Object.fromEntries(listed) };
}

/** Loads `code` as a module of the shop. It reads its variables at once. */
export async function importSnippet(shop: Shop, code: string, environment: Environment): Promise<OpenIdClientModule> {
  const file = join(shop.directory, "client.mjs");
  await symlink(join(import.meta.dirname, "../../node_modules"), join(shop.directory, "node_modules"));
  await writeFile(file, code);
  Object.assign(process.env, environment);
  try {
    return await import(file);
  } finally {
    for (const name of Object.keys(environment)) delete process.env[name];
  }
}
