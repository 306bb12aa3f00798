// Prints the page's size, and its speed beside the native program. It has no limits to meet.
import { mkdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { test } from "@playwright/test";

import { BareSimulator } from "./bare_simulator";
import { root, shell } from "./native";

const repeats = 5;

test("size", () => {
  const bytes = ["index.html", "style.css", "main.js", "worker.js", "simulator.wasm"]
    .map((name) => gzipSync(readFileSync(`${root}/build/web/${name}`)).length)
    .reduce((sum, each) => sum + each);
  console.log(`before the first picture: ${(bytes / 1e6).toFixed(2)} MB gzipped`);
});

test("emulator", async ({ page }, info) => {
  const simulator = await BareSimulator.start(page);
  const folder = info.outputPath("files");
  mkdirSync(folder);
  const frame = 300;
  for (const name of [
    "demo.dl",
    "workload.dl",
    "cavern.dl",
    "torus.dl",
    "triangles.dl",
    "windows.dl",
  ]) {
    const work = await simulator.ask("example", { name });
    let native = Infinity;
    let web = Infinity;
    for (let repeat = 0; repeat < repeats; ++repeat) {
      native = Math.min(native, Number(shell(`native_bridge ${name} ${frame}`, folder)));
      await simulator.load(work);
      await simulator.ask("runToFrame", { frame: 1 });
      web = Math.min(web, (await simulator.request("runToFrame", { frame })).ms);
    }
    console.log(
      `${name}: ${web.toFixed(0)} ms against ${native.toFixed(0)} ms, ${(web / native).toFixed(2)} times`,
    );
  }
});

test("the demo with the CRT", async ({ page }) => {
  await page.goto("index.html");
  await page.waitForTimeout(3000);
  const figures = await page.evaluate(async () => {
    const frame = () =>
      Number(/\d+/.exec(document.getElementById("progress")?.textContent ?? "")?.[0]);
    let pictures = 0;
    const context = document.querySelector("canvas")?.getContext("2d");
    if (context) {
      const put = context.putImageData.bind(context);
      context.putImageData = (image: ImageData) => {
        ++pictures;
        put(image, 0, 0);
      };
    }
    const first = frame();
    await new Promise((done) => setTimeout(done, 10_000));
    return `${(frame() - first) / 10} frames and ${pictures / 10} pictures a second`;
  });
  console.log(`the demo: ${figures}`);
});
