// What the page asks of the C++ in bridge/, and what it gets back.
import type { Work } from "./work";

export interface Subject {
  title: string;
  items: { name: string; about: string }[];
}

export interface Legend {
  title: string;
  entries: { color: string; name: string }[];
}

export interface Catalog {
  version: string;
  presets: Subject[];
  examples: Subject[];
  lessons: { name: string; title: string }[];
  glossary: { term: string; meaning: string }[];
  instructions: { family: string; syntax: string; help: string }[];
  /** Each is ten times slower than the one before. */
  speeds: string[];
  map: { planes: number[]; rates: number[]; rateAxis: string; edgeColor: string; legend: Legend };
  words: { stillRunning: string; seekingRemedies: string; noRemedy: string; presetHelp: string };
}

export interface Diagnostic {
  /** From 1; 0 if it does not point into the editor's text. */
  line: number;
  /** In characters, from 1. */
  column: number;
  message: string;
  isWarning: boolean;
  /** With its place and its line, as the native program prints it. */
  whole: string;
}

export interface Control {
  label: string;
  key: string;
  value: string;
  help: string;
  choices: string[];
  low: number;
  /** 0 unless it is a slider. */
  high: number;
}

export interface Lesson {
  title: string;
  text: string;
  control: string;
  /** Empty after the last. */
  next: string;
  steps: { value: string; text: string; isCurrent: boolean }[];
}

export interface Machine {
  headline: string;
  preset: string;
  controls: Control[];
  verdict: string;
  isTrouble: boolean;
  needsRemedy: boolean;
  freeTime: string;
  flickersStrongly: boolean;
  isStereo: boolean;
  lesson: Lesson | null;
  busLegend: Legend;
  /** The same for all machines that have the same map of trade-offs. */
  mapIdentity: string;
  mapPlace: { row: number; column: number };
}

export interface Status {
  activity: string;
  progress: string;
  problem: string;
  isPaused: boolean;
  /** 0 if there is none. */
  pausedLine: number;
  takesInput: boolean;
  flickerNote: string;
  flickerButton: string;
}

export interface Statistic {
  name: string;
  value: string;
  help: string;
  tone: "plain" | "accent" | "warning";
  swatch: string | null;
  /** From 0 to 1. */
  gauge: number | null;
}

export interface Figures {
  statistics: { heading: string; rows: Statistic[] }[];
  watched: string;
  tearing: { text: string; advice: string; settings: string[] } | null;
  faults: Diagnostic[];
}

export interface Remedy {
  what: string;
  help: string;
  settings: string[];
}

export interface TradeOff {
  color: string;
  label: string;
  text: string;
  exists: boolean;
  isFlickerEdge: boolean;
}

export type View = "crt" | "pixels" | "busMap" | "tradeOffs";

export interface WantedPicture {
  view: View;
  /** The room for it, in pixels. */
  width: number;
  height: number;
  anaglyph: boolean;
}

/** Its pixels are the reply's bytes. */
export interface Picture {
  width: number;
  height: number;
  aspectRatio: number;
}

/** As shares of the picture's sides. */
export interface Spot {
  x: number;
  y: number;
}

export type Change =
  { key: string; value: string } | { settings: string[] } | { planes: number; rate: number };

export type Command = "pause" | "resume" | "instruction" | "line" | "field";

type Nothing = Record<string, never>;

/** Nothing lets go of all keys and buttons. */
export type Input = { key: string; isDown: boolean } | (Spot & { buttons: number }) | Nothing;

/** For each kind of request: its fields, and its answer. */
export interface Requests {
  catalog: [Nothing, Catalog];
  example: [{ name: string }, Work];
  suitingExample: [{ preset: string }, Work];
  /** Without a machine it has failed, and what ran goes on. */
  load: [{ work: Work }, { machine: Machine | null; diagnostics: Diagnostic[] }];
  change: [{ before: readonly string[]; change: Change }, string[]];
  advance: [
    { picture: WantedPicture; slowdown: number; trueFlicker: boolean; withFigures: boolean },
    { picture: Picture | null; status: Status; figures: Figures | null; printed: string[] },
  ];
  command: [{ name: Command }, null];
  input: [Input, null];
  describeBus: [Spot, string];
  runToFrame: [{ frame: number }, { report: unknown; picture: Picture }];
  machineFile: [Nothing, { machineName: string; machineText: string; command: string }];
  filesNamedIn: [{ text: string }, string[]];
  file: [{ name: string }, null];
  /** In any encoding that the native program reads. */
  decodeText: [{ bytes: number[] }, string];
  remedies: [{ work: Work }, Remedy[]];
  tradeOffs: [{ work: Work; planes: number }, TradeOff[]];
}

export type Kind = keyof Requests;

/** A worker gets the module first, and then the requests. */
export type ToWorker = { module: WebAssembly.Module } | { kind: Kind; request: unknown };

export type Reply =
  { answer: unknown; bytes: ArrayBuffer } | { refusal: string } | { crash: string };
