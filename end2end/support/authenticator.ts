/** An authenticator app (RFC 6238), which shares no code with the server's. */

import { createHmac } from "node:crypto";

const BASE32 = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
const STEP_MILLISECONDS = 30_000;

export class Authenticator {
  readonly #secret: Buffer;
  #lastStep = 0;

  /** Takes the key as the enrolment page shows it. */
  constructor(key: string) {
    const bits = [...key.replace(/\s/g, "")].map((letter) => BASE32.indexOf(letter).toString(2).padStart(5, "0"));
    this.#secret = Buffer.from((bits.join("").match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2)));
  }

  /** A code that has not been used. The server accepts one step ahead, so two can be had without waiting. */
  nextCode(): string {
    this.#lastStep = Math.max(this.#lastStep + 1, Math.floor(Date.now() / STEP_MILLISECONDS));
    const counter = Buffer.alloc(8);
    counter.writeBigUInt64BE(BigInt(this.#lastStep));
    const mac = createHmac("sha1", this.#secret).update(counter).digest();
    const number = mac.readUInt32BE(mac.readUInt8(mac.length - 1) & 0xf) & 0x7fff_ffff;
    return String(number % 1_000_000).padStart(6, "0");
  }
}
