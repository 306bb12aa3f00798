// The page as a user goes through it.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

import { expect } from "@playwright/test";
import { unzipSync } from "fflate";

import { examples, root, shell } from "./native";
import { filledWith, test, User } from "./user";

test("edit, see an error, mend it, change the machine, share and reopen", async ({
  page,
  user,
  browser,
}) => {
  await user.open("index.html");
  await expect(user.editor).toContainText("The demo");
  await user.write(filledWith("0xFF0000"));
  await user.expectPixel(5, 5, 0xff0000);

  await user.editor.press("Control+End");
  await page.keyboard.insertText('text 0, 0, "é😀" oops\ncolr 2');
  const error = page.getByRole("button", { name: /demo.dl:5:1: error.*did you mean 'color'/s });
  await expect(error).toBeVisible();
  await expect(page.locator(".cm-lintRange-error")).toHaveText(["oops", "colr"]);
  await expect(page.locator("#problem")).toContainText("still running");
  await user.expectPixel(5, 5, 0xff0000);

  await user.write(filledWith("0x00FF00"));
  await user.expectPixel(5, 5, 0x00ff00);
  await expect(error).toBeHidden();
  await expect(page.locator("#problem")).toBeHidden();

  await user.choose("mode", "800x600@60");
  await page.getByLabel("planes").fill("4");
  await expect(user.statistic("colours")).toHaveText("16");
  await user.expectPixel(799, 599, 0x00ff00);

  const friend = new User(await browser.newPage());
  await friend.open(await user.share());
  await expect(friend.editor).toContainText("lut 1, 0x00FF00");
  await expect(friend.page.locator("#headline")).toContainText(/^800x600.*4 planes/);
  await friend.expectPixel(799, 599, 0x00ff00);
  await friend.page.close();
});

test("a fault and what the program prints are shown", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.write('print r0, "sum"\ndiv r1, 5, r0\n');
  await expect(page.locator("#problem")).toContainText(/first.dl:2:.*zero/);
  await expect(page.locator(".cm-lintRange-error")).toHaveText("div");
  await expect(page.locator("#printed")).toContainText(/sum.* 0/);
  await user.write('.image MINE, "mine.png"\n');
  await expect(page.locator("#diagnostics")).toContainText("only the files of the examples");
});

test("a design that fails gets remedies, and one of them mends it", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.choose("memory", "dram");
  await user.choose("bus width, bits", "8");
  await expect(page.locator("#verdict")).toContainText("FAILS");
  await page.locator("#remedies button").first().click();
  await expect(page.locator("#verdict")).toContainText("The design works");
  await user.press("Undo these");
  await expect(page.getByLabel("memory", { exact: true })).toHaveValue("vram");
});

test("a change that gives no machine is refused, and the control goes back", async ({
  page,
  user,
}) => {
  await user.open("index.html#example=cavern");
  await page.getByLabel("planes").fill("32");
  await expect(page.locator("#message")).toContainText("That change was not made");
  await expect(page.getByLabel("planes")).toHaveValue("4");
});

test("the demo gives way on a preset where it cannot run, unless it is edited", async ({
  page,
  user,
}) => {
  await user.open("index.html");
  await user.choose("preset", "mda");
  await expect(page.locator("#program-name")).toHaveText("text-mode.dl");
  await user.write("; mine\n");
  await user.choose("preset", "vga");
  await expect(user.editor).toHaveText("; mine");
});

test("pause, steps and the bus map", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.press("Pause");
  await user.press("Restart");
  await expect(page.locator(".paused-line")).toContainText("background 1");
  await user.press("Step");
  await expect(page.locator("#activity")).toHaveText("paused, clear at first.dl:3");
  await user.press("Line");
  await expect(page.locator("#progress")).toHaveText("frame 0, line 1, tick 0");
  await user.press("Field");
  await expect(page.locator("#progress")).toHaveText("frame 1, line 0, tick 0");

  await page.getByRole("radio", { name: "Bus map" }).check();
  // The whole raster of 640x480 at 60 Hz.
  await expect(page.locator("canvas")).toHaveAttribute("width", "800");
  await expect(page.locator("canvas")).toHaveAttribute("height", "525");
  // The middle of that, less 160 pixels and 45 lines of blanking.
  await expect(page.locator("#bus-text")).toContainText("pixel 240, 217");
  await page.locator("canvas").press("ArrowDown");
  await expect(page.locator("#bus-text")).toContainText("pixel 240, 227");

  await user.open("index.html#example=cube");
  await expect(page.locator("#activity")).toHaveText("running");
});

test("the map of trade-offs moves the machine", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await page.getByRole("radio", { name: "Trade-offs" }).check();
  await page.getByRole("button", { name: /^2 planes at 100 Hz/ }).click();
  await expect(page.locator("#headline")).toContainText(/@100.*2 planes/);
  await expect(page.locator("#map [aria-current=true]")).toHaveAccessibleName(
    /^2 planes at 100 Hz/,
  );
});

