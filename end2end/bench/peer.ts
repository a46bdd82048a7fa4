/** The server to compare with: oidc-provider, in memory. Its arguments are its port and its one client, as JSON. */

import * as jose from "jose";
import Provider from "oidc-provider";
import { LOOPBACK } from "../support/loopback.ts";

const [port = "", metadata = ""] = process.argv.slice(2);
const client = JSON.parse(metadata);
const { privateKey } = await jose.generateKeyPair("RS256", { extractable: true });

const provider: Provider = new Provider(`http://${LOOPBACK}:${port}`, {
  clients: [client],
  jwks: { keys: [await jose.exportJWK(privateKey)] },
  cookies: { keys: [crypto.randomUUID()] },
  features: {
    requestObjects: { enabled: true, requireSignedRequestObject: true },
    clientCredentials: { enabled: true },
    introspection: { enabled: true },
    fapi: client.dpop_bound_access_tokens ? { enabled: true, profile: "2.0" } : { enabled: false },
  },
  routes: {
    authorization: "/oauth/v1/authorize",
    pushed_authorization_request: "/oauth/v1/par",
    token: "/oauth/v1/token",
    introspection: "/oauth/v1/introspect",
  },
  // A grant for each flow, as in Jargate. Its store goes through all tokens of a grant whenever it adds one, so a
  // single grant would slow it down more and more.
  expiresWithSession: () => false,
  async loadExistingGrant({ oidc }) {
    const grant = new provider.Grant({ clientId: client.client_id, accountId: oidc.session?.accountId });
    grant.addOIDCScope("openid");
    await grant.save();
    return grant;
  },
});

provider.listen(Number(port), LOOPBACK, () => console.log("listening"));
