/** The pages Add Web client and Edit Web client. */

import { expect, type Locator, type Page } from "@playwright/test";
import { button, field, fill, follow, heading, navigate, submit } from "./steps.ts";

export class ClientForm {
  readonly cards: Locator;
  readonly errorSummary: Locator;
  readonly unsavedLabel: Locator;
  readonly #page: Page;
  readonly #hasScripts: boolean;

  constructor(page: Page, hasScripts = true) {
    this.#page = page;
    this.#hasScripts = hasScripts;
    this.cards = page.locator("li.key-card:visible");
    this.errorSummary = page.getByRole("alert");
    this.unsavedLabel = page.getByText("Unsaved changes");
  }

  /** Starts a client with the authorization code grant that authenticates with its key. */
  async add(name: string, clientId: string, redirectUrl: string): Promise<void> {
    await navigate(this.#page, "Web Clients", "Add Web client");
    await this.#ready("Add Web client");
    await fill(this.#page, { Name: name, "Client ID": clientId, "Redirect URL": redirectUrl });
    await field(this.#page, "Authentication method").selectOption("Private key JWT");
    await field(this.#page, "Authorization code").check();
  }

  async edit(name: string): Promise<void> {
    await navigate(this.#page, "Web Clients", name);
    await this.#ready("Edit Web client");
  }

  chooseScope(name: string, choice: "Default" | "Optional" | "Off"): Promise<void> {
    return field(this.#page.getByRole("radiogroup", { name, exact: true }), choice).check();
  }

  chooseKeyFile(path: string): Promise<void> {
    return field(this.#page, "Public key file").setInputFiles(path);
  }

  /** Presses a button that loads the page again only where there are no scripts. */
  press(name: string | RegExp): Promise<void> {
    const target = this.#page.getByRole("button", { name });
    return this.#hasScripts ? target.click() : follow(target);
  }

  /** Adds a file's keys to the form, without saving. */
  async addKeyFile(path: string): Promise<void> {
    const before = await this.cards.count();
    await this.chooseKeyFile(path);
    if (!this.#hasScripts) await follow(button(this.#page, "Add key"));
    await expect(this.cards).toHaveCount(before + 1);
  }

  async save(): Promise<void> {
    await submit(this.#page, "Save");
    await expect(this.errorSummary).toBeHidden();
    await expect(this.#page.getByRole("status")).toContainText(/was (added|saved)/);
    await this.#ready();
  }

  async expectSaveToFail(cause: string | RegExp): Promise<void> {
    await submit(this.#page, "Save");
    await expect(this.errorSummary).toContainText(cause);
    await expect(this.errorSummary).toBeFocused();
    await this.#ready();
  }

  /** Copy buttons are among the form's last islands, and stay disabled until they are hydrated. */
  async #ready(title?: string): Promise<void> {
    if (title) await expect(heading(this.#page)).toHaveText(title);
    if (this.#hasScripts) await expect(this.#page.locator("button[title=Copy]").last()).toBeEnabled();
  }
}
