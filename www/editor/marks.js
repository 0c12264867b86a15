// What the page shows on lines: that they ran, their values, and their errors.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";

/** @type {import("@codemirror/state").StateEffectType<EditorMark[]>} */
export const setMarks = StateEffect.define();

class Words extends WidgetType {
  /**
   * @param {string} className
   * @param {string} text
   * @param {() => void} [open]
   */
  constructor(className, text, open) {
    super();
    this.className = className;
    this.text = text;
    this.open = open;
  }

  /** @param {Words} other */
  eq(other) {
    return !this.open && !other.open && this.className === other.className && this.text === other.text;
  }

  toDOM() {
    const element = document.createElement(this.open ? "button" : "span");
    Object.assign(element, { className: this.className, textContent: this.text });
    // A press must not move the focus, or the editor would take the keys that step the run.
    const onmousedown = (/** @type {Event} */ event) => (event.preventDefault(), this.open?.());
    return Object.assign(element, this.open && { title: "Show how this was drawn", tabIndex: -1, onmousedown });
  }
}

/** @param {(line: number) => void} openDraw */
export function marks(openDraw) {
  /** @type {(mark: EditorMark, doc: import("@codemirror/state").Text) => import("@codemirror/state").Range<Decoration>[]} */
  const decorations = ({ line, kind, values, isDraw, remark }, doc) => {
    const { from, to } = doc.line(line);
    const all = [Decoration.line({ class: kind }).range(from)];
    const beside = new Words("values", values, isDraw ? () => openDraw(line) : undefined);
    if (values) all.push(Decoration.widget({ widget: beside, side: 1 }).range(to));
    if (remark) all.push(Decoration.widget({ widget: new Words(`remark ${kind}`, remark), side: 2, block: true }).range(to));
    return all;
  };
  return StateField.define({
    create: () => Decoration.none,
    update(old, { effects, state, changes }) {
      const wanted = effects.findLast((effect) => effect.is(setMarks))?.value;
      const fitting = /** @type {EditorMark[] | undefined} */ (wanted)?.filter(({ line }) => line >= 1 && line <= state.doc.lines);
      return fitting ? Decoration.set(fitting.flatMap((mark) => decorations(mark, state.doc)), true) : old.map(changes);
    },
    provide: (field) => EditorView.decorations.from(field),
  });
}
