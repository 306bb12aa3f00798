// Holds the user's work, and takes each change of it to the simulator and to the drafts.
import { part } from "./dom";
import type { Draft, Drafts } from "./drafts";
import type { Editor } from "./editor";
import { exampleHash, readLink } from "./link";
import { MachinePanel } from "./machine_panel";
import { say } from "./messages";
import { OpenMenu } from "./open_menu";
import type { Catalog, Change } from "./protocol";
import type { Simulator } from "./simulator";
import { Stage } from "./stage";
import { mostTextBytes, newWork, programName, Refusal, type Work } from "./work";

const firstProgram = `; Change a number, or add a line. Help has the language and all instructions.
        background 1
        clear
        color 14
        fill_circle WIDTH / 2, HEIGHT / 2, 100
`;
const typingPauseMs = 300;
/** A request that has taken longer gives way to newer work. */
const slowSeconds = 1;

function showInAddress(hash: string): void {
  if (location.hash !== hash) history.replaceState(null, "", hash || location.href.split("#")[0]);
}

export class App {
  work = newWork("program.dl", "");
  readonly stage: Stage;

  private readonly panel: MachinePanel;
  private readonly menu: OpenMenu;
  private tasks = Promise.resolve();
  /** Those that wait or run. */
  private taskCount = 0;
  private typingTimer: number | undefined;
  /** The value that each control was last given, so that those on the way to it are skipped. */
  private readonly wantedValues = new Map<string, string>();
  /** Whether the program is the demo, or what took its place, and not yet edited. */
  private followsPreset = false;
  private isKept = true;

  constructor(
    catalog: Catalog,
    module: WebAssembly.Module,
    private readonly simulator: Simulator,
    private readonly editor: Editor,
    private readonly drafts: Drafts,
  ) {
    const change = this.change.bind(this);
    const openExample = this.openExample.bind(this);
    this.stage = new Stage({ catalog, module, simulator, editor, change, openExample });
    this.panel = new MachinePanel(catalog, change, this.choosePreset.bind(this));
    this.menu = new OpenMenu(catalog, drafts, this);
    part("restart").onclick = (): void => {
      this.queue(() => this.load());
    };
    part("undo-changes").onclick = (): void => {
      this.queue(() => this.takeMachine({ ...this.work, settings: [] }));
    };
    addEventListener("beforeunload", (event) => {
      if (!this.isKept) event.preventDefault();
    });
  }

  /** Opens the address's link. Without one that works, the last work goes on. */
  openAddress(): void {
    const { hash } = location;
    this.queue(async () => {
      try {
        if (hash.length > 1) {
          const link = await readLink(hash);
          const work =
            "work" in link
              ? link.work
              : await this.simulator.ask("example", { name: link.example });
          await this.open(work, hash);
          return;
        }
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        await this.goOn();
        say(`This link cannot be opened: ${error.message.replace(/([^?])$/, "$1.")}`);
        return;
      }
      await this.goOn();
    });
  }

  openExample(name: string): void {
    this.queue(async () => {
      await this.open(await this.simulator.ask("example", { name }), exampleHash(name));
    });
  }

  openDraft(draft: Draft): void {
    this.queue(() => this.open(draft.work, "", draft));
  }

  openNew(): void {
    this.queue(() => this.open(newWork("mine.dl", firstProgram), ""));
  }

  rename(name: string): void {
    this.queue(async () => {
      this.followsPreset = false;
      this.keep({ ...this.work, name: programName(name) });
      this.editor.showName(this.work.name);
      this.menu.show();
      await this.load();
    });
  }

  openFile(file: File): void {
    this.queue(async () => {
      let text: string;
      try {
        if (/\.(toml|lesson|dlb)$/i.test(file.name)) {
          throw new Refusal(
            "the page opens only the text of a program; this is for the native rasterlab",
          );
        }
        if (file.size > mostTextBytes) throw new Refusal(`it has over ${mostTextBytes >> 20} MiB`);
        const bytes = Array.from(new Int8Array(await file.arrayBuffer()));
        text = await this.simulator.ask("decodeText", { bytes });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        say(`${file.name} cannot be opened: ${error.message}.`);
        return;
      }
      await this.open(newWork(programName(file.name), text), "");
    });
  }

