/** The server to compare with: oidc-provider, in memory. Its arguments are its port and its one client, as JSON. */

import * as jose from "jose";
import Provider from "oidc-provider";
import { LOOPBACK } from "../support/loopback.ts";

const [port = "", client = ""] = process.argv.slice(2);
const { privateKey } = await jose.generateKeyPair("RS256", { extractable: true });

const provider = new Provider(`http://${LOOPBACK}:${port}`, {
  clients: [JSON.parse(client)],
  jwks: { keys: [await jose.exportJWK(privateKey)] },
  cookies: { keys: [crypto.randomUUID()] },
  features: { requestObjects: { enabled: true, requireSignedRequestObject: true } },
  routes: { authorization: "/oauth/v1/authorize" },
});

provider.listen(Number(port), LOOPBACK, () => console.log("listening"));
