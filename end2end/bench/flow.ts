/** The whole flow of a user who is signed in: a signed request, a code, and the tokens. */

import { WebClient } from "../support/client.ts";
import { ClientKey } from "../support/keys.ts";
import { Visitor } from "../support/visitor.ts";
import {
  CONNECTIONS,
  format,
  heading,
  median,
  onBothDatabases,
  percentile,
  repeat,
  row,
  timed,
  withJargate,
} from "./measure.ts";

const ALONE_FLOWS = 500;
const FLOWS_PER_CONNECTION = 125;

export async function flow(): Promise<void> {
  heading("Database", "One at a time: median (ms)", `${CONNECTIONS} at a time: flows a second`, "p99 (ms)");
  await onBothDatabases(measure);
}

function measure(database: string, flags: string[]): Promise<void> {
  return withJargate(flags, async (jargate) => {
    await jargate.addUser();
    const credentials = await jargate.addApiClient();
    const server = await jargate.serve();
    const key = await ClientKey.generate("RS256");
    const client = await WebClient.register(server.api(credentials), { require_jar: true }, key);
    const paths = await repeat(ALONE_FLOWS, () => client.signedPath());
    const visitor = new Visitor();
    await visitor.authorize(server.url + paths[0]);

    const once = (index: number): Promise<number> =>
      timed(async () => client.tokens(server.url, (await visitor.open(server.url + paths[index])).code));
    const alone = await repeat(ALONE_FLOWS, once);
    const start = performance.now();
    const connections = Array.from({ length: CONNECTIONS }, () => repeat(FLOWS_PER_CONNECTION, once));
    const together = (await Promise.all(connections)).flat();
    const perSecond = together.length / ((performance.now() - start) / 1000);
    row(database, format(median(alone), 1), format(perSecond), format(percentile(together, 0.99)));
  });
}
