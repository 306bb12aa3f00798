// The page and the native program give the same pixels and the same JSON.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { newWork } from "../page/work";
import { BareSimulator } from "./bare_simulator";
import { examples, nativeOutcome, shell } from "./native";

function filesEndingIn(ending: string): string[] {
  const names = readdirSync(examples).filter((name) => name.endsWith(ending));
  expect(names.length).toBeGreaterThan(0);
  return names;
}

for (const [what, ending] of [
  ["example", ".dl"],
  ["lesson", ".lesson"],
] as const) {
  test(`each ${what} equals the native program's`, async ({ page }, info) => {
    const simulator = await BareSimulator.start(page);
    const frames = 40;
    for (const name of filesEndingIn(ending)) {
      const native = nativeOutcome(
        `rasterlab run ${name}`,
        frames,
        examples,
        info.outputPath("frame.png"),
      );
      const work = await simulator.ask("example", { name });
      expect(await simulator.outcome(work, frames), name).toEqual(native);
    }
  });
}

test("each preset with its example equals the native program's", async ({ page }, info) => {
  const simulator = await BareSimulator.start(page);
  const frames = 4;
  const presets = (await simulator.ask("catalog", {})).presets.flatMap(({ items }) => items);
  expect(presets).toHaveLength(
    (JSON.parse(shell("rasterlab list machines --json", examples)) as unknown[]).length,
  );
  for (const { name } of presets) {
    const native = nativeOutcome(
      `rasterlab run -m ${name}`,
      frames,
      examples,
      info.outputPath("frame.png"),
    );
    const work = await simulator.ask("suitingExample", { preset: name });
    expect(await simulator.outcome(work, frames), name).toEqual(native);
  }
});

test("each step of each lesson runs natively from its machine file and command", async ({
  page,
}, info) => {
  const simulator = await BareSimulator.start(page);
  const folder = info.outputPath("files");
  mkdirSync(folder);
  writeFileSync(`${folder}/solid.inc`, readFileSync(`${examples}/solid.inc`));
  for (const name of filesEndingIn(".lesson")) {
    const first = await simulator.ask("example", { name });
    const { lesson } = await simulator.load(first);
    expect(lesson?.steps.length).toBeGreaterThan(1);
    for (const { value } of lesson?.steps ?? []) {
      await simulator.load(first);
      const change = { key: lesson?.control ?? "", value };
      const work = { ...first, settings: await simulator.ask("change", { before: [], change }) };
      const outcome = await simulator.outcome(work, 3);
      const { machineName, machineText, command } = await simulator.ask("machineFile", {});
      writeFileSync(`${folder}/${work.name}`, work.text);
      writeFileSync(`${folder}/${machineName}`, machineText);
      expect(outcome, `${name} at ${value}`).toEqual(
        nativeOutcome(command, 3, folder, `${folder}/frame.png`),
      );
    }
  }
});

test("a run gives the same whatever was stopped half way before it", async ({ page }) => {
  const simulator = await BareSimulator.start(page);
  // The stack of this one is never left, unlike that of a program that waits.
  const halt = newWork("halt.dl", "halt");
  const works = [halt];
  for (const name of ["first", "demo", "dither", "workload", "cube"]) {
    works.push(await simulator.ask("example", { name }));
  }
  const outcomes = new Map<string, unknown>();
  let seed = 1;
  const below = (count: number) => (seed = (seed * 48271) % 0x7fffffff) % count;
  for (let turn = 0; turn < 60; ++turn) {
    const work = works[below(works.length)] ?? halt;
    const settings = [`video.mode=${["640x480@60", "800x600@60"][below(2)] ?? ""}`];
    await simulator.load({ ...work, settings });
    if (below(2) === 0) {
      const picture = {
        view: "crt",
        width: 400 + below(400),
        height: 600,
        anaglyph: false,
      } as const;
      await simulator.ask("advance", {
        picture,
        slowdown: 3,
        trueFlicker: false,
        withFigures: true,
      });
    }
    const { answer, hash } = await simulator.request("runToFrame", { frame: 2 });
    const key = `${work.name} ${settings.join()}`;
    if (!outcomes.has(key)) outcomes.set(key, { answer, hash });
    expect({ answer, hash }, key).toEqual(outcomes.get(key));
  }
});
