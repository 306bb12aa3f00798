// The native program, which the page is held against.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";

import { PNG } from "pngjs";

export const root = `${import.meta.dirname}/../../..`;
export const examples = `${root}/docs/examples`;

/** Runs a line of the shell, with `rasterlab` on its path. Gives its standard output. */
export function shell(command: string, cwd: string): string {
  const { status, stdout, stderr } = spawnSync("sh", ["-c", command], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, PATH: `${root}/build:${process.env.PATH ?? ""}` },
  });
  if (status !== 0) throw new Error(`${command}: ${stderr}`);
  return stdout;
}

export interface Outcome {
  report: unknown;
  width: number;
  /** Of red, green, blue and alpha. */
  pixelHash: string;
}

/** `command` is a `rasterlab run`. */
export function nativeOutcome(command: string, frames: number, cwd: string, png: string): Outcome {
  const json = shell(`${command} --headless --frames ${frames} --json --png '${png}'`, cwd);
  const { width, data } = PNG.sync.read(readFileSync(png));
  return {
    report: JSON.parse(json),
    width,
    pixelHash: createHash("sha256").update(data).digest("hex"),
  };
}
