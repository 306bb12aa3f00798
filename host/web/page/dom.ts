// Every text reaches the page through these or `textContent`, and so stays text.
import type { Legend } from "./protocol";

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML" | "style">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} '${id}'`);
  return found;
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

/** Only if it differs, so that a selection stays and a screen reader does not repeat it. */
export function setText(target: Element, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

export function button(text: string, onclick: () => void, title = ""): HTMLButtonElement {
  return element("button", { type: "button", onclick, title }, text);
}

/** The keyboard's focus stays on the child that has the same `id`. */
export function refill(parent: HTMLElement, ...children: Node[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : "";
  parent.replaceChildren(...children);
  if (focused) document.getElementById(focused)?.focus();
}

export function swatch(color: string): HTMLElement {
  const box = element("span", { className: "swatch" });
  box.style.background = color;
  return box;
}

export function legendItems(legend: Legend): Node[] {
  return [
    ...legend.entries.map(({ color, name }) => element("span", {}, swatch(color), name)),
    element("span", {}, legend.title),
  ];
}

/** How far an arrow key moves to the right and down. */
export function arrowOf(event: KeyboardEvent): [number, number] | undefined {
  const arrows: Partial<Record<string, [number, number]>> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };
  return arrows[event.key];
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}
