// The list of lessons, examples and drafts, and the button for a file of the user's own.
import { byId, element, part } from "./dom";
import type { Draft, Drafts } from "./drafts";
import { optionGroups } from "./machine_panel";
import { say } from "./messages";
import type { Catalog } from "./protocol";
import { mostTextBytes, programName, withUnixLineEnds, type Work } from "./work";

export interface Opener {
  readonly work: Work;
  openExample(name: string): void;
  openWork(work: Work, draft?: Draft): void;
}

/** Gives what is wrong with the file, if anything. */
async function openFile(file: File, opener: Opener): Promise<string | undefined> {
  if (file.size > mostTextBytes) return `it has over ${mostTextBytes >> 20} MiB`;
  let text: string;
  try {
    text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
  } catch {
    return "it is not text in UTF-8";
  }
  if (text.includes("\0")) return "it is not text in UTF-8";
  const name = programName(file.name);
  opener.openWork({ name, text: withUnixLineEnds(text), lesson: "", preset: "", settings: [] });
  return undefined;
}

export class OpenMenu {
  private readonly list = byId("open", HTMLSelectElement);
  private readonly draftGroup = element("optgroup", { label: "Your drafts, kept by this browser" });

  constructor(
    catalog: Catalog,
    private readonly drafts: Drafts,
    private readonly opener: Opener,
  ) {
    const lessons = catalog.lessons.map(
      ({ name, title }, index) => new Option(`${index + 1}. ${title}`, name),
    );
    this.list.append(
      this.draftGroup,
      element("optgroup", { label: "Lessons" }, ...lessons),
      ...optionGroups(catalog.examples),
    );
    this.list.onchange = (): void => {
      const draft = drafts.all().find(({ key }) => key === this.list.value);
      if (draft) opener.openWork(draft.work, draft);
      else opener.openExample(this.list.value);
    };
    addEventListener("storage", () => {
      this.show();
    });
    part("delete-draft").onclick = (): void => {
      if (!confirm(`Delete your draft of ${opener.work.name}? This cannot be undone.`)) return;
      drafts.removeCurrent();
      opener.openExample("demo");
      this.list.focus();
    };
    const picker = byId("file", HTMLInputElement);
    part("open-file").onclick = (): void => {
      picker.click();
    };
    picker.onchange = async (): Promise<void> => {
      const file = picker.files?.[0];
      const fault = file && (await openFile(file, opener));
      if (fault) say(`${file.name} cannot be opened: ${fault}.`);
      picker.value = "";
    };
  }

  show(): void {
    const options = this.drafts.all().map(({ key, work, savedAtMs }) => {
      const time = new Date(savedAtMs).toLocaleString([], {
        dateStyle: "medium",
        timeStyle: "short",
      });
      return new Option(`${work.name}, ${time}`, key);
    });
    this.draftGroup.replaceChildren(...options);
    this.draftGroup.hidden = options.length === 0;
    // A program from a link or a file may have the name of an example, and not be it.
    const example = new URLSearchParams(location.hash.slice(1)).has("example");
    const { name, lesson } = this.opener.work;
    this.list.value = this.drafts.currentKey || lesson || (example ? name : "");
    part("delete-draft").hidden = !this.drafts.currentKey;
  }
}
