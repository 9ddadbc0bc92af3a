// CodeMirror. What it knows of the format comes from the Rust parser, through `Hooks`.

import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { history, historyKeymap, isolateHistory, standardKeymap } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, Facet, RangeSetBuilder, StateField, Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, highlightSpecialChars, hoverTooltip, keymap, lineNumbers, placeholder, type Tooltip } from "@codemirror/view";
import type { Format, Problem, Suggestions, Tip } from "./generated/alpaga.js";
import type { Editor } from "./host.js";
import { provide } from "./loading.js";

export interface Hooks {
  onText(text: string): void;
  onSolve(): void;
  highlight(text: string, format: Format | null): Uint32Array;
  complete(text: string, position: number, format: Format | null): Suggestions;
  hover(text: string, position: number, format: Format | null): Tip | null;
}

/** A longer text is not read on each key: it has no colours or completion, and is handed over after a pause. */
const LARGE = 200_000;
const PAUSE_MS = 500;
/** In the order of the parser's `Class`. */
const MARKS = ["keyword", "state", "action", "priority", "comment"].map((name) => Decoration.mark({ class: `token-${name}` }));

/** The language, if the options name one. */
const language = Facet.define<Format | null, Format | null>({ combine: (formats) => formats[0] ?? null });

function colours(hooks: Hooks): Extension {
  const paint = (state: EditorState): DecorationSet => {
    const builder = new RangeSetBuilder<Decoration>();
    const spans = state.doc.length > LARGE ? [] : hooks.highlight(state.doc.toString(), state.facet(language));
    for (let at = 0; at < spans.length; at += 3) builder.add(spans[at], spans[at + 1], MARKS[spans[at + 2]]);
    return builder.finish();
  };
  return StateField.define<DecorationSet>({
    create: paint,
    update: (marks, transaction) => (transaction.docChanged || transaction.reconfigured ? paint(transaction.state) : marks),
    provide: (field) => EditorView.decorations.from(field),
  });
}

function suggest(hooks: Hooks, { state, pos, explicit }: CompletionContext): CompletionResult | null {
  if (state.doc.length > LARGE) return null;
  const { from, options } = hooks.complete(state.doc.toString(), pos, state.facet(language));
  if (from === pos && !explicit) return null;
  return { from, filter: false, options: options.map(([label, detail]) => ({ label, detail })) };
}

function describe(hooks: Hooks, { state }: EditorView, position: number): Tooltip | null {
  const tip = state.doc.length > LARGE ? null : hooks.hover(state.doc.toString(), position, state.facet(language));
  if (!tip) return null;
  const dom = Object.assign(document.createElement("div"), { className: "tip", role: "tooltip", textContent: tip.text.replaceAll("`", "") });
  return { pos: tip.from, end: tip.to, above: true, create: () => ({ dom }) };
}

function diagnostic({ from, to, severity, message, fix }: Problem, canFix: boolean): Diagnostic {
  if (!fix || !canFix) return { from, to, severity, message };
  // The underline may have moved with later edits.
  const apply = (view: EditorView, now: number): void => {
    view.dispatch({ changes: { from: fix.from + now - from, to: fix.to + now - from, insert: fix.text } });
  };
  return { from, to, severity, message, actions: [{ name: fix.label.replaceAll("`", ""), apply }] };
}

/** The least one change, which leaves the cursor and the scrolling alone when a field writes into the text. */
function difference(before: string, after: string): { from: number; to: number; insert: string } {
  const most = Math.min(before.length, after.length);
  let [from, kept] = [0, 0];
  while (from < most && before[from] === after[from]) from++;
  while (from + kept < most && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

export function createEditor(parent: Element, hooks: Hooks): Editor {
  let pause: ReturnType<typeof setTimeout> | undefined;
  // A game's first edit is handed over at once, so that a reload asks for its draft and not for its link.
  let isEdited = false;
  const flush = (): void => {
    if (pause === undefined) return;
    clearTimeout(pause);
    pause = undefined;
    hooks.onText(view.state.doc.toString());
  };
  const solve = (): boolean => {
    flush();
    hooks.onSolve();
    return true;
  };
  const mode = new Compartment();
  let modeNow: Extension = [];
  const extensions = [
    lineNumbers(),
    history(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    search({ top: true }),
    colours(hooks),
    autocompletion({ override: [(context) => suggest(hooks, context)], icons: false }),
    hoverTooltip((view, position) => describe(hooks, view, position)),
    placeholder("Paste a game or a PRISM model here, or open an example."),
    keymap.of([{ key: "Mod-Enter", run: solve }, { key: "Ctrl-Enter", run: solve }, ...standardKeymap, ...historyKeymap, ...searchKeymap]),
    EditorView.contentAttributes.of({ "aria-label": "Game file", tabindex: "0" }),
    EditorView.domEventObservers({ blur: flush }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(Transaction.remote))) return;
      clearTimeout(pause);
      pause = setTimeout(flush, PAUSE_MS);
      if (state.doc.length <= LARGE || !isEdited) flush();
      isEdited = true;
    }),
  ];
  const view = new EditorView({ parent, root: parent.getRootNode() as Document | ShadowRoot });
  addEventListener("pagehide", flush);
  const within = (position: number): number => Math.min(position, view.state.doc.length);
  return {
    setText(text, isAnotherGame) {
      clearTimeout(pause);
      pause = undefined;
      if (isAnotherGame) {
        isEdited = false;
        // A new state has no history, so undo cannot write one game over another's draft.
        view.setState(EditorState.create({ doc: text, extensions: [extensions, mode.of(modeNow)] }));
        view.scrollDOM.scrollTo(0, 0);
      } else {
        const annotations = [Transaction.remote.of(true), isolateHistory.of("full")];
        view.dispatch({ changes: difference(view.state.doc.toString(), text), annotations }, setDiagnostics(view.state, []));
      }
    },
    setProblems(problems) {
      // Their positions are those of the text that was last handed over.
      if (pause === undefined) view.dispatch(setDiagnostics(view.state, problems.map((problem) => diagnostic(problem, !view.state.readOnly))));
    },
    setMode(readonly, format) {
      modeNow = [EditorState.readOnly.of(readonly), language.of(format)];
      view.dispatch({ effects: mode.reconfigure(modeNow) });
    },
    reveal(from, to) {
      view.dispatch({ selection: { anchor: within(from), head: within(to) }, scrollIntoView: true });
      view.focus();
    },
    replace(from, to, insert) {
      view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length }, scrollIntoView: true });
      view.focus();
    },
    destroy() {
      clearTimeout(pause);
      removeEventListener("pagehide", flush);
      view.destroy();
    },
  };
}

provide(createEditor);
