/** `jargate config apply` with many clients, while a user keeps signing in to a server on the same database. */

import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { WebClient } from "../support/client.ts";
import { Jargate } from "../support/jargate.ts";
import { ClientKey } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import { format, heading, onBothDatabases, row, timed } from "./measure.ts";

const SIZES = [1000, 10_000];
/** GNU time, which prints the peak resident memory in KiB as the last line of standard error. */
const MEASURED = ["time", "--format=%M"];

export async function apply(): Promise<void> {
  heading("Database", "Clients", "Create (s)", "Peak memory (MiB)", "No change (s)", "Sign-ins", "Slowest (ms)");
  for (const size of SIZES) await onBothDatabases((database, flags) => measure(database, flags, size));
}

async function measure(database: string, flags: string[], size: number): Promise<void> {
  const [jargate, command] = [new Jargate({ flags }), new Jargate({ flags, prefix: MEASURED })];
  try {
    const file = join(command.home, "jargate.yaml");
    await writeFile(file, await configuration(size));
    const signIn = await prepareSignIn(jargate);
    const args = ["config", "apply", file, "--data-dir", jargate.dataDir];

    let kibibytes: number | undefined;
    const creating = timed(async () => {
      const { status, stderr } = await command.attempt(args);
      kibibytes = Number(stderr.trim().split("\n").at(-1));
      if (status !== 0) throw new Error(stderr);
    });
    const signIns: number[] = [];
    while (kibibytes === undefined) signIns.push(await timed(signIn));
    const [created, unchanged] = [await creating, await timed(() => command.run(args))];
    const figures = [format(created / 1000, 2), format(kibibytes / 1024), format(unchanged / 1000, 2)];
    row(database, format(size), ...figures, format(signIns.length), format(Math.max(...signIns)));
  } finally {
    await Promise.all([jargate.dispose(), command.dispose()]);
  }
}

/** Clients that each have a secret, three scopes and an RSA key. */
async function configuration(size: number): Promise<string> {
  const { jwk } = await ClientKey.generate("RS256");
  const entry = (index: number): string => `  - name: Partner ${index}
    client_id: partner-${index}
    client_secret: the secret of partner ${index}
    redirect_url: https://partner-${index}.example/callback
    default_scopes: [openid, profile, email]
    require_jar: true
    public_jwk: '${JSON.stringify(jwk)}'
`;
  return `web_clients:\n${Array.from({ length: size }, (_, index) => entry(index)).join("")}`;
}

async function prepareSignIn(jargate: Jargate): Promise<() => Promise<unknown>> {
  await jargate.addUser();
  const credentials = await jargate.addApiClient();
  const server = await jargate.serve();
  const [client, visitor] = [await WebClient.register(server.api(credentials)), new Visitor()];
  const signIn = async (): Promise<unknown> =>
    client.tokens(server.url, (await visitor.authorize(server.url + (await client.signedPath()))).code);
  await signIn();
  return signIn;
}
