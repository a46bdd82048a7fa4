/** The code blocks of docs/clients.md. */

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Shop } from "./shop.ts";

const PAGE = join(import.meta.dirname, "../../../docs/clients.md");

/** The page's block in `language`, with the addresses and paths of `shop`. */
export async function documented(shop: Shop, language: string): Promise<string> {
  const block = (await readFile(PAGE, "utf8")).match(new RegExp(`^\`\`\`${language}\n(.*?)\n\`\`\``, "ms"))?.[1];
  if (!block) throw new Error(`docs/clients.md has no ${language} block`);
  return block
    .replaceAll("https://id.example", shop.origin)
    .replaceAll("https://shop.example", shop.url)
    .replaceAll("/etc/shop", shop.directory);
}
