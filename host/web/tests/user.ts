// What a user does with the page.
import { expect, type Page, test as base } from "@playwright/test";

export class User {
  constructor(readonly page: Page) {}

  async open(address: string) {
    await this.page.goto(address);
    await this.waitUntilLoaded();
  }

  async waitUntilLoaded() {
    await expect(this.page.getByRole("main")).toHaveAttribute("aria-busy", "false");
  }

  get editor() {
    return this.page.getByRole("textbox", { name: "The program" });
  }

  /** In place of the whole program. */
  async write(text: string) {
    await this.editor.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async press(name: string) {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async choose(label: string, value: string) {
    await this.page.getByLabel(label, { exact: true }).selectOption(value);
    await this.waitUntilLoaded();
  }

  async share() {
    await this.press("Share");
    await expect(this.page.getByLabel("The link")).toBeVisible();
    const link = await this.page.getByLabel("The link").inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  statistic(name: string) {
    return this.page.locator("summary", { hasText: name }).locator(".value");
  }

  /** As 0xRRGGBB, in the view of pixels. */
  async expectPixel(x: number, y: number, color: number) {
    const view = this.page.getByRole("radio", { name: "Pixels" });
    if (!(await view.isChecked())) await view.check();
    const read = () =>
      this.page
        .locator("canvas")
        .evaluate(
          (canvas: HTMLCanvasElement, at) =>
            Array.from(canvas.getContext("2d")?.getImageData(...at, 1, 1).data ?? []),
          [x, y] as const,
        );
    await expect.poll(read).toEqual([color >> 16, (color >> 8) & 0xff, color & 0xff, 0xff]);
  }
}

/** Each test also fails on an uncaught error, or on a request outside the page's folder. */
export const test = base.extend<{ user: User }>({
  user: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      if (!request.url().startsWith(String(baseURL))) faults.push(`a request for ${request.url()}`);
    });
    await use(new User(page));
    expect(faults).toEqual([]);
  },
});

/** A program that fills the screen with a colour. */
export function filledWith(color: string) {
  return `lut 1, ${color}\nbackground 1\nclear\n`;
}
