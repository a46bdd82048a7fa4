import { expect } from "@playwright/test";
import { decodeJwt } from "jose";
import { TOKEN_ENCRYPTION } from "../support/api.ts";
import { WebClient } from "../support/client.ts";
import { test } from "../support/fixtures.ts";
import { ClientKey, encrypt } from "../support/keys.ts";
import { firstStep, Visitor } from "../support/visitor.ts";

const KEY_MANAGEMENT = ["RSA-OAEP", "RSA-OAEP-256", "ECDH-ES", "ECDH-ES+A128KW", "ECDH-ES+A256KW"];
const CONTENT_ENCRYPTION = ["A128GCM", "A192GCM", "A256GCM", "A128CBC-HS256", "A192CBC-HS384", "A256CBC-HS512"];

for (const alg of KEY_MANAGEMENT) {
  test(`objects that jose encrypts with ${alg} are accepted if their signature is valid`, async ({
    site: { url, api },
  }) => {
    await api.call("PATCH", TOKEN_ENCRYPTION, { enabled: true, required: true });
    const published = await api.publishedKeys();
    const client = await WebClient.register(api);
    const wrongKey = await ClientKey.generate("ES256", client.key.jwk.kid);
    const visitor = new Visitor();

    for (const enc of CONTENT_ENCRYPTION) {
      const urlWith = async (inner: string) => url + client.pathFor(await encrypt(inner, published, alg, enc));
      const { code } = await visitor.authorize(await urlWith(await client.requestObject({ nonce: enc })));
      expect(decodeJwt((await client.tokens(url, code)).id_token).nonce).toBe(enc);

      for (const inner of [await wrongKey.sign(client.claims()), JSON.stringify(client.claims())]) {
        expect(await firstStep(await urlWith(inner)), enc).toBe("invalid_request_object");
      }
    }
  });
}
