/** What tests ask Playwright for. Each test has servers and data of its own. */

import { test as base } from "@playwright/test";
import type { Api, ApiCredentials } from "./api.ts";
import { Jargate, type Server, type Settings } from "./jargate.ts";
import { Postgres } from "./postgres.ts";

export const DATABASES = ["SQLite", "PostgreSQL"] as const;

/** A running server with an end user and an API client. */
export type Site = { jargate: Jargate; server: Server; url: string; api: Api; credentials: ApiCredentials };

type Resource = { dispose(): unknown };

type Fixtures = {
  /** Disposes of something when the test ends. */
  own: <T extends Resource>(resource: T) => T;
  deploy: (settings?: Settings) => Promise<Site>;
  /** A site on the default settings. */
  site: Site;
  /** The flags that select a new, empty database. */
  databaseFlags: (kind: (typeof DATABASES)[number]) => Promise<string[]>;
};

export const test = base.extend<Fixtures, { postgres: Postgres }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  own: async ({}, use) => {
    const resources: Resource[] = [];
    await use((resource) => {
      resources.unshift(resource);
      return resource;
    });
    for (const resource of resources) await resource.dispose();
  },

  deploy: async ({ own }, use) => {
    await use(async (settings) => {
      const jargate = own(new Jargate(settings));
      const server = await jargate.serve();
      const [credentials] = await Promise.all([jargate.addApiClient(), jargate.addUser()]);
      return { jargate, server, url: server.url, api: server.api(credentials), credentials };
    });
  },

  site: async ({ deploy }, use) => use(await deploy()),

  databaseFlags: async ({ postgres }, use) => {
    await use(async (kind) => (kind === "SQLite" ? [] : ["--database-url", await postgres.createDatabase()]));
  },

  postgres: [
    // biome-ignore lint/correctness/noEmptyPattern: as above.
    async ({}, use) => {
      const postgres = await Postgres.create(["fsync=off"]);
      await use(postgres);
      await postgres.dispose();
    },
    { scope: "worker" },
  ],
});

/** Gives servers on different ports one issuer. Nothing connects to it. */
export const ONE_ISSUER = ["--public-url", "http://localhost"];
