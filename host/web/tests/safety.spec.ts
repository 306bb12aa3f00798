// Nothing that a link or a program holds may freeze the page, or cost the user their work.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { expect, type Page } from "@playwright/test";

import { root } from "./native";
import { filledWith, test, User } from "./user";

const menu = "Open a lesson, an example or a draft";

function linkTo(fields: object) {
  const work = {
    format: 1,
    name: "a.dl",
    text: "",
    lesson: "",
    preset: "",
    settings: [],
    ...fields,
  };
  return `index.html#program=${gzipSync(JSON.stringify(work)).toString("base64url")}`;
}

/** Makes the worker do `fault` when it is asked to load a text that has "planted". */
async function plantInWorker(page: Page, fault: string) {
  const trap = `const original = JSON.stringify;
    JSON.stringify = (...all) => { if (all[0]?.work?.text.includes("planted")) { ${fault} } return original(...all); };`;
  const body = `{${trap}}${readFileSync(`${root}/build/web/worker.js`, "utf8")}`;
  await page
    .context()
    .route("**/worker.js", (route) => route.fulfill({ body, contentType: "text/javascript" }));
}

test("a link of format 1 opens whole", async ({ page, user }) => {
  await user.open(
    `index.html${readFileSync(`${root}/tests/samples/link-1/link.txt`, "utf8").trim()}`,
  );
  await expect(page.locator("#program-name")).toHaveText("Grüße.dl");
  await expect(page.locator("#headline")).toContainText(/^800x600.*4 planes/);
  await user.expectPixel(799, 599, 0x00ffff);
});

test("the text survives a reload, a link and another tab", async ({ page, user, context }) => {
  await user.open("index.html#example=first");
  await user.write("; my work\nnot yet right");
  await expect(page).toHaveURL(/index.html$/);
  await page.reload();
  await expect(user.editor).toContainText("; my work");

  await user.open(linkTo({ text: "; from a friend" }));
  await expect(user.editor).toHaveText("; from a friend");
  await page.getByLabel(menu).selectOption({ index: 1 });
  await expect(user.editor).toContainText("; my work");

  // Both go on from the same draft.
  const other = new User(await context.newPage());
  await other.open("index.html");
  await other.write("; in the second tab");
  await user.write("; in the first tab");
  await page.getByLabel(menu).selectOption({ index: 2 });
  await expect(user.editor).toHaveText("; in the second tab");
  await page.getByLabel(menu).selectOption({ index: 1 });
  await expect(user.editor).toHaveText("; in the first tab");
});

test("where the browser keeps nothing, a link asks first", async ({ page, user }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await user.open("index.html");
  await user.write("; my work");
  await expect(page.locator("#message")).toContainText("does not keep your changes");
  const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss());
  await page.goto("index.html#example=first");
  await asked;
  await user.waitUntilLoaded();
  await expect(user.editor).toHaveText("; my work");
});

test("a bad link gets a message, and the work stays", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.write("; my work");
  const good = linkTo({ text: filledWith("0xFF0000") });
  for (const [link, message] of [
    [good.slice(0, -4), "damaged or cut short"],
    [good.replace("H4sI", "H4s*"), "damaged or cut short"],
    [linkTo({ text: " ".repeat(30_000_000) }), "too large: its program"],
    [`index.html#program=${"A".repeat(70_000)}`, "too large: it has over 64000 characters"],
    [linkTo({ format: 2 }), "newer rasterlab"],
    [linkTo({ name: "../a.dl" }), "not a program and a machine"],
    [linkTo({ settings: [1] }), "not a program and a machine"],
    ["index.html#example=pnog", "no example 'pnog'; did you mean 'pong'?"],
    ["index.html#top", "neither"],
  ] as const) {
    await page.goto(link);
    await expect(page.locator("#message")).toContainText(message);
    await expect(user.editor).toHaveText("; my work");
    await user.press("Close");
  }
});

test("a program that is too large for a link gets a message", async ({ page, user }) => {
  await user.open("index.html#example=first");
  // These squares pack badly.
  const text = Array.from({ length: 20_000 }, (_, i) => `; ${(i * i * 7919) % 100_000_007}\n`).join(
    "",
  );
  await page
    .locator("#file")
    .setInputFiles({ name: "long.dl", mimeType: "text/plain", buffer: Buffer.from(text) });
  await expect(page.locator("#program-name")).toHaveText("long.dl");
  await user.waitUntilLoaded();
  await user.press("Share");
  await expect(page.locator("#message")).toContainText("too large for a link");
});

test("text from a link and a program stays text", async ({ page, user }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await user.open(linkTo({ text: `print 0, "${markup}"\n` }));
  await expect(page.locator("#printed")).toContainText(markup);
  for (const fields of [
    { text: markup },
    { settings: [markup] },
    { preset: markup },
    { lesson: markup },
  ]) {
    await user.open("index.html#example=first");
    await user.open(linkTo(fields));
    await expect(page.locator("#diagnostics")).toContainText("<img src");
    await expect(page.locator("img[src=x]")).toHaveCount(0);
  }
  await page.goto(`index.html#example=${encodeURIComponent(markup)}`);
  await expect(page.locator("#message")).toContainText(markup);
});

test("an endless loop can be paused and edited, and endless macros are refused", async ({
  page,
  user,
}) => {
  await user.open(linkTo({ text: "again: jump again\n" }));
  await user.press("Pause");
  await expect(page.locator("#activity")).toHaveText("paused, jump at a.dl:1");
  await user.write(".macro twice\ntwice\ntwice\n.end\ntwice\n");
  await expect(page.locator("#diagnostics")).toContainText("error");
});

test("a huge machine gets a message, and the page goes on", async ({ page, user }) => {
  const settings = [
    "video.mode=cvt:8000x8000@10",
    "framebuffer.planes=32",
    "color.lut=none",
    "framebuffer.buffers=3",
  ];
  await user.open(linkTo({ text: "; huge\n", settings }));
  await expect(page.locator("#problem")).toContainText("more memory than the page may use");
  await expect(user.editor).toHaveText("; huge");
  await user.press("Undo these");
  await expect(page.locator("#verdict")).toContainText("The design works");
});

for (const [what, fault, message] of [
  ["crashes", 'throw new WebAssembly.RuntimeError("unreachable");', "has stopped: unreachable"],
  ["never answers", "for (;;);", "no answer for 15 seconds"],
] as const) {
  test(`a worker that ${what} gets a message, and the text survives`, async ({ page, user }) => {
    await plantInWorker(page, fault);
    await user.open("index.html#example=first");
    await user.write("; planted");
    await expect(page.locator("#problem")).toContainText(message);
    await page.reload();
    await expect(user.editor).toHaveText("; planted");
    await page.waitForTimeout(1000);
    await user.write(filledWith("0xFF0000"));
    await user.expectPixel(5, 5, 0xff0000);
  });
}

test("a simulator that cannot be fetched gets a message", async ({ page }) => {
  await page.route("**/simulator.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto("index.html");
  await expect(page.locator("#message")).toContainText(
    "could not start (simulator.wasm: status 404)",
  );
});
