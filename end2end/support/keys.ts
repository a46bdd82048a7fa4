/** A client's keys, and the JWTs that it signs and encrypts. */

import { randomUUID } from "node:crypto";
import * as jose from "jose";

export class ClientKey {
  readonly algorithm: string;
  readonly privateKey: jose.CryptoKey;
  /** The public half, with a `kid`. */
  readonly jwk: jose.JWK;

  private constructor(algorithm: string, privateKey: jose.CryptoKey, jwk: jose.JWK) {
    this.algorithm = algorithm;
    this.privateKey = privateKey;
    this.jwk = jwk;
  }

  /** An RSA key has 2048 bits. */
  static async generate(algorithm = "ES256", kid: string = randomUUID()): Promise<ClientKey> {
    const { privateKey, publicKey } = await jose.generateKeyPair(algorithm);
    return new ClientKey(algorithm, privateKey, { ...(await jose.exportJWK(publicKey)), kid });
  }

  /** From PKCS#8, as `openssl genpkey` writes it. */
  static async read(algorithm: string, pem: string): Promise<ClientKey> {
    const privateKey = await jose.importPKCS8(pem, algorithm, { extractable: true });
    const { kty, crv, x, y, n, e } = await jose.exportJWK(privateKey);
    const jwk = { kty, crv, x, y, n, e };
    return new ClientKey(algorithm, privateKey, { ...jwk, kid: await jose.calculateJwkThumbprint(jwk) });
  }

  /** Signs a request object, or a JWT of another type. */
  sign(claims: jose.JWTPayload, typ = "oauth-authz-req+jwt"): Promise<string> {
    const header = { alg: this.algorithm, kid: this.jwk.kid, typ };
    return new jose.SignJWT(claims).setProtectedHeader(header).sign(this.privateKey);
  }

  /** Signs a DPoP proof. */
  prove(htm: string, htu: string): Promise<string> {
    const header = { alg: this.algorithm, typ: "dpop+jwt", jwk: this.jwk };
    return new jose.SignJWT({ htm, htu, jti: randomUUID() })
      .setIssuedAt()
      .setProtectedHeader(header)
      .sign(this.privateKey);
  }
}

/** Encrypts a signed object to the published key that fits `alg`. */
export async function encrypt(
  signed: string,
  published: jose.JSONWebKeySet,
  alg: string,
  enc: string,
): Promise<string> {
  const type = alg.startsWith("RSA") ? "RSA" : "EC";
  const jwk = published.keys.find(({ use, kty }) => use === "enc" && kty === type);
  if (!jwk) throw new Error(`no ${type} encryption key is published`);
  return new jose.CompactEncrypt(Buffer.from(signed))
    .setProtectedHeader({ alg, enc, kid: jwk.kid, cty: "JWT" })
    .encrypt(await jose.importJWK(jwk, alg));
}
