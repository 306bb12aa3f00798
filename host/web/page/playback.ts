// Keeps asking the simulator for the next picture, and has the buttons that pause and step.
import { byId, part, setText } from "./dom";
import { GameInput } from "./game_input";
import type { Catalog, Command, Figures, Status } from "./protocol";
import type { Screen } from "./screen";
import type { Simulator } from "./simulator";

const figuresEveryMs = 250;
const mostPrintedLines = 200;

export interface Audience {
  readonly isRunning: boolean;
  readonly trueFlicker: boolean;
  showStatus(status: Status): void;
  showFigures(figures: Figures): void;
  showFailure(error: unknown): void;
}

export class Playback {
  private readonly speed = byId("speed", HTMLSelectElement);
  private readonly input: GameInput;
  private isPaused = false;
  private figuresDueMs = 0;
  private printed: string[] = [];

  constructor(
    speeds: Catalog["speeds"],
    private readonly simulator: Simulator,
    private readonly screen: Screen,
    private readonly audience: Audience,
  ) {
    this.speed.append(...speeds.map((name) => new Option(name)));
    this.input = new GameInput(screen.canvas, (input) => {
      if (audience.isRunning) this.forward(simulator.ask("input", input));
    });
    part("pause").onclick = (): void => {
      this.command(this.isPaused ? "resume" : "pause");
    };
    for (const unit of ["instruction", "line", "field"] as const) {
      part(`step-${unit}`).onclick = (): void => {
        this.command(unit);
      };
    }
  }

  runInRealTime(): void {
    this.speed.selectedIndex = 0;
    this.command("resume");
  }

  private command(name: Command): void {
    if (this.audience.isRunning) this.forward(this.simulator.ask("command", { name }));
  }

  /** For a machine that starts again, or is gone. */
  reset(): void {
    this.figuresDueMs = 0;
    this.printed = [];
    this.showPrinted();
    if (this.audience.isRunning) return;
    this.screen.clear();
    this.input.turn(false);
    setText(part("activity"), "stopped");
    setText(part("progress"), "");
  }

  /** It rests while the tab is hidden. */
  async run(): Promise<never> {
    for (;;) {
      const nextPicture = new Promise(requestAnimationFrame);
      try {
        if (this.audience.isRunning) await this.advance();
      } catch (error) {
        this.audience.showFailure(error);
      }
      await nextPicture;
    }
  }

  private forward(request: Promise<unknown>): void {
    request.catch((error: unknown) => {
      this.audience.showFailure(error);
    });
  }

  private async advance(): Promise<void> {
    const withFigures = performance.now() >= this.figuresDueMs;
    if (withFigures) this.figuresDueMs = performance.now() + figuresEveryMs;
    const { answer, bytes } = await this.simulator.request("advance", {
      picture: this.screen.wanted,
      slowdown: this.speed.selectedIndex,
      trueFlicker: this.audience.trueFlicker,
      withFigures,
    });
    if (answer.picture) this.screen.showPicture(answer.picture, bytes);
    this.showStatus(answer.status);
    if (answer.printed.length > 0) {
      this.printed = this.printed.concat(answer.printed).slice(-mostPrintedLines);
      this.showPrinted();
    }
    if (!answer.figures) return;
    this.audience.showFigures(answer.figures);
    if (this.screen.view !== "busMap") return;
    setText(part("bus-text"), await this.simulator.ask("describeBus", this.screen.busSpot));
  }

  private showStatus(status: Status): void {
    this.isPaused = status.isPaused;
    setText(part("pause"), status.isPaused ? "Go on" : "Pause");
    setText(part("activity"), status.activity);
    setText(part("progress"), status.progress);
    this.input.turn(status.takesInput && this.screen.view !== "busMap");
    this.audience.showStatus(status);
  }

  private showPrinted(): void {
    const log = part("printed");
    log.hidden = this.printed.length === 0;
    log.textContent = this.printed.join("\n");
    log.scrollTop = log.scrollHeight;
  }
}
