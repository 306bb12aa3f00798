// The lesson, and what stands under the picture: the verdict with its remedies, flicker and tearing.
import { button, element, part, refill, setText } from "./dom";
import type { Catalog, Change, Figures, Lesson, Machine, Status } from "./protocol";
import { type Simulator, Superseded } from "./simulator";
import { messageOf, type Work } from "./work";

const mostRemedies = 4;

export class Notes {
  /** A flashing light. Only its button turns it on, and it is never stored. */
  trueFlicker = false;

  private flickersStrongly = false;
  /** The machine whose remedies are on show, or are being sought. */
  private remediesOf = "";

  /** `seeker` is for these notes alone, as it may be busy for seconds. */
  constructor(
    private readonly words: Catalog["words"],
    private readonly seeker: Simulator,
    private readonly change: (change: Change) => void,
    private readonly openExample: (name: string) => void,
  ) {
    part("flicker-button").onclick = (): void => {
      this.trueFlicker = !this.trueFlicker;
    };
  }

  showMachine(work: Work, machine: Machine): void {
    this.flickersStrongly = machine.flickersStrongly;
    part("notes").hidden = false;
    setText(part("verdict"), `${machine.verdict} ${machine.freeTime}`);
    part("verdict").className = machine.isTrouble ? "warning" : "works";
    part("lesson").hidden = !machine.lesson;
    if (machine.lesson) this.showLesson(machine.lesson);
    void this.seekRemedies(work, machine);
  }

  hide(): void {
    part("notes").hidden = part("lesson").hidden = true;
  }

  showStatus(status: Status): void {
    part("flicker").hidden = !this.flickersStrongly && !this.trueFlicker;
    setText(part("flicker-note"), status.flickerNote);
    setText(part("flicker-button"), status.flickerButton);
  }

  showFigures({ watched, tearing }: Figures): void {
    setText(part("watched"), watched);
    part("tearing").hidden = !tearing;
    if (!tearing) return;
    const { text, advice, settings } = tearing;
    setText(part("tearing-note"), settings.length > 0 ? text : `${text} ${advice}`);
    const mend = part("tearing-button");
    mend.hidden = settings.length === 0;
    setText(mend, advice);
    mend.onclick = (): void => {
      this.change({ settings });
    };
  }

  private showLesson(lesson: Lesson): void {
    setText(part("lesson-title"), lesson.title);
    setText(part("lesson-text"), lesson.text);
    setText(part("step-text"), lesson.steps.find((step) => step.isCurrent)?.text ?? "");
    const steps = lesson.steps.map(({ value, isCurrent }, index) =>
      Object.assign(
        button(value, () => {
          this.change({ key: lesson.control, value });
        }),
        { id: `step-${index}`, ariaPressed: String(isCurrent) },
      ),
    );
    refill(part("steps"), element("code", {}, lesson.control), ...steps);
    part("next-lesson").hidden = lesson.next === "";
    part("next-lesson").onclick = (): void => {
      this.openExample(lesson.next);
    };
  }

  private async seekRemedies(work: Work, machine: Machine): Promise<void> {
    const wanted = JSON.stringify([machine.mapIdentity, machine.controls]);
    if (wanted === this.remediesOf) return;
    this.remediesOf = wanted;
    this.seeker.interrupt();
    const place = part("remedies");
    if (place.contains(document.activeElement)) part("verdict").focus();
    place.textContent = machine.needsRemedy ? this.words.seekingRemedies : "";
    if (!machine.needsRemedy) return;
    try {
      const remedies = (await this.seeker.ask("remedies", { work })).slice(0, mostRemedies);
      place.replaceChildren(
        remedies.length > 0 ? "Mend it with" : this.words.noRemedy,
        ...remedies.map(({ what, help, settings }) =>
          button(
            what,
            () => {
              this.change({ settings });
            },
            help,
          ),
        ),
      );
    } catch (error) {
      if (!(error instanceof Superseded)) place.textContent = messageOf(error);
    }
  }
}
