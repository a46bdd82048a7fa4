/** An application on a port of its own, with its keys and its registration. */

import { createPublicKey } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type APIRequestContext, type APIResponse, expect } from "@playwright/test";
import type { JWK } from "jose";
import { type Fields, WEB_CLIENTS } from "../../support/api.ts";
import type { Site } from "../../support/fixtures.ts";
import { freePort, LOOPBACK } from "../../support/loopback.ts";
import { run } from "../../support/process.ts";
import { Visitor } from "../../support/visitor.ts";

/** A site behind TLS has an `origin` and a certificate. */
export type ShopSite = Site & { origin?: string; certificateFile?: string };

/** As the client form suggests them. The second does not write PKCS#8. */
const KEY_COMMANDS = {
  RSA: "openssl genrsa -out private.pem 2048",
  EC: "openssl ecparam -name prime256v1 -genkey -noout -out private.pem",
};

export type KeyType = keyof typeof KEY_COMMANDS;

export class Shop {
  readonly site: ShopSite;
  readonly port: number;
  readonly url: string;
  readonly directory: string;

  private constructor(site: ShopSite, port: number) {
    this.site = site;
    this.port = port;
    this.url = `http://${LOOPBACK}:${port}`;
    this.directory = join(site.jargate.home, "shop");
  }

  static async create(site: ShopSite): Promise<Shop> {
    const shop = new Shop(site, await freePort());
    await mkdir(shop.directory);
    return shop;
  }

  /** The server's public URL. */
  get origin(): string {
    return this.site.origin ?? this.site.url;
  }

  get privateKeyFile(): string {
    return join(this.directory, "private.pem");
  }

  get publicKeyFile(): string {
    return join(this.directory, "public.pem");
  }

  /** Writes both key files, and gives the public key. */
  async makeKey(type: KeyType): Promise<JWK> {
    const commands = `${KEY_COMMANDS[type]}; openssl pkey -in private.pem -pubout -out public.pem`;
    await run(["sh", "-ec", commands], { cwd: this.directory });
    return createPublicKey(await readFile(this.publicKeyFile)).export({ format: "jwk" });
  }

  /** `fields` add to the registration or override it. */
  async register(fields: Fields): Promise<void> {
    await this.site.api.call("POST", WEB_CLIENTS, {
      name: "Shop",
      client_id: "shop",
      grant_types: ["AUTHORIZATION_CODE"],
      redirect_url: `${this.url}/callback`,
      default_scopes: ["openid", "profile"],
      ...fields,
    });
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
  expect(answer.status, answer.html).toBe(303);
  return answer.headers.get("location") ?? "";
}
