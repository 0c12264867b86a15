// The code editor. The build bundles it with CodeMirror, and the page loads it when first needed.
// src/ui/browser/editor.rs is its other side.

import { acceptCompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { breakpoints } from "./breakpoints.js";
import { marks, setMarks } from "./marks.js";
import { rhai } from "./rhai.js";
import { tcl } from "./tcl.js";

/** What has been typed is run after this long a pause, or on leaving the text. */
const PAUSE_MILLISECONDS = 450;
const fromPage = Annotation.define();

/** There is one, which outlives its panel, so that moving the view loses no history or place. */
class Editor {
  view = new EditorView();
  /** Which opened scenario it holds. */
  document = -1;
  /** Set while something that was typed has not been handed over. */
  timer = 0;
  /** What was last handed over. It may come back after more has been typed. */
  handedOver = "";
  /** @type {ReturnType<EditorView["scrollSnapshot"]> | undefined} */
  place;
  /** @type {EditorMark[]} */
  marks = [];

  /** @param {EditorListener} listener */
  constructor(listener) {
    this.listener = listener;
    this.view.scrollDOM.addEventListener("scroll", () => this.view.dom.isConnected && (this.place = this.view.scrollSnapshot()));
  }

  /** @param {HTMLElement} host */
  mount(host) {
    host.append(this.view.dom);
    this.view.dispatch({ effects: this.place });
  }

  /** @param {EditorText} source */
  setText(source) {
    const old = this.view.state.doc.toString();
    if (source.document !== this.document) {
      this.takeTyped();
      [this.document, this.handedOver] = [source.document, source.text];
      this.view.setState(EditorState.create({ doc: source.text, extensions: this.extensions(source) }));
      this.view.dispatch({ effects: EditorView.scrollIntoView(0) });
      this.place = undefined;
    } else if (source.text !== this.handedOver && !this.timer) {
      this.handedOver = source.text;
      this.view.dispatch({ changes: difference(old, source.text), annotations: fromPage.of(true) });
    }
  }

  /**
   * They are about the text as it was run, so they wait while there is more.
   * @param {EditorMark[]} all
   */
  mark(all) {
    this.marks = all;
    if (!this.timer) this.view.dispatch({ effects: setMarks.of(all) });
  }

  /**
   * Unless that was asked for, text that is being typed in stays put.
   * @param {number} first
   * @param {number} last
   * @param {boolean} isAsked
   */
  reveal(first, last, isAsked) {
    const { doc, selection } = this.view.state;
    if (first < 1 || last > doc.lines || (this.view.hasFocus && !isAsked)) return;
    const range = selection.main.extend(doc.line(last).to, doc.line(first).from);
    this.view.dispatch({ effects: EditorView.scrollIntoView(range, { y: isAsked ? "center" : "nearest", yMargin: 24 }) });
  }

  /** The text, if it has changed since it was last handed over. */
  takeTyped() {
    if (!this.timer) return undefined;
    clearTimeout(this.timer);
    this.timer = 0;
    return (this.handedOver = this.view.state.doc.toString());
  }

  handOver() {
    const [before, text] = [this.handedOver, this.takeTyped()];
    if (text === before) this.mark(this.marks);
    if (text !== undefined) this.listener.typed(text);
  }

  /** @param {import("@codemirror/view").ViewUpdate} update */
  onUpdate(update) {
    if (!update.docChanged || update.transactions.some((it) => it.annotation(fromPage))) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.handOver(), PAUSE_MILLISECONDS);
    // What is pasted into an empty page is ready to be stepped.
    if (update.startState.doc.length === 0 && update.transactions.some((it) => it.isUserEvent("input.paste"))) {
      queueMicrotask(() => {
        this.view.dispatch({ selection: { anchor: 0 }, scrollIntoView: true });
        this.view.contentDOM.blur();
      });
    }
  }

  /** @param {EditorText} source */
  extensions({ calls }) {
    const own = calls
      ? [rhai(calls), breakpoints(this.listener.breakpoints), EditorView.lineWrapping]
      : [tcl(), lineNumbers(), placeholder("set ns [new Simulator]")];
    return [
      own,
      marks(this.listener.opened),
      // Code that is copied from a chat or a forum often brings its Markdown fence.
      EditorView.clipboardInputFilter.of((text) => text.match(/^\s*```[^\n]*\n(.*?)\s*```\s*$/s)?.[1] ?? text),
      history(),
      indentOnInput(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      // Tab otherwise leaves the editor, as a keyboard's user needs it to.
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": calls ? "The code" : "The script", tabindex: "0" }),
      EditorView.updateListener.of((update) => this.onUpdate(update)),
      // The page opens a dropped file as a whole.
      EditorView.domEventHandlers({ blur: () => this.handOver(), drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    ];
  }
}

/**
 * One change that leaves their common start and end alone, and so the breakpoints there.
 * @param {string} old
 * @param {string} text
 */
function difference(old, text) {
  const most = Math.min(old.length, text.length);
  let [from, kept] = [0, 0];
  while (from < most && old[from] === text[from]) from++;
  while (from + kept < most && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}

window.TickscopeEditor = Editor;
