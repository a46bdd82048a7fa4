import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setDefaultCACertificates } from "node:tls";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { freePort, LOOPBACK } from "../support/loopback.ts";
import { Child, findProgram, run } from "../support/process.ts";
import { until } from "../support/until.ts";
import { Visitor } from "../support/visitor.ts";

const DOCUMENTED_SITE = join(import.meta.dirname, "../../docs/nginx.conf");
const MAX_REQUEST_OBJECT = 32 * 1024;

/** Runs the documented site, changed only in its addresses and its certificate. */
async function startNginx(cwd: string, port: number, upstream: string): Promise<Child> {
  const certificate = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test
    -addext subjectAltName=IP:${LOOPBACK} -keyout privkey.pem -out fullchain.pem`;
  await run(["openssl", ...certificate.split(/\s+/)], { cwd });
  setDefaultCACertificates([await readFile(join(cwd, "fullchain.pem"))]);

  const site = (await readFile(DOCUMENTED_SITE, "utf8"))
    .replace("listen 443", `listen ${LOOPBACK}:${port}`)
    .replaceAll("/etc/ssl/jargate", cwd)
    .replace("http://127.0.0.1:8080", upstream);
  expect(site.match(/(?<=^\s*(listen|proxy_pass) )[^ ;]+/gm)).toEqual([`${LOOPBACK}:${port}`, upstream]);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${cwd}/${use};`);
  const main = `daemon off; master_process off; pid ${cwd}/nginx.pid; events {}`;
  await writeFile(join(cwd, "nginx.conf"), `${main} http { access_log off; ${scratch.join(" ")}\n${site} }`);
  return new Child([findProgram(["nginx"], ["/usr/sbin"]), "-e", "stderr", "-c", join(cwd, "nginx.conf")]);
}

/** Fills the object with a `state` that grows threefold on its way back. */
async function largestRequest(client: WebClient): Promise<{ request: string; state: string }> {
  const room = MAX_REQUEST_OBJECT - (await client.requestObject({ state: "" })).length;
  const state = "/".repeat(Math.floor((room * 3) / 4) - 1);
  return { request: await client.requestObject({ state }), state };
}

test("the documented nginx site carries a flow with a 32 KiB object", async ({ own, deploy }) => {
  const port = await freePort();
  const origin = `https://${LOOPBACK}:${port}`;
  const { jargate, url, api } = await deploy({ flags: ["--public-url", origin, "--trusted-proxy", LOOPBACK] });
  const nginx = await startNginx(jargate.home, port, url);
  own({ dispose: () => nginx.stop() });
  await until("nginx", () => {
    expect(nginx.isRunning, nginx.stderr).toBe(true);
    return fetch(`${origin}/healthz`).catch(() => undefined);
  });
  const client = await WebClient.register(api, { require_jar: true });
  const { request, state } = await largestRequest(client);
  expect(MAX_REQUEST_OBJECT - request.length).toBeLessThan(4);

  const visitor = new Visitor();
  const signIn = await visitor.open(origin + client.pathFor(request));
  const consent = await visitor.signIn(signIn);
  const redirect = await visitor.allow(consent);

  const returned = Object.fromEntries(new URL(redirect.headers.get("location") ?? "").searchParams);
  expect(returned).toMatchObject({ state, iss: `${origin}/oauth` });
  expect((await client.redeem(origin, redirect.code)).status).toBe(200);
  expect(consent.headers.get("set-cookie")).toMatch(/^__Host-.*; Secure/);
  expect(consent.headers.get("strict-transport-security")).toContain("max-age=");
});
