/** Key files as an administrator gets them: made by openssl and ssh-keygen. */

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "../../support/process.ts";

export type KeyPair = { privateFile: string; publicFile: string; privatePem: string; publicPem: string };

export class KeyFiles {
  readonly directory = mkdtempSync(join(tmpdir(), "jargate-keys-"));

  rsa(bits = 2048): Promise<KeyPair> {
    return this.#pair("RSA", `rsa_keygen_bits:${bits}`);
  }

  ec(curve = "P-256"): Promise<KeyPair> {
    return this.#pair("EC", `ec_paramgen_curve:${curve}`);
  }

  /** Gives the path of a self-signed certificate in DER. */
  async certificate({ privateFile }: KeyPair, commonName: string): Promise<string> {
    const file = `${privateFile}.cer`;
    const request = ["req", "-x509", "-key", privateFile, "-subj", `/CN=${commonName}`, "-days", "365"];
    await run(["openssl", ...request, "-outform", "DER", "-out", file]);
    return file;
  }

  /** Gives the public key as a line of `authorized_keys`. */
  openSsh({ publicFile }: KeyPair): Promise<string> {
    return run(["ssh-keygen", "-i", "-m", "PKCS8", "-f", publicFile]);
  }

  dispose(): void {
    rmSync(this.directory, { recursive: true });
  }

  async #pair(algorithm: string, option: string): Promise<KeyPair> {
    const directory = mkdtempSync(join(this.directory, "pair-"));
    const [privateFile, publicFile] = [join(directory, "private.pem"), join(directory, "public.pem")];
    await run(["openssl", "genpkey", "-algorithm", algorithm, "-pkeyopt", option, "-out", privateFile]);
    await run(["openssl", "pkey", "-in", privateFile, "-pubout", "-out", publicFile]);
    const read = (file: string): string => readFileSync(file, "utf8");
    return { privateFile, publicFile, privatePem: read(privateFile), publicPem: read(publicFile) };
  }
}
