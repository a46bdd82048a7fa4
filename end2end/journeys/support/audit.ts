/** What must be true of every page. */

import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Page } from "@playwright/test";

/** Breaks out of an attribute, a script, a title or a text area if it can, and is too long for one line. */
export const MARKUP = `"'></script></title></textarea><i data-injected>${"W".repeat(40)}`;

const WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

const DESKTOP = { width: 1280, height: 720 };
const PHONE = { width: 375, height: 720 };

/** Checks accessibility in light and dark, the fit on a phone, and that {@link MARKUP} stayed text. */
export async function audit(page: Page): Promise<void> {
  const where = page.url().slice(0, 120);
  expect.soft(await page.locator("[data-injected]").count(), `markup on ${where}`).toBe(0);
  await page
    .locator("details:not([open])")
    .evaluateAll((sections) => sections.map((section) => section.toggleAttribute("open")));

  await page.setViewportSize(PHONE);
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  expect.soft(width, `the width of ${where} on a phone`).toBeLessThanOrEqual(PHONE.width);

  await page.setViewportSize(DESKTOP);
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    expect.soft(await violations(page), `axe-core on ${where}, ${colorScheme}`).toEqual([]);
  }
}

async function violations(page: Page): Promise<string[]> {
  // Halfway through a change of scheme, no colour is as designed.
  await page.evaluate(() => document.getAnimations().map((animation) => animation.finish()));
  // Preloading would fetch the stylesheets again, against the page's policy. Legacy mode avoids a second tab.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ preload: false, resultTypes: ["violations"] });
  const { violations } = await axe.withTags(WCAG_22_AA).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}
