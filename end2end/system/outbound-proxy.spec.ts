import { readFile } from "node:fs/promises";
import { createServer } from "node:https";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { WebClient } from "../support/client.ts";
import { test as base, type Site } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { JwksHost } from "../support/jwks-host.ts";
import { ClientKey } from "../support/keys.ts";
import { LOOPBACK, listen } from "../support/loopback.ts";
import { run } from "../support/process.ts";
import { OpenIdProvider } from "../support/provider.ts";
import { PROXY_PASSWORD, startTinyproxy, type Tinyproxy } from "../support/tinyproxy.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

/** A JWKS host with a certificate of its own, and the flags that trust it. */
type TlsHost = { port: number; key: ClientKey; trust: string[] };

const test = base.extend<{ tinyproxy: Tinyproxy; tlsHost: TlsHost }>({
  tinyproxy: async ({ own }, use) => use(own(await startTinyproxy())),

  tlsHost: async ({ own }, use) => {
    const [{ home }, key] = [own(new Jargate()), await ClientKey.generate()];
    const [keyFile, certificateFile] = [join(home, "key.pem"), join(home, "certificate.pem")];
    await run([
      ..."openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=localhost".split(" "),
      ...["-addext", `subjectAltName=DNS:localhost,IP:${LOOPBACK}`, "-addext", "basicConstraints=CA:FALSE"],
      ...["-keyout", keyFile, "-out", certificateFile],
    ]);
    const tls = { key: await readFile(keyFile), cert: await readFile(certificateFile) };
    const server = createServer(tls, (_, response) => response.end(JSON.stringify({ keys: [key.jwk] })));
    await use({ port: await listen(server), key, trust: ["--jwks-ca-file", certificateFile] });
    server.close().closeAllConnections();
  },
});

/** Where a signed request gets whose keys are at `jwks_uri`. */
async function stepWith({ url, api }: Site, jwks_uri: string, key: ClientKey): Promise<string> {
  const client = await WebClient.register(api, { jwks_uri }, key);
  return firstStep(url + (await client.signedPath()));
}

test("an https JWKS URI is fetched through a tunnel", async ({ deploy, tinyproxy, tlsHost: { port, key, trust } }) => {
  const site = await deploy({ flags: trust, env: { JARGATE_OUTBOUND_PROXY: tinyproxy.url, NO_PROXY: "*" } });

  expect(await stepWith(site, `https://${LOOPBACK}:${port}/keys`, key)).toBe("sign-in");
  await expect.poll(tinyproxy.requests).toEqual([`CONNECT ${LOOPBACK}:${port}`]);
});

test("an identity provider is reached through the proxy", async ({ own, deploy, tinyproxy }) => {
  const { url, api } = await deploy({ flags: ["--outbound-proxy", tinyproxy.url] });
  const provider = own(await OpenIdProvider.start(`${url}/oauth`));
  await provider.register(api);
  const client = await WebClient.register(api, { identity_provider_id: "staff", consent_disabled: true });

  const visitor = new Visitor();
  const redirect = await visitor.open(url + (await client.signedPath()));
  expect((await visitor.open(url + (await provider.signIn(redirect.headers)))).step).toBe("code");

  const calls = ["GET ISSUER/.well-known/openid-configuration", "POST ISSUER/token", "GET ISSUER/jwks"];
  const expected = calls.map((call) => call.replace("ISSUER", provider.issuer));
  await expect.poll(tinyproxy.requests).toEqual(expect.arrayContaining(expected));
});

test("the address rule holds for names, and not for the proxy itself", async ({ deploy, tinyproxy, tlsHost }) => {
  const { port, key, trust } = tlsHost;
  const flags = [...trust, "--public-url", "https://id.example", "--outbound-proxy", tinyproxy.url];
  const closed = await deploy({ flags });
  const opened = await deploy({ flags: [...flags, "--jwks-allow-network", `${LOOPBACK},::1`] });

  expect(await stepWith(closed, `https://localhost:${port}/keys`, key)).toBe("invalid_request_object");
  await closed.server.process.printed(/is not a public address/);
  expect(await stepWith(opened, `https://localhost:${port}/keys`, key)).toBe("sign-in");
  await expect.poll(tinyproxy.requests).toEqual([`CONNECT localhost:${port}`]);
});

test("a refused password is reported without being repeated", async ({ deploy, tinyproxy, tlsHost }) => {
  const wrong = tinyproxy.url.replace(PROXY_PASSWORD, `not-${PROXY_PASSWORD}`);
  const site = await deploy({ flags: [...tlsHost.trust, "--outbound-proxy", wrong, "--log-level", "debug"] });

  const step = await stepWith(site, `https://${LOOPBACK}:${tlsHost.port}/keys`, tlsHost.key);
  expect(step).toBe("invalid_request_object");
  await site.server.process.printed(/through the outbound proxy/);
  await expect.poll(() => site.api.countEvents({ event_type: "AUTHZ_REQUEST_INVALID" })).toBe(1);
  expect(JSON.stringify(await site.api.events())).not.toContain(PROXY_PASSWORD);
  expect((await site.server.stop()).stderr).not.toContain(PROXY_PASSWORD);
});

test("while the proxy is down, nothing is fetched directly", async ({ own, deploy, tinyproxy }) => {
  const [site, key] = [await deploy({ flags: ["--outbound-proxy", tinyproxy.url] }), await ClientKey.generate()];
  const host = own(await JwksHost.start(key.jwk));
  await tinyproxy.dispose();

  expect(await stepWith(site, host.url, key)).toBe("invalid_request_object");
  expect(host.fetches).toBe(0);
});

test("a malformed proxy URL stops the start without being repeated", async ({ own }) => {
  const login = `jargate:${PROXY_PASSWORD}`;
  for (const url of [`${login}@${LOOPBACK}:1`, `socks5://${login}@${LOOPBACK}:1`, `http://${login}/@${LOOPBACK}:1`]) {
    const jargate = own(new Jargate({ env: { JARGATE_OUTBOUND_PROXY: url } }));
    const message = await jargate.fail(["serve"]);
    expect(message).toContain("--outbound-proxy");
    expect(message + (await jargate.run(["--help"]))).not.toContain(PROXY_PASSWORD);
  }
});
