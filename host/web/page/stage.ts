// The machine that runs, and all the parts of the page that show it.
import { part, setText } from "./dom";
import type { Editor } from "./editor";
import { say } from "./messages";
import { Notes } from "./notes";
import { type Audience, Playback } from "./playback";
import type { Catalog, Change, Diagnostic, Figures, Machine, Status } from "./protocol";
import { Screen } from "./screen";
import { Simulator, Stopped, Superseded } from "./simulator";
import { StatisticsPanel } from "./statistics_panel";
import { TradeOffMap } from "./trade_off_map";
import { messageOf, type Work } from "./work";

/** For remedies and for a row of the map, which keep nothing else waiting. */
const searchPatienceSeconds = 120;

export interface StageParts {
  catalog: Catalog;
  module: WebAssembly.Module;
  simulator: Simulator;
  editor: Editor;
  change: (change: Change) => void;
  openExample: (name: string) => void;
}

export class Stage implements Audience {
  /** The last that has loaded, for as long as the simulator has it. */
  running: { work: Work; machine: Machine; warnings: Diagnostic[] } | undefined;
  /** Whether that is also what the editor and the controls have. */
  isCurrent = false;
  /** Whether the last load has failed. */
  hasErrors = false;

  private readonly playback: Playback;
  private readonly screen = new Screen();
  private readonly statistics = new StatisticsPanel();
  private readonly notes: Notes;
  private readonly map: TradeOffMap;
  private showsFault = false;

  constructor(private readonly parts: StageParts) {
    const { catalog, module, simulator, change, openExample } = parts;
    const seeker = (): Simulator => new Simulator(module, searchPatienceSeconds);
    this.notes = new Notes(catalog.words, seeker(), change, openExample);
    this.map = new TradeOffMap(catalog.map, seeker(), change);
    this.playback = new Playback(catalog.speeds, simulator, this.screen, this);
    void this.playback.run();
  }

  get isRunning(): boolean {
    return this.running !== undefined;
  }

  get trueFlicker(): boolean {
    return this.notes.trueFlicker;
  }

  /** For another work than the one on show. */
  clear(): void {
    this.playback.runInRealTime();
    this.notes.trueFlicker = false;
    if (this.screen.view === "tradeOffs") this.screen.view = "crt";
    this.stop("");
  }

  showLoaded(work: Work, machine: Machine, warnings: Diagnostic[]): void {
    this.running = { work, machine, warnings };
    this.isCurrent = true;
    this.hasErrors = false;
    this.showsFault = false;
    this.parts.editor.showDiagnostics(warnings);
    this.screen.showMachine(machine);
    this.notes.showMachine(work, machine);
    this.playback.reset();
    setText(part("problem"), "");
  }

  showErrors(errors: Diagnostic[]): void {
    this.isCurrent = false;
    this.hasErrors = true;
    this.parts.editor.showDiagnostics(errors);
    const goesOn = this.running ? ` ${this.parts.catalog.words.stillRunning}` : "";
    setText(part("problem"), `There are errors; they are listed under the program.${goesOn}`);
  }

  showStatus(status: Status): void {
    this.notes.showStatus(status);
    this.parts.editor.markPausedLine(this.isCurrent ? status.pausedLine : 0);
    if (this.isCurrent) setText(part("problem"), status.problem);
    if (this.running && this.screen.view === "tradeOffs") {
      this.map.show(this.running.work, this.running.machine);
    }
  }

  showFigures(figures: Figures): void {
    this.statistics.show(figures.statistics);
    this.notes.showFigures(figures);
    const hasFault = figures.faults.length > 0;
    if (!this.running || !this.isCurrent || hasFault === this.showsFault) return;
    this.showsFault = hasFault;
    this.parts.editor.showDiagnostics([...figures.faults, ...this.running.warnings]);
  }

  showFailure(error: unknown): void {
    if (error instanceof Superseded) this.stop("");
    else if (!(error instanceof Stopped)) say(messageOf(error));
    else
      this.stop(
        `${error.message} Your program is safe: change it or the machine, or press Restart.`,
      );
  }

  private stop(why: string): void {
    this.running = undefined;
    this.isCurrent = false;
    this.notes.hide();
    this.statistics.show([]);
    this.playback.reset();
    setText(part("problem"), why);
  }
}
