// The map of planes against refresh rate: a table of buttons, with more planes higher up.
import { arrowOf, clamp, element, legendItems, part, setText } from "./dom";
import type { Catalog, Change, Machine, TradeOff } from "./protocol";
import { type Simulator, Superseded } from "./simulator";
import { messageOf, type Work } from "./work";

export class TradeOffMap {
  private readonly boxes: HTMLButtonElement[][];
  private rows: TradeOff[][] = [];
  private identity = "";
  private place: Machine["mapPlace"] | undefined;

  /** `seeker` is for this map alone, as it may be busy for seconds. */
  constructor(
    private readonly map: Catalog["map"],
    private readonly seeker: Simulator,
    private readonly change: (change: Change) => void,
  ) {
    this.boxes = map.planes.map((planes, row) =>
      map.rates.map((rate, column) => this.makeBox(row, column, { planes, rate })),
    );
    const heading = (scope: string, text: number | string | undefined): HTMLElement =>
      element("th", { scope }, String(text));
    const table = part("map");
    table.style.setProperty("--edge", map.edgeColor);
    table.replaceChildren(
      element("caption", {}, `Up: planes. Across: ${map.rateAxis}.`),
      ...this.boxes
        .map((boxes, row) =>
          element(
            "tr",
            {},
            heading("row", map.planes[row]),
            ...boxes.map((box) => element("td", {}, box)),
          ),
        )
        .reverse(),
      element("tr", {}, element("td"), ...map.rates.map((rate) => heading("col", rate))),
    );
    part("map-legend").replaceChildren(...legendItems(map.legend));
  }

  /** Call while it is on show. It is worked out again only if the machine has another map. */
  show(work: Work, machine: Machine): void {
    if (machine.mapPlace !== this.place) {
      this.place = machine.mapPlace;
      const own = this.boxes[this.place.row]?.[this.place.column];
      for (const box of this.boxes.flat()) {
        box.ariaCurrent = String(box === own);
        box.tabIndex = box === own ? 0 : -1;
      }
    }
    if (machine.mapIdentity === this.identity) return;
    this.identity = machine.mapIdentity;
    void this.fill(work);
  }

  private async fill(work: Work): Promise<void> {
    this.seeker.interrupt();
    this.rows = [];
    this.paint();
    setText(
      part("map-text"),
      "Point at a box, or use the arrow keys. A click moves the machine there.",
    );
    try {
      for (const planes of this.map.planes) {
        this.rows.push(await this.seeker.ask("tradeOffs", { work, planes }));
        this.paint();
      }
    } catch (error) {
      if (!(error instanceof Superseded)) setText(part("map-text"), messageOf(error));
    }
  }

  private paint(): void {
    this.boxes.forEach((boxes, row) => {
      boxes.forEach((box, column) => {
        const found = this.rows[row]?.[column];
        box.textContent = found?.label ?? "";
        box.ariaLabel = this.textAt(row, column);
        box.style.background = found?.color ?? "";
        box.classList.toggle("flicker-edge", found?.isFlickerEdge ?? false);
      });
    });
  }

  private textAt(row: number, column: number): string {
    return this.rows[row]?.[column]?.text ?? "This is still being worked out.";
  }

  private makeBox(row: number, column: number, move: Change): HTMLButtonElement {
    const describe = (): void => {
      setText(part("map-text"), this.textAt(row, column));
    };
    return element("button", {
      onfocus: describe,
      onpointerenter: describe,
      onclick: () => {
        if (this.rows[row]?.[column]?.exists) this.change(move);
      },
      onkeydown: (event) => {
        const arrow = arrowOf(event);
        if (!arrow) return;
        event.preventDefault();
        const boxes = this.boxes[clamp(row - arrow[1], 0, this.boxes.length - 1)] ?? [];
        boxes[clamp(column + arrow[0], 0, boxes.length - 1)]?.focus();
      },
    });
  }
}