test("a lesson has its steps, its figure and a next one", async ({ page, user }) => {
  await user.open("index.html#example=fifo");
  await expect(page.locator("#watched")).toHaveText(/^underflow pixels: [1-9]/);
  await expect(page.locator("#remedies button").first()).toBeVisible();
  await expect(page.locator("#progress")).toContainText(/frame \d{3}/);
  await page.screenshot({ path: `${root}/build/web-tests/lesson.png` }); // for the manual
  await user.press("16");
  await expect(page.locator("#watched")).toHaveText("underflow pixels: 0");
  await user.press("Next lesson");
  await expect(page).toHaveURL(/#example=tearing.lesson$/);
  await expect(page.locator("#lesson-title")).toContainText(/tear/i);
});

test("a game gets the keys and the pointer", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.write(`lut 1, 0x0000FF
color 1
again:  wait_vblank
        if key('x')
            fill_rect 0, 0, 8, 8
        endif
        pointer r1, r2, r3
        if r3 == 2
            fill_circle r1, r2, 8
        endif
        jump again
`);
  await expect(page.locator("#playing")).toBeVisible();
  await user.expectPixel(320, 240, 0);
  await page.locator("canvas").click({ button: "right" });
  await user.expectPixel(320, 240, 0x0000ff);
  await user.expectPixel(2, 2, 0);
  await page.keyboard.press("x");
  await user.expectPixel(2, 2, 0x0000ff);
});

test("what is downloaded runs in the native program, with its artwork", async ({
  page,
  user,
}, info) => {
  const folder = info.outputPath("files");
  mkdirSync(folder);
  const download = async (name: string) => {
    const [file] = await Promise.all([page.waitForEvent("download"), user.press(name)]);
    await file.saveAs(`${folder}/${file.suggestedFilename()}`);
  };
  await user.open("index.html#example=dither");
  // The program sets this key too.
  await page.getByLabel("planes").fill("3");
  await user.choose("mode", "800x600@60");
  await user.press("Download");
  await download("The program");
  await download("The machine");
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(`${folder}/dither.zip`)))) {
    expect(readFileSync(`${examples}/${name}`).equals(bytes), name).toBe(true);
    writeFileSync(`${folder}/${name}`, bytes);
  }
  const command = await page.locator("#command").innerText();
  expect(shell(`${command} --headless --frames 1`, folder)).toMatch(/800x600.*3 planes/);

  await page.keyboard.press("Escape");
  await user.choose("Open a lesson, an example or a draft", "first.dl");
  await page.locator("#file").setInputFiles(`${folder}/dither.dl`);
  await expect(user.statistic("colours")).toHaveText("16");
});

test("a file opens as Windows saves it, and a binary one is refused", async ({ page, user }) => {
  await user.open("index.html");
  const open = (buffer: Buffer) =>
    page.locator("#file").setInputFiles({ name: "my file.txt", mimeType: "text/plain", buffer });
  for (const [encoding, mark] of [
    ["utf16le", "\uFEFF"],
    ["latin1", ""],
  ] as const) {
    await open(Buffer.from(`${mark}; Grüße in ${encoding}\r\nclear\r\n`, encoding));
    await expect(page.locator(".cm-line")).toHaveText([`; Grüße in ${encoding}`, "clear", ""]);
  }
  await expect(page.locator("#program-name")).toHaveText("my_file.dl");
  await open(Buffer.from("abc\0"));
  await expect(page.locator("#message")).toContainText(
    "my file.txt cannot be opened: this is not text",
  );
});

test("a new program takes the sample of the help, and a name", async ({ page, user }) => {
  await user.open("index.html");
  await user.press("New");
  await expect(user.editor).toContainText("Change a number");
  await user.write((await page.locator("#sample").textContent()) ?? "");
  await expect(page.getByLabel("buffers")).toHaveValue("2");
  await expect(page.locator("#diagnostics")).toBeHidden();
  page.once("dialog", (dialog) => void dialog.accept("moving box"));
  await user.press("Rename");
  await expect(page.locator("#open option:checked")).toContainText("moving_box.dl");

  await user.choose("buffers", "3");
  await expect(page.locator("#diagnostics")).toContainText(
    /moving_box.dl:2:.*no effect.*buffers=3/,
  );
});

test("a control keeps its value while the program has errors", async ({ page, user }) => {
  await user.open("index.html#example=first");
  await user.write("oops");
  await expect(page.locator("#diagnostics")).toContainText("and so does Help");
  await user.choose("memory", "dram");
  await expect(page.getByLabel("memory", { exact: true })).toHaveValue("dram");
  await expect(page.locator("#controls-waiting")).toBeVisible();
  await user.write("clear");
  await expect(page.locator("#headline")).toContainText("DRAM");
});
