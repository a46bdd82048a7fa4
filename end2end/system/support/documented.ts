/** The client of docs/clients.md, and that page's code blocks. */

import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type APIRequestContext, type APIResponse, expect } from "@playwright/test";
import { WEB_CLIENTS } from "../../support/api.ts";
import { freePort, LOOPBACK } from "../../support/loopback.ts";
import type { SecureSite } from "../../support/nginx.ts";
import { run } from "../../support/process.ts";
import { Visitor } from "../../support/visitor.ts";

const PAGE = join(import.meta.dirname, "../../../docs/clients.md");

export class Shop {
  readonly site: SecureSite;
  readonly port: number;
  readonly url: string;
  /** Stands for `/etc/shop`. */
  readonly directory: string;

  private constructor(site: SecureSite, port: number) {
    this.site = site;
    this.port = port;
    this.url = `http://${LOOPBACK}:${port}`;
    this.directory = join(site.jargate.home, "shop");
  }

  /** Makes the keys and registers the client, with Require JAR on. */
  static async register(site: SecureSite): Promise<Shop> {
    const shop = new Shop(site, await freePort());
    await mkdir(shop.directory);
    await run(["sh", "-ec", await shop.codeBlock("sh")]);
    await site.api.call("POST", WEB_CLIENTS, {
      name: "Shop",
      client_id: "shop",
      client_authentication_method: "PRIVATE_KEY_JWT",
      grant_types: ["AUTHORIZATION_CODE"],
      redirect_url: `${shop.url}/callback`,
      default_scopes: ["openid", "profile"],
      public_jwk: await readFile(join(shop.directory, "public.pem"), "utf8"),
      require_jar: true,
    });
    return shop;
  }

  /** One of the page's blocks in `language`, with this test's addresses and paths. */
  async codeBlock(language: string, index = 0): Promise<string> {
    const blocks = [...(await readFile(PAGE, "utf8")).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)\n\`\`\``, "gms"))];
    const block = blocks[index]?.[1];
    if (!block) throw new Error(`docs/clients.md has no ${language} block number ${index}`);
    return block
      .replaceAll("https://id.example", this.site.origin)
      .replaceAll("https://shop.example", this.url)
      .replaceAll("/etc/shop", this.directory);
  }

  /** Opens the application, signs in where it leads, and gives its answer to the callback. */
  async signIn(browser: APIRequestContext): Promise<APIResponse> {
    const headers = { accept: "text/html" };
    const start = await browser.get(this.url, { headers, maxRedirects: 0 });
    expect(start.status(), await start.text()).toBe(302);
    return browser.get(await callbackUrl(start.headers().location ?? ""), { headers });
  }
}

/** Where the user is sent after signing in and consenting. */
export async function callbackUrl(authorizationUrl: string): Promise<string> {
  const answer = await new Visitor().authorize(authorizationUrl);
  expect(answer.step, answer.html).toBe("code");
  return answer.headers.get("location") ?? "";
}
