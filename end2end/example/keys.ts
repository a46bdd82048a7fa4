/** The example's key pair, made on the first run and kept for the next. */

import { createPublicKey, generateKeyPairSync } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { type CryptoKey, importPKCS8 } from "jose";

export async function loadKeys(directory: string): Promise<{ privateKey: CryptoKey; publicKeyFile: string }> {
  const privateKeyFile = resolve(directory, "private.pem");
  const publicKeyFile = resolve(directory, "public.pem");
  if (!existsSync(privateKeyFile)) {
    const { privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
    await mkdir(directory, { recursive: true });
    await writeFile(privateKeyFile, privateKey.export({ type: "pkcs8", format: "pem" }), { mode: 0o600 });
  }
  const pem = await readFile(privateKeyFile, "utf8");
  await writeFile(publicKeyFile, createPublicKey(pem).export({ type: "spki", format: "pem" }));
  return { privateKey: await importPKCS8(pem, "ES256"), publicKeyFile };
}
