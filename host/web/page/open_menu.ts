// The list of lessons, examples and drafts, and the button for a file of the user's own.
import { byId, element, part } from "./dom";
import type { Draft, Drafts } from "./drafts";
import { optionGroups } from "./machine_panel";
import type { Catalog } from "./protocol";
import type { Work } from "./work";

export interface Opener {
  readonly work: Work;
  openExample(name: string): void;
  openDraft(draft: Draft): void;
  openFile(file: File): void;
  openNew(): void;
  rename(name: string): void;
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
      if (draft) opener.openDraft(draft);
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
    part("new").onclick = (): void => {
      opener.openNew();
    };
    part("rename").onclick = (): void => {
      const name = prompt("The name of this program:", opener.work.name);
      if (name) opener.rename(name);
    };
    const picker = byId("file", HTMLInputElement);
    part("open-file").onclick = (): void => {
      picker.click();
    };
    picker.onchange = (): void => {
      const file = picker.files?.[0];
      if (file) opener.openFile(file);
      picker.value = "";
    };
  }

  show(): void {
    const options = this.drafts.all().map(({ key, work, savedAtMs }) => {
      const time = new Date(savedAtMs).toLocaleString([], {
        dateStyle: "medium",
        timeStyle: "medium",
      });
      return new Option(`${work.name}, ${time}`, key);
    });
    this.draftGroup.replaceChildren(...options);
    this.draftGroup.hidden = options.length === 0;
    // A program from a link or a file may have the name of an example, and not be it.
    const example = new URLSearchParams(location.hash.slice(1)).has("example");
    const { name, lesson } = this.opener.work;
    this.list.value = this.drafts.currentKey || lesson || (example ? name : "");
    part("rename").hidden = lesson !== "";
    part("delete-draft").hidden = !this.drafts.currentKey;
  }
}
