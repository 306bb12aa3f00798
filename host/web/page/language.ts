// The colours of a display list. They go by a word's place, so no list of instructions is needed.
import {
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface LineState {
  /** Whether the instruction or directive is past. */
  hasHead: boolean;
}

function headToken(stream: StringStream, line: LineState): string | undefined {
  if (stream.match(/^\.?[A-Za-z_]\w*:/)) return "labelName";
  line.hasHead = true;
  if (stream.match(/^[#.]+(?=\s*($|;|\/\/))/)) return "string";
  if (stream.match(/^\.[A-Za-z]+/)) return "meta";
  if (stream.match(/^(let|if|else(\s+if)?|endif|while|endwhile)\b/i)) return "controlKeyword";
  return stream.match(/^[A-Za-z_][\w.]*/) ? "keyword" : undefined;
}

function operandToken(stream: StringStream): string | null {
  if (stream.match(/^("(\\.|[^"\\])*"?|'(\\.|[^'\\])')/)) return "string";
  if (stream.match(/^r(1[0-5]|\d)\b/i)) return "variableName";
  if (stream.match(/^\d\w*/)) return "number";
  if (stream.match(/^[A-Z][A-Z\d_]*\b/)) return "atom";
  if (!stream.match(/^\w+/)) stream.next();
  return null;
}

export const displayList: Extension = [
  StreamLanguage.define<LineState>({
    startState: () => ({ hasHead: false }),
    token(stream, line) {
      if (stream.sol()) line.hasHead = false;
      if (stream.eatSpace()) return null;
      if (stream.match(/^(;|\/\/).*/)) return "comment";
      return (line.hasHead ? undefined : headToken(stream, line)) ?? operandToken(stream);
    },
    languageData: { commentTokens: { line: ";" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define(
      (
        [
          "comment",
          "labelName",
          "meta",
          "controlKeyword",
          "keyword",
          "string",
          "variableName",
          "number",
          "atom",
        ] as const
      ).map((name) => ({ tag: tags[name], class: `token-${name}` })),
    ),
  ),
];
