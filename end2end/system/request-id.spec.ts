import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect } from "@playwright/test";
import { WEB_CLIENTS } from "../support/api.ts";
import { test } from "../support/fixtures.ts";

for (const format of ["text", "json"]) {
  for (const level of ["error", "info", "debug"]) {
    test(`a failed request's id is on its lines of the ${format} log at level ${level}`, async ({ deploy }) => {
      const { jargate, server, api } = await deploy({ flags: ["--log-format", format, "--log-level", level] });
      const database = new DatabaseSync(join(jargate.dataDir, "jargate.db"), { timeout: 30_000 });
      database.exec("ALTER TABLE api_clients RENAME TO renamed");
      database.close();

      const response = await api.send("DELETE", `${WEB_CLIENTS}/any`);

      expect(response.status).toBe(503);
      const id = response.headers.get("x-request-id") ?? "no id";
      const lines = (await server.stop()).stderr.split("\n").filter((line) => line.includes(id));
      const levels = lines.map((line) => line.match(/ERROR|DEBUG/)?.[0]);
      expect(levels).toEqual(level === "debug" ? ["ERROR", "DEBUG"] : ["ERROR"]);
    });
  }
}
