/** What the user has made: a program and its machine. Links and drafts hold this. */
export interface Work {
  /** Of the program's file. */
  readonly name: string;
  readonly text: string;
  /** The name of its file; empty if there is none. */
  readonly lesson: string;
  /** Empty leaves it to the program. */
  readonly preset: string;
  /** `KEY=VALUE`, as for `--set`. */
  readonly settings: readonly string[];
}

export function newWork(name: string, text: string): Work {
  return { name, text, lesson: "", preset: "", settings: [] };
}

export const mostTextBytes = 1 << 20;

/** Something that the user can read as it is, and that needs no more than telling them. */
export class Refusal extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** As the editor has it. */
function withUnixLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

/** One that every system can save, and that the machine's file can share. */
export function programName(fileName: string): string {
  const stem = fileName.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N}_-]/gu, "_");
  return `${Array.from(stem.replace(/^-+/, "")).slice(0, 60).join("") || "program"}.dl`;
}

/** Checks what came from outside. Nothing if it is not a work. */
export function asWork(value: unknown): Work | undefined {
  if (!isRecord(value)) return undefined;
  const { name, text, lesson, preset, settings } = value;
  const isText = (field: unknown): field is string => typeof field === "string";
  if (!isText(name) || !isText(text) || !isText(lesson) || !isText(preset)) return undefined;
  if (name !== programName(name) || !Array.isArray(settings) || !settings.every(isText)) {
    return undefined;
  }
  return { name, text: withUnixLineEnds(text), lesson, preset, settings };
}
