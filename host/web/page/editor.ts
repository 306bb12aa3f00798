import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Text } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers } from "@codemirror/view";

import { element, part } from "./dom";
import { displayList } from "./language";
import type { Diagnostic } from "./protocol";

/** The word that a diagnostic points at, or the whole line if it has no column. */
function rangeOf(text: Text, diagnostic: Diagnostic): { from: number; to: number } {
  const line = text.line(Math.min(diagnostic.line, text.lines));
  if (diagnostic.column === 0) return { from: line.from, to: line.to };
  const before = Array.from(line.text)
    .slice(0, diagnostic.column - 1)
    .join("");
  const word = /^([\w.]+|.?)/u.exec(line.text.slice(before.length))?.[0] ?? "";
  return { from: line.from + before.length, to: line.from + before.length + word.length };
}

/** The program's text, and the list of its errors. Tab is left to the browser. */
export class Editor {
  private readonly view = new EditorView({
    parent: part("editor"),
    extensions: EditorView.editable.of(false),
  });
  private readonly pausedMark = new Compartment();
  private pausedLine = 0;
  /** Until then it has no text, and takes none. */
  isOpen = false;

  constructor(private readonly onEdit: (text: string) => void) {}

  /** It begins a new history for undo. */
  open(name: string, text: string): void {
    this.showName(name);
    this.pausedLine = 0;
    this.isOpen = true;
    this.view.setState(
      EditorState.create({
        doc: text,
        extensions: [
          lineNumbers(),
          lintGutter(),
          history(),
          displayList,
          this.pausedMark.of([]),
          keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
          EditorView.darkTheme.of(true),
          EditorView.contentAttributes.of({ "aria-label": "The program" }),
          EditorView.updateListener.of((update) => {
            if (update.docChanged) this.onEdit(update.state.doc.toString());
          }),
        ],
      }),
    );
    this.view.scrollDOM.scrollTo(0, 0);
  }

  showName(name: string): void {
    part("program-name").textContent = name;
  }

  showDiagnostics(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const marks = diagnostics
      .filter(({ line }) => line > 0)
      .map((diagnostic) => ({
        ...rangeOf(state.doc, diagnostic),
        severity: diagnostic.isWarning ? ("warning" as const) : ("error" as const),
        message: diagnostic.message,
      }));
    this.view.dispatch(setDiagnostics(state, marks));
    part("diagnostics").replaceChildren(...diagnostics.map((each) => this.listItem(each)));
  }

  /** 0 for none. */
  markPausedLine(number: number): void {
    if (number === this.pausedLine) return;
    this.pausedLine = number;
    const { doc } = this.view.state;
    const mark = EditorView.decorations.of((view) =>
      number > 0 && view.state.doc === doc
        ? Decoration.set(Decoration.line({ class: "paused-line" }).range(doc.line(number).from))
        : Decoration.none,
    );
    this.view.dispatch({ effects: this.pausedMark.reconfigure(mark) });
    if (number === 0) return;
    // Only the editor scrolls, so that the buttons for steps stay in place on a narrow screen.
    const { top, bottom } = this.view.lineBlockAt(doc.line(number).from);
    const scroller = this.view.scrollDOM;
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 2;
    }
  }

  private listItem(diagnostic: Diagnostic): HTMLElement {
    const className = diagnostic.isWarning ? "warning" : "error";
    if (diagnostic.line === 0) return element("pre", { className }, diagnostic.whole);
    const onclick = (): void => {
      const anchor = rangeOf(this.view.state.doc, diagnostic).from;
      this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.view.focus();
    };
    return element("button", { className, onclick, title: "Go to this line" }, diagnostic.whole);
  }
}
