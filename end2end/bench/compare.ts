/** Each workload on Jargate, with either database, and on its peer. */

import type { Jargate } from "../support/jargate.ts";
import { Postgres } from "../support/postgres.ts";
import { type Contender, startJargate, startPeer } from "./contenders.ts";
import { format, heading, median, peakMemory, row, withJargate } from "./measure.ts";
import type { Workload } from "./workloads.ts";
import { type Load, prepareSteps } from "./wrk.ts";

const ROUNDS = 5;
const ROUND_SECONDS = 3;
/** More than any server's rate in the one workload whose requests cannot be sent twice. */
const MAX_FLOWS_PER_SECOND = 1500;

type Entry = { name: string; contender: Contender; rounds: Load[] };

export async function compare(workloads: Workload[]): Promise<void> {
  heading("Workload", "Server", "A second", "Range", "Times the peer", "p99 (ms)", "Alone (ms)", "Peak memory (MiB)");
  const postgres = await Postgres.create();
  try {
    for (const workload of workloads) {
      const flags = ["--database-url", await postgres.createDatabase()];
      await withJargate([], (one) => withJargate(flags, (other) => takeTurns(workload, one, other)));
    }
  } finally {
    await postgres.dispose();
  }
}

async function takeTurns(workload: Workload, onSqlite: Jargate, onPostgres: Jargate): Promise<void> {
  const measure = async ({ contender, rounds }: Entry, seconds: number, connections?: number): Promise<Load> => {
    const steps = await workload.steps(contender, seconds * MAX_FLOWS_PER_SECOND);
    const load = await (await prepareSteps(onSqlite.home, contender.url, steps))(seconds, connections);
    await contender.check?.([...rounds, load].reduce((sum, { flows }) => sum + flows, 0));
    return load;
  };
  const peer: Entry = { name: "oidc-provider", contender: await startPeer(workload), rounds: [] };
  try {
    const entries: Entry[] = [
      { name: "SQLite", contender: await startJargate(onSqlite, workload), rounds: [] },
      { name: "PostgreSQL", contender: await startJargate(onPostgres, workload), rounds: [] },
      peer,
    ];
    // They take turns, so that a machine whose speed drifts favours none. The first round warms them up.
    for (let round = 0; round <= ROUNDS; round++) {
      for (const entry of entries) entry.rounds.push(await measure(entry, ROUND_SECONDS));
    }
    for (const [index, entry] of entries.entries()) {
      const alone = 1000 / (await measure(entry, 2, 1)).perSecond;
      row(index === 0 ? workload.name : "", entry.name, ...(await figures(entry, peer, alone)));
    }
  } finally {
    await peer.contender.process.stop();
  }
}

async function figures(entry: Entry, peer: Entry, alone: number): Promise<string[]> {
  const counted = ({ rounds }: Entry, figure: keyof Load): number[] => rounds.slice(1).map((load) => load[figure]);
  const rates = counted(entry, "perSecond");
  return [
    format(median(rates)),
    `${format(Math.min(...rates))} to ${format(Math.max(...rates))}`,
    entry === peer ? "" : format(median(rates) / median(counted(peer, "perSecond")), 1),
    format(median(counted(entry, "p99")), 1),
    format(alone, 2),
    format(await peakMemory(entry.contender.process)),
  ];
}
