/** A client's redirect URL. */

import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { LOOPBACK, listen } from "../../support/loopback.ts";
import { until } from "../../support/until.ts";

type Arrival = { method?: string; parameters: Record<string, string> };

export class Application {
  redirectUrl = "";
  readonly #arrivals: Arrival[] = [];
  readonly #server = createServer(async (request, response) => {
    const [path, query] = request.url?.split("?") ?? [];
    const parameters = Object.fromEntries(new URLSearchParams(query ?? (await text(request))));
    if (path === "/callback") this.#arrivals.push({ method: request.method, parameters });
    response.setHeader("content-type", "text/html").end("<h1>The application</h1>");
  });

  static async start(): Promise<Application> {
    const application = new Application();
    application.redirectUrl = `http://${LOOPBACK}:${await listen(application.#server)}/callback`;
    return application;
  }

  /** Waits for the next browser to come back from the server. */
  arrival(): Promise<Arrival> {
    return until("a browser at the redirect URL", () => this.#arrivals.shift());
  }

  dispose(): void {
    this.#server.close().closeAllConnections();
  }
}