  edit(text: string): void {
    this.followsPreset = false;
    this.stage.isCurrent = false;
    this.keep({ ...this.work, text });
    clearTimeout(this.typingTimer);
    this.typingTimer = window.setTimeout(() => {
      this.queue(() => this.load());
    }, typingPauseMs);
  }

  /** For a task that does not need the machine that runs, and so need not wait long for it. */
  private queue(task: () => Promise<void>): void {
    if (this.simulator.busySeconds > slowSeconds) this.simulator.interrupt();
    this.queuePatiently(task);
  }

  /** One at a time, in order. */
  private queuePatiently(task: () => Promise<void>): void {
    ++this.taskCount;
    part("main").ariaBusy = "true";
    this.tasks = this.tasks
      .then(task)
      .catch((error: unknown) => {
        this.stage.showFailure(error);
      })
      .then(() => {
        if (--this.taskCount > 0) return;
        this.panel.show(this.work, this.stage.running?.machine, this.stage.hasErrors);
        part("main").ariaBusy = "false";
      });
  }

  private async goOn(): Promise<void> {
    showInAddress("");
    if (this.editor.isOpen) return;
    const draft = this.drafts.latest();
    await this.open(
      draft?.work ?? (await this.simulator.ask("example", { name: "demo" })),
      "",
      draft,
    );
  }

  private async open(work: Work, hash: string, draft?: Draft): Promise<void> {
    if (!this.isKept && !confirm("The browser could not keep your changes. Leave them behind?")) {
      showInAddress("");
      this.menu.show();
      return;
    }
    say("");
    clearTimeout(this.typingTimer);
    this.work = work;
    this.isKept = true;
    this.drafts.turnTo(draft);
    this.drafts.remember(work);
    showInAddress(hash);
    this.editor.open(work.name, work.text);
    this.menu.show();
    this.stage.clear();
    await this.load();
    const demo = await this.simulator.ask("example", { name: "demo" });
    this.followsPreset = this.work.text === demo.text && work.lesson === "";
  }

  private keep(work: Work): void {
    // The steps of a lesson are not worth a draft.
    const isStep = work.lesson !== "" && work.text === this.work.text && !this.drafts.currentKey;
    this.work = work;
    showInAddress("");
    if (isStep) {
      this.drafts.remember(work);
      return;
    }
    const key = this.drafts.currentKey;
    this.isKept = this.drafts.save(work);
    if (!this.isKept)
      say("The browser does not keep your changes. Download them before you leave.");
    if (this.drafts.currentKey !== key) this.menu.show();
  }

  private async load(): Promise<void> {
    const { work } = this;
    const { machine, diagnostics } = await this.simulator.ask("load", { work });
    if (machine) this.stage.showLoaded(work, machine, diagnostics);
    else this.stage.showErrors(diagnostics);
    if (work.text !== this.work.text) this.stage.isCurrent = false;
  }

  /** If it fails where the old machine ran, nothing changes. */
  private async takeMachine(wanted: Work): Promise<void> {
    say("");
    if (!this.stage.isCurrent) {
      this.keep({ ...wanted, text: this.work.text });
      await this.load();
      return;
    }
    const { machine, diagnostics } = await this.simulator.ask("load", { work: wanted });
    if (!machine) {
      say(`That change was not made. ${diagnostics[0]?.whole ?? ""}`);
      return;
    }
    this.keep({ ...wanted, text: this.work.text });
    this.stage.showLoaded(wanted, machine, diagnostics);
  }

  private change(change: Change): void {
    if ("key" in change) this.wantedValues.set(change.key, change.value);
    this.queuePatiently(async () => {
      if ("key" in change && this.wantedValues.get(change.key) !== change.value) return;
      const before = this.work.settings;
      const settings = await this.simulator.ask("change", { before, change });
      await this.takeMachine({ ...this.work, settings });
    });
  }

  private choosePreset(preset: string): void {
    this.queue(async () => {
      const suiting =
        this.followsPreset && (await this.simulator.ask("suitingExample", { preset }));
      if (!suiting || !this.followsPreset) {
        await this.takeMachine({ ...this.work, preset, settings: [] });
        return;
      }
      say("");
      if (suiting.name !== this.work.name) this.editor.open(suiting.name, suiting.text);
      this.keep(suiting);
      this.menu.show();
      await this.load();
    });
  }
}
