// The editor, and the read-only views of code.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { HighlightStyle, StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { go } from "@codemirror/legacy-modes/mode/go";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightSpecialChars, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { el } from "./dom.js";
import { rizzo } from "./language.js";

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--purple)" },
  { tag: tags.typeName, color: "var(--teal)" },
  { tag: tags.string, color: "var(--green)" },
  { tag: [tags.number, tags.atom], color: "var(--orange)" },
  { tag: tags.operator, color: "var(--pink)" },
  { tag: tags.standard(tags.variableName), color: "var(--accent)" },
  { tag: tags.definition(tags.variableName), fontWeight: "600" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "0.84rem" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { padding: "0.6rem 0", caretColor: "var(--text)" },
  // The rest of a wrapped line is indented, or it would look like a new declaration.
  ".cm-lineWrapping .cm-line": { paddingLeft: "calc(6px + 6ch)", textIndent: "-6ch" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "none", paddingLeft: "0.4rem" },
  ".cm-activeLine": { background: "none" },
  "&.cm-focused .cm-activeLine": { background: "color-mix(in srgb, var(--accent) 6%, transparent)" },
  ".cm-panels": { background: "var(--page)", color: "var(--text)" },
  ".cm-textfield, .cm-button": { background: "var(--surface)", color: "var(--text)", border: "1px solid var(--edge)" },
  ".cm-tooltip": {
    maxWidth: "min(36rem, 90vw)", background: "var(--surface)", border: "1px solid var(--edge)", borderRadius: "6px",
    boxShadow: "0 4px 16px rgb(0 0 0 / 18%)", overflow: "auto",
  },
  ".cm-diagnostic, .hover": { padding: "0.5rem 0.75rem", whiteSpace: "pre-wrap" },
  ".hover pre": { margin: 0, font: "inherit", fontFamily: "var(--mono)", whiteSpace: "pre-wrap" },
  ".hover :is(p, pre):not(:first-child)": { margin: "0.5rem 0 0", color: "var(--muted)" },
  ".hover p": { whiteSpace: "normal" },
});

const basics = (label) => [
  theme, syntaxHighlighting(colours), lineNumbers(), highlightSpecialChars(), EditorState.tabSize.of(4), keymap.of(searchKeymap),
  EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
];

// In a shadow root CodeMirror styles itself through the CSS object model, so the page needs to allow no inline style.
function mount(host, state) {
  const root = host.attachShadow({ mode: "open" });
  return new EditorView({ root, parent: root, state });
}

// Gives a function that shows a text, which is Go or Rizzo.
export function viewer(host, label, isGo) {
  const extensions = [basics(label), EditorState.readOnly.of(true), isGo ? StreamLanguage.define(go) : rizzo];
  const view = mount(host, EditorState.create({ extensions }));
  return (doc) => doc === view.state.doc.toString() || view.setState(EditorState.create({ doc, extensions }));
}

function describe({ from, to, signature, paragraphs }) {
  const parts = (paragraphs ?? []).map((text) => el(text.startsWith(">") ? "pre" : "p", {}, text));
  return { pos: from, end: to, above: true, create: () => ({ dom: el("div", { className: "hover" }, el("pre", {}, signature), ...parts) }) };
}

// Left to do this itself, Chromium copies the colour of the old text into a style attribute, which the page forbids.
const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== "insertText" || !data || from === to) return false;
    const typing = () => view.state.update(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    if (!view.state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, data, typing))) view.dispatch(typing());
    return true;
  },
});

export function editor(host, { onChange, onFormat, hover }) {
  const extensions = [
    basics("Program"), rizzo, history(), bracketMatching(), closeBrackets(), highlightActiveLine(), EditorView.lineWrapping, typeOverSelection,
    keymap.of([{ key: "Mod-s", run: () => (onFormat(), true) }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
    hoverTooltip((_, at, side) => hover(side < 0 ? at - 1 : at).then((found) => found && describe(found), () => null), { hideOnChange: true }),
    EditorView.updateListener.of((update) => update.docChanged && onChange()),
  ];
  const view = mount(host, EditorState.create({ extensions }));
  return {
    text: () => view.state.doc.toString(),
    load: (doc) => view.setState(EditorState.create({ doc, extensions })),
    mark: (problems) => view.dispatch(setDiagnostics(view.state, problems)),
    lineOf: (at) => view.state.doc.lineAt(at).number,
    select({ from, to }) {
      const end = view.state.doc.length;
      view.dispatch({ selection: { anchor: Math.min(from, end), head: Math.min(to, end) }, scrollIntoView: true });
      view.focus();
    },
    // The change can be undone, and the caret stays on its line.
    replace(insert) {
      const { doc, selection } = view.state;
      const anchor = insert.split("\n").slice(0, doc.lineAt(selection.main.head).number).join("\n").length;
      if (insert !== doc.toString()) view.dispatch({ changes: { from: 0, to: doc.length, insert }, selection: { anchor } });
    },
  };
}
