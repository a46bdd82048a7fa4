/** An end user's browser without scripts: it keeps cookies, fills in forms and follows no redirect. */

import { type Account, USER } from "./jargate.ts";

const ENTITIES: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };

/** A response, with its page read. */
export class PageResponse {
  readonly url: URL;
  readonly status: number;
  readonly headers: Headers;
  readonly html: string;

  constructor(url: URL, { status, headers }: Response, html: string) {
    this.url = url;
    this.status = status;
    this.headers = headers;
    this.html = html;
  }

  /** `sign-in`, `consent`, `code`, or the OAuth error of the page or the redirect. Else the status. */
  get step(): string {
    if (this.#redirected("code")) return "code";
    const form = this.form.action.match(/^\/oauth\/v1\/(.+)/)?.[1];
    return form ?? this.#redirected("error") ?? this.html.match(/<dd><code>(\w+)/)?.[1] ?? String(this.status);
  }

  get code(): string {
    const code = this.#redirected("code");
    if (!code) throw new Error(`expected a code, got ${this.step}:\n${this.html}`);
    return code;
  }

  /** The first form's action and hidden fields. */
  get form(): { action: string; fields: Record<string, string> } {
    const hidden = [...this.html.matchAll(/<input[^>]*type="hidden"[^>]*>/g)];
    return {
      action: attribute(this.html.match(/<form[^>]*>/)?.[0] ?? "", "action"),
      fields: Object.fromEntries(hidden.map(([tag]) => [attribute(tag, "name"), attribute(tag, "value")])),
    };
  }

  #redirected(parameter: string): string | undefined {
    return URL.parse(this.headers.get("location") ?? "")?.searchParams.get(parameter) ?? undefined;
  }
}

export class Visitor {
  /** Sent to any port, as browsers do, and therefore to every replica. */
  readonly cookies = new Map<string, string>();

  get cookieHeader(): string {
    return [...this.cookies].map(([name, value]) => `${name}=${value}`).join("; ");
  }

  open(url: string, headers: Record<string, string> = {}): Promise<PageResponse> {
    return this.#send(new URL(url), headers);
  }

  /** Submits a page's form, to the server that sent it unless another is named. */
  submit(page: PageResponse, entered: Record<string, string>, origin = page.url.origin): Promise<PageResponse> {
    const { action, fields } = page.form;
    if (!action) throw new Error(`expected a form, got ${page.step}:\n${page.html}`);
    return this.#send(new URL(action, origin), { origin }, new URLSearchParams({ ...fields, ...entered }));
  }

  signIn(page: PageResponse, { name, password }: Account = USER, origin?: string): Promise<PageResponse> {
    return this.submit(page, { username: name, password }, origin);
  }

  allow(page: PageResponse, origin?: string): Promise<PageResponse> {
    return this.submit(page, { decision: "allow" }, origin);
  }

  /** Opens an authorization URL, signs in and consents where asked to, and gives the last response. */
  async authorize(url: string, account?: Account): Promise<PageResponse> {
    const first = await this.open(url);
    const second = first.step === "sign-in" ? await this.signIn(first, account) : first;
    return second.step === "consent" ? this.allow(second) : second;
  }

  async #send(url: URL, extra: Record<string, string>, body?: URLSearchParams): Promise<PageResponse> {
    const headers = { accept: "text/html", cookie: this.cookieHeader, ...extra };
    const response = await fetch(url, { method: body ? "POST" : "GET", headers, body, redirect: "manual" });
    for (const line of response.headers.getSetCookie()) {
      const [, name = "", value] = line.match(/^([^=]+)=([^;]*)/) ?? [];
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return new PageResponse(url, response, await response.text());
  }
}

/** Where a visitor without cookies gets with this URL: see {@link PageResponse.step}. */
export async function firstStep(url: string): Promise<string> {
  return (await new Visitor().open(url)).step;
}

function attribute(tag: string, name: string): string {
  return unescapeHtml(tag.match(new RegExp(` ${name}="([^"]*)"`))?.[1] ?? "");
}

export function unescapeHtml(html: string): string {
  return html.replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity);
}
