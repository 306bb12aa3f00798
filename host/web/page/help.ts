import { byId, element, part, setText } from "./dom";
import type { Catalog } from "./protocol";

/** What stands between backticks is code. */
function withCode(text: string): (Node | string)[] {
  return text
    .split("`")
    .map((piece, index) => (index % 2 === 0 ? piece : element("code", {}, piece)));
}

export function connectHelp({ version, glossary, instructions }: Catalog): void {
  setText(part("version"), version);
  for (const { term, meaning } of glossary) {
    part("glossary").append(element("dt", {}, term), element("dd", {}, meaning));
  }
  for (const name of new Set(instructions.map(({ family }) => family))) {
    const entries = instructions
      .filter(({ family }) => family === name)
      .flatMap(({ syntax, help }) => [
        element("dt", {}, element("code", {}, syntax)),
        element("dd", {}, ...withCode(help)),
      ]);
    part("instructions").append(element("h3", {}, name), element("dl", {}, ...entries));
  }
  part("help").onclick = (): void => {
    byId("help-dialog", HTMLDialogElement).showModal();
  };
}
