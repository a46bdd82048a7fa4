/** Debian's Apache with mod_auth_openidc. */

import { chmod, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { LOOPBACK, untilListening } from "../../support/loopback.ts";
import { Child, findProgram } from "../../support/process.ts";
import type { Shop } from "./shop.ts";

const MODULES = ["mpm_event", "authn_core", "authz_core", "authz_user", "dir", "headers", "auth_openidc"];

/** Serves one page behind `settings`. Its header `x-user` has the claim `userClaim` of whoever was let in. */
export async function startApache(
  shop: Shop,
  settings: string,
  userClaim: string,
  env: Record<string, string> = {},
): Promise<Child> {
  const { directory, port, site } = shop;
  await mkdir(join(directory, "www"));
  await writeFile(join(directory, "www/index.html"), "The shop");
  // Started as root, Apache serves as another user.
  await chmod(site.jargate.home, 0o755);
  const configuration = [
    ...MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`),
    `ServerName ${LOOPBACK}`,
    `Listen ${LOOPBACK}:${port}`,
    "User nobody",
    "Group nogroup",
    "PidFile apache.pid",
    "DefaultRuntimeDir .",
    'ErrorLog "|$cat >&2"',
    "DocumentRoot www",
    `Header set x-user "%{OIDC_CLAIM_${userClaim}}e"`,
    site.certificateFile ? `OIDCCABundlePath ${site.certificateFile}` : "",
    settings,
  ];
  await writeFile(join(directory, "apache.conf"), configuration.join("\n"));
  // `-X` keeps it to one process, so that none outlives the test.
  const apache = new Child([findProgram(["apache2"], ["/usr/sbin"]), "-X", "-d", directory, "-f", "apache.conf"], {
    env,
  });
  await untilListening(apache, port);
  return apache;
}
