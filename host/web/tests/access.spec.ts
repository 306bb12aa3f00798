// For those who have no mouse, a small screen, or must avoid flashing light.
import { expect, type Locator, type Page } from "@playwright/test";

import { filledWith, test } from "./user";

/** It fails if Tab never gets there, as where a part of the page keeps the focus. */
async function tabTo(page: Page, target: Locator) {
  await expect(target).toBeVisible();
  for (let presses = 0; presses < 100; ++presses) {
    if (await target.evaluate((node) => node === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error("Tab does not reach it");
}

/** The most that the CRT's middle changes from one picture to the next, of 255. */
function largestFlash(page: Page) {
  return page.locator("canvas").evaluate(async (canvas: HTMLCanvasElement) => {
    const levels: number[] = [];
    while (levels.length < 40) {
      await new Promise(requestAnimationFrame);
      const middle = canvas
        .getContext("2d")
        ?.getImageData(canvas.width / 2, canvas.height / 2, 1, 1);
      levels.push(middle?.data[1] ?? NaN);
    }
    return Math.max(...levels) - Math.min(...levels);
  });
}

test("the keyboard alone is enough", async ({ page, user }) => {
  const { keyboard } = page;
  await user.open("index.html#example=pong");
  await tabTo(page, page.locator("canvas"));
  await tabTo(page, user.editor);
  await keyboard.press("Control+a");
  await keyboard.type(filledWith("0xFF0000"));
  await tabTo(page, page.getByLabel("planes"));
  await keyboard.press("ArrowLeft");
  await keyboard.press("ArrowLeft");
  await expect(user.statistic("colours")).toHaveText("64");
  await expect(page.getByLabel("planes")).toBeFocused();
  await expect(page.locator("#control-help")).toContainText("The bits of each pixel");

  await tabTo(page, page.locator("summary", { hasText: "colours" }));
  await keyboard.press("Enter");
  await expect(page.locator("#statistics details[open] p")).toBeVisible();

  await tabTo(page, page.getByRole("radio", { name: "CRT" }));
  await keyboard.press("ArrowLeft");
  await tabTo(page, page.getByRole("button", { name: /^6 planes at 60 Hz/ }));
  await keyboard.press("ArrowDown");
  await expect(page.locator("#map-text")).toContainText("4 planes at 60 Hz");
  await keyboard.press("Enter");
  await expect(user.statistic("colours")).toHaveText("16");

  await tabTo(page, page.getByRole("button", { name: "Share" }));
  await keyboard.press("Enter");
  await expect(page.getByLabel("The link")).toBeFocused();
});

test("on a narrow screen nothing lies beyond its edge", async ({ page, user }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  await user.open("index.html#example=fifo");
  for (const name of ["CRT", "Pixels", "Bus map", "Trade-offs"]) {
    await page.getByRole("radio", { name }).check();
    await expect(user.statistic("colours")).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(320);
  }
});

test("flicker is shown only behind its warning, and no link turns it on", async ({
  page,
  user,
}) => {
  await user.open("index.html#example=flicker");
  await user.write(filledWith("0xFFFFFF"));
  await expect(page.locator("#activity")).toHaveText("halted");
  await expect(page.locator("#flicker-note")).toContainText("epilepsy");
  await expect.poll(() => largestFlash(page)).toBe(0);
  await user.press("Show true flicker (flashing light!)");
  await expect.poll(() => largestFlash(page)).toBeGreaterThan(100);

  await user.open(await user.share());
  await expect(page.locator("#flicker-note")).toContainText("epilepsy");
  await expect.poll(() => largestFlash(page)).toBe(0);
});
