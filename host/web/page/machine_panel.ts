// The preset and the first controls.
import { byId, element, part, refill, setText } from "./dom";
import type { Catalog, Change, Control, Machine, Subject } from "./protocol";
import type { Work } from "./work";

export function optionGroups(subjects: readonly Subject[]): HTMLOptGroupElement[] {
  return subjects.map(({ title, items }) =>
    element(
      "optgroup",
      { label: title },
      ...items.map(({ name, about }) => element("option", { value: name, title: about }, name)),
    ),
  );
}

/** The help under the controls is that of the one in focus, or under the pointer. */
function explain(row: HTMLElement, help: string): void {
  const show = (): void => {
    setText(part("control-help"), help);
  };
  row.addEventListener("focusin", show);
  row.addEventListener("pointerenter", show);
}

class ControlRow {
  readonly row: HTMLElement;
  private readonly field: HTMLInputElement | HTMLSelectElement;
  private readonly number = element("span");

  constructor(control: Control, change: (change: Change) => void) {
    const { key, low, high } = control;
    if (high > 0) {
      this.field = element("input", { type: "range", min: String(low), max: String(high) });
      this.field.oninput = (): void => {
        this.number.textContent = this.field.value;
      };
    } else {
      const isList = control.choices.length > 0;
      this.field = isList ? element("select") : element("input", { type: "checkbox" });
    }
    const { field } = this;
    field.id = key;
    field.setAttribute("aria-describedby", "control-help");
    field.onchange = (): void => {
      const isSwitch = field instanceof HTMLInputElement && field.type === "checkbox";
      change({ key, value: isSwitch ? String(field.checked) : field.value });
    };
    const label = element("label", { htmlFor: key }, control.label);
    this.row = element("div", { className: "control" }, label, field, this.number);
    explain(this.row, control.help);
  }

  show({ value, choices }: Control): void {
    if (this.field instanceof HTMLSelectElement) {
      const all = choices.includes(value) ? choices : [value, ...choices];
      if (all.join() !== Array.from(this.field.options, (option) => option.value).join()) {
        this.field.replaceChildren(...all.map((choice) => new Option(choice, choice)));
      }
    } else if (this.field.type === "checkbox") {
      this.field.checked = value === "true";
    } else {
      this.number.textContent = value;
    }
    this.field.value = value;
  }
}

export class MachinePanel {
  private readonly preset = byId("preset", HTMLSelectElement);
  private readonly rows = new Map<string, ControlRow>();

  constructor(
    catalog: Catalog,
    private readonly change: (change: Change) => void,
    choosePreset: (name: string) => void,
  ) {
    this.preset.append(...optionGroups(catalog.presets));
    this.preset.onchange = (): void => {
      choosePreset(this.preset.value);
    };
    explain(this.preset, catalog.words.presetHelp);
  }

  /** `machine` is the one that runs, if any does. `isWaiting` says that `work` could not be loaded. */
  show(work: Work, machine: Machine | undefined, isWaiting: boolean): void {
    part("controls-waiting").hidden = !isWaiting || !machine;
    part("controls-missing").hidden = !!machine;
    part("control-help").hidden = !machine;
    this.preset.value = work.preset || (machine?.preset ?? "");
    const rows = (machine?.controls ?? []).map((control) => {
      const row = this.rows.get(control.key) ?? new ControlRow(control, this.change);
      this.rows.set(control.key, row);
      const wanted = work.settings.find((setting) => setting.startsWith(`${control.key}=`));
      row.show(
        isWaiting && wanted ? { ...control, value: wanted.slice(control.key.length + 1) } : control,
      );
      return row.row;
    });
    const shown = part("controls").children;
    if (rows.length !== shown.length || rows.some((row, index) => row !== shown[index])) {
      refill(part("controls"), ...rows);
    }
    part("changes").hidden = work.settings.length === 0;
    setText(part("change-list"), work.settings.join(", "));
    setText(part("headline"), machine?.headline ?? "");
  }
}
