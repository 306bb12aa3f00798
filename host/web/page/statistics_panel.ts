// Each row opens to its explanation.
import { element, part, setText, swatch } from "./dom";
import type { Figures, Statistic } from "./protocol";

class StatisticRow {
  private readonly value = element("span", { className: "value" });
  private readonly help = element("p");
  private readonly summary: HTMLElement;
  readonly row: HTMLElement;

  constructor({ name, swatch: color }: Statistic) {
    const label = element("span", {}, ...(color === null ? [] : [swatch(color)]), name);
    this.summary = element("summary", {}, label, this.value);
    this.row = element("details", {}, this.summary, this.help);
  }

  show({ value, help, tone, gauge }: Statistic): void {
    setText(this.value, value);
    setText(this.help, help);
    this.summary.title = help;
    this.summary.className = gauge === null ? tone : `gauge gauge-${tone}`;
    this.summary.style.setProperty("--used", `${100 * (gauge ?? 0)}%`);
  }
}

export class StatisticsPanel {
  private rows: StatisticRow[] = [];
  private outline = "";

  show(groups: Figures["statistics"]): void {
    // Rows stay while their names do, and with them the focus and what is open.
    const outline = JSON.stringify(
      groups.map(({ heading, rows }) => [heading, rows.map(({ name }) => name)]),
    );
    if (outline !== this.outline) {
      this.outline = outline;
      this.rows = [];
      part("statistics").replaceChildren(
        ...groups.flatMap(({ heading, rows }) => {
          const made = rows.map((row) => new StatisticRow(row));
          this.rows.push(...made);
          return [element("h3", {}, heading), ...made.map(({ row }) => row)];
        }),
      );
    }
    groups
      .flatMap(({ rows }) => rows)
      .forEach((statistic, index) => this.rows[index]?.show(statistic));
  }
}
