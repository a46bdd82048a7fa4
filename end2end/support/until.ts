import { setTimeout as sleep } from "node:timers/promises";

/** Far more than anything needs, so that a busy machine fails nothing. */
const TIMEOUT_MS = 90_000;
const INTERVAL_MS = 10;

type Nothing = undefined | null | false;

/** Polls until `probe` has a result. */
export async function until<T>(what: string, probe: () => T | Nothing | Promise<T | Nothing>): Promise<T> {
  const deadline = Date.now() + TIMEOUT_MS;
  while (Date.now() < deadline) {
    const result = await probe();
    if (result) return result;
    await sleep(INTERVAL_MS);
  }
  throw new Error(`gave up waiting for ${what}`);
}
