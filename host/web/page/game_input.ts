// The keys and the pointer, for a program that reads them.
import { element, part } from "./dom";
import type { Input, Spot } from "./protocol";

const namedKeys: Partial<Record<string, string>> = {
  ArrowLeft: "left",
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowRight: "right",
  " ": "space",
  Enter: "enter",
};

/** On a keyboard without Latin letters, a key counts as the one that a US keyboard has there. */
function programKey(event: KeyboardEvent): string | undefined {
  if (/^[a-z\d]$/i.test(event.key)) return event.key.toLowerCase();
  return namedKeys[event.key] ?? /^(?:Key|Digit)(.)$/.exec(event.code)?.[1]?.toLowerCase();
}

export function spotOf(event: PointerEvent, area: Element): Spot {
  const box = area.getBoundingClientRect();
  return { x: (event.clientX - box.left) / box.width, y: (event.clientY - box.top) / box.height };
}

export class GameInput {
  private isOn = false;
  /** By the key's place, as Shift may change its name before it comes up. */
  private readonly held = new Map<string, string>();

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly send: (input: Input) => void,
  ) {
    canvas.addEventListener("keydown", (event) => {
      this.press(event);
    });
    canvas.addEventListener("keyup", (event) => {
      const key = this.held.get(event.code);
      if (key !== undefined) send({ key, isDown: false });
      this.held.delete(event.code);
    });
    canvas.addEventListener("blur", () => {
      if (this.isOn) send({});
    });
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"] as const) {
      canvas.addEventListener(type, (event) => {
        if (!this.isOn) return;
        if (type === "pointerdown") canvas.setPointerCapture(event.pointerId);
        // The browser numbers the left, right and middle buttons as programs do.
        send({ ...spotOf(event, canvas), buttons: event.buttons & 7 });
      });
    }
    canvas.addEventListener("contextmenu", (event) => {
      if (this.isOn) event.preventDefault();
    });
    part("keypad").append(...Object.values(namedKeys).map((key = "") => this.touchKey(key)));
  }

  turn(isOn: boolean): void {
    this.isOn = isOn;
    this.canvas.classList.toggle("playing", isOn);
    part("playing").hidden = !isOn;
  }

  private press(event: KeyboardEvent): void {
    const key = programKey(event);
    if (!this.isOn || key === undefined || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.held.set(event.code, key);
    if (!event.repeat) this.send({ key, isDown: true });
  }

  private touchKey(key: string): HTMLElement {
    const hold = (isDown: boolean) => (): void => {
      this.send({ key, isDown });
    };
    return element(
      "button",
      { onpointerdown: hold(true), onpointerup: hold(false), onpointercancel: hold(false) },
      key,
    );
  }
}
