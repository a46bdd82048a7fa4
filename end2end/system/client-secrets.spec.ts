import { expect } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { DATABASES, ONE_ISSUER, test } from "../support/fixtures.ts";

type Uses = { previous: { last_used_at: number | null } };

for (const kind of DATABASES) {
  test(`replicas share an overlap and its last use, with ${kind}`, async ({ deploy, databaseFlags }) => {
    const { jargate, api } = await deploy({ flags: [...(await databaseFlags(kind)), ...ONE_ISSUER] });
    const [other, client] = [await jargate.serve(), await WebClient.register(api)];
    const secret = `${WEB_CLIENTS}/${client.id}/secret`;
    const status = async (): Promise<number> => (await client.post(other.url, "introspect", { token: "any" })).status;
    await api.call("POST", `${secret}/rotate`);

    expect(await status()).toBe(200);
    const lastUse = async (): Promise<number | null> => (await api.call<Uses>("GET", secret)).previous.last_used_at;
    await expect.poll(lastUse, { timeout: 30_000 }).not.toBeNull();

    await api.call("DELETE", `${secret}/previous`);
    await expect.poll(status).toBe(401);
  });
}
