/** Requests in numbers, from an anonymous visitor. */

import { expect } from "@playwright/test";
import type { Api } from "./api.ts";
import type { WebClient } from "./client.ts";

const SENDERS = 16;

export const ACCEPTED = { event_type: "AUTHZ_REQUEST_ACCEPTED" };
export const REFUSED = { event_type: "AUTHZ_REQUEST_INVALID" };
/** A request that is refused, and has a small event. */
export const UNKNOWN_CLIENT = "/oauth/v1/authorize?client_id=unknown";

/** A request that is accepted, and whose event takes between 25,000 and 27,000 bytes. */
export function largeRequest(client: WebClient): Promise<string> {
  return client.signedPath({ padding: "x".repeat(18_500) });
}

/** Sends one request many times. */
export async function repeat(url: string, times: number): Promise<void> {
  let left = times;
  const send = async (): Promise<void> => {
    while (left-- > 0) await (await fetch(url, { redirect: "manual" })).arrayBuffer();
  };
  await Promise.all(Array.from({ length: SENDERS }, send));
}

export async function expectEmptyQueue(api: Api): Promise<void> {
  await expect.poll(() => api.metric("jargate_event_queue_depth"), "the event queue's depth").toBe(0);
}
