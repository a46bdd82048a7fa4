import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../support/fixtures.ts";
import { BINARY, Jargate } from "../support/jargate.ts";
import { Child, findProgram } from "../support/process.ts";

const DOCUMENTED_UNIT = join(import.meta.dirname, "../../docs/jargate.service");

test("systemd finds no fault in the documented unit", async ({ own }) => {
  const unit = join(own(new Jargate()).home, "jargate.service");
  await writeFile(unit, (await readFile(DOCUMENTED_UNIT, "utf8")).replace("/usr/local/bin/jargate", BINARY));

  const { status, stderr } = await new Child([findProgram(["systemd-analyze"]), "verify", unit]).ended;

  // A misspelt setting is only a warning. The machine's own units may have warnings too.
  expect(stderr).not.toContain("jargate.service");
  expect(status).toBe(0);
});
