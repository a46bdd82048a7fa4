import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "../support/fixtures.ts";
import { Jargate } from "../support/jargate.ts";
import { LOOPBACK } from "../support/loopback.ts";
import { Postgres, sql } from "../support/postgres.ts";
import { type Outcome, run } from "../support/process.ts";

const SECRET = "hunter2";

function connect(jargate: Jargate, url: string): Promise<Outcome> {
  return jargate.attempt(["api-client", "add", "a", "--log-level", "debug", "--database-url", url]);
}

/** Each changes a URL that works, and gives what the command then says. */
const URLS: Record<string, [change: (url: string) => string, message: RegExp]> = {
  sslpassword: [(url) => `${url}?sslmode=prefer&sslpassword=${SECRET}`, /parameter 2 of the database URL/],
  "an unknown parameter": [(url) => `${url}?token=${SECRET}`, /parameter 1 of the database URL/],
  "a password with an unescaped &": [(url) => `${url}?password=a&${SECRET}`, /parameter 2 of the database URL/],
  "an & in place of the ?": [(url) => `${url}&password=${SECRET}`, /3D000; the database name has/],
  "a ; in place of an &": [(url) => `${url}?user=a;password=${SECRET}`, /28000; the user name has/],
  "an escaped :": [(url) => url.replace("@", `%3A${SECRET}@`), /28000; the user name has/],
  "a server option": [(url) => `${url}?options=--work_mem%3D${SECRET}`, /options parameter/],
  "a malformed value": [(url) => `${url}?sslmode=require?password=${SECRET}`, /be well formed/],
  "a wrong user's password": [(url) => url.replace("postgres@", `nobody:${SECRET}@`), /"nobody" does not exist/],
};

for (const [name, [change, message]] of Object.entries(URLS)) {
  test(`a secret in the database URL is not printed: ${name}`, async ({ own, postgres }) => {
    const { stdout, stderr } = await connect(own(new Jargate()), change(await postgres.createDatabase()));

    expect(stdout + stderr).not.toContain(SECRET);
    expect(stderr).toMatch(message);
  });
}

test("a malformed line of the password file is not printed", async ({ own, postgres }) => {
  const file = join(own(new Jargate()).home, "pgpass");
  await writeFile(file, `${SECRET}\n`, { mode: 0o600 });

  const { stderr } = await connect(own(new Jargate({ env: { PGPASSFILE: file } })), await postgres.createDatabase());

  expect(stderr).not.toContain(SECRET);
});

test("sslrootcert makes a private certificate trusted", async ({ own }) => {
  const postgres = own(await Postgres.create(["fsync=off"]));
  const certificate = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test
    -addext subjectAltName=IP:${LOOPBACK} -addext basicConstraints=CA:FALSE -keyout server.key -out server.crt`;
  await run(["openssl", ...certificate.split(/\s+/)], postgres.owner);
  const database = await postgres.createDatabase();
  await sql(database, "ALTER SYSTEM SET ssl = on");
  await postgres.stop();
  await postgres.start();
  const [jargate, url] = [own(new Jargate()), `${database}?sslmode=verify-full`];

  expect((await connect(jargate, url)).stderr).toContain("UnknownIssuer");
  expect((await connect(jargate, `${url}&sslrootcert=${join(postgres.owner.cwd, "server.crt")}`)).status).toBe(0);
});
