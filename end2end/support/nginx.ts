/** The documented nginx site, which puts a server behind TLS. */

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setDefaultCACertificates } from "node:tls";
import { test as base, type Site } from "./fixtures.ts";
import { freePort, LOOPBACK, untilListening } from "./loopback.ts";
import { Child, findProgram, run } from "./process.ts";

const DOCUMENTED_SITE = join(import.meta.dirname, "../../docs/nginx.conf");

/** A site whose public URL is `origin`. This process trusts its certificate. */
export type SecureSite = Site & { origin: string; nginx: Child; certificateFile: string };

export const test = base.extend<{ secureSite: SecureSite }>({
  secureSite: async ({ own, deploy }, use) => {
    const port = await freePort();
    const origin = `https://${LOOPBACK}:${port}`;
    const site = await deploy({ flags: ["--public-url", origin, "--trusted-proxy", LOOPBACK] });
    const certificateFile = await makeCertificate(site.jargate.home);
    const nginx = await startNginx(site.jargate.home, port, site.url);
    own({ dispose: () => nginx.stop() });
    await untilListening(nginx, port);
    await use({ ...site, origin, nginx, certificateFile });
  },
});

async function makeCertificate(cwd: string): Promise<string> {
  const command = `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test
    -addext subjectAltName=IP:${LOOPBACK} -keyout privkey.pem -out fullchain.pem`;
  await run(command.split(/\s+/), { cwd });
  const file = join(cwd, "fullchain.pem");
  setDefaultCACertificates([await readFile(file)]);
  return file;
}

/** Runs the documented site, changed only in its addresses and its certificate. */
async function startNginx(cwd: string, port: number, upstream: string): Promise<Child> {
  const site = (await readFile(DOCUMENTED_SITE, "utf8"))
    .replace("listen 443", `listen ${LOOPBACK}:${port}`)
    .replaceAll("/etc/ssl/jargate", cwd)
    .replaceAll("http://127.0.0.1:8080", upstream);
  const addresses = new Set(site.match(/(?<=^\s*(listen|proxy_pass) )[^ ;]+/gm));
  base.expect([...addresses]).toEqual([`${LOOPBACK}:${port}`, upstream]);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${cwd}/${use};`);
  const main = `daemon off; master_process off; pid ${cwd}/nginx.pid; events {}`;
  await writeFile(join(cwd, "nginx.conf"), `${main} http { access_log off; ${scratch.join(" ")}\n${site} }`);
  return new Child([findProgram(["nginx"], ["/usr/sbin"]), "-e", "stderr", "-c", join(cwd, "nginx.conf")]);
}
