// A click in the margin, or F9, sets a breakpoint. It keeps to its line as the text changes.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { EditorView, GutterMarker, gutterLineClass, keymap, lineNumbers } from "@codemirror/view";

/** @type {import("@codemirror/state").StateEffectType<number>} */
const toggle = StateEffect.define();
const marker = new (class extends GutterMarker {
  elementClass = "breakpoint";
})();

/** The start of each line that has one. */
const starts = StateField.define({
  create: () => /** @type {number[]} */ ([]),
  update(old, { changes, effects, state }) {
    const all = new Set(old.map((start) => state.doc.lineAt(changes.mapPos(start, 1)).from));
    for (const effect of effects) {
      if (effect.is(toggle) && !all.delete(effect.value)) all.add(effect.value);
    }
    return [...all].sort((a, b) => a - b);
  },
  provide: (field) => gutterLineClass.from(field, (all) => RangeSet.of(all.map((start) => marker.range(start)))),
});

/** @param {import("@codemirror/state").EditorState} state */
const linesOf = (state) => state.field(starts).map((start) => state.doc.lineAt(start).number);

/** @type {(view: EditorView, position: number) => boolean} */
function toggleAt(view, position) {
  view.dispatch({ effects: toggle.of(view.state.doc.lineAt(position).from) });
  return true;
}

/** @param {(lines: number[]) => void} report */
export const breakpoints = (report) => [
  starts,
  lineNumbers({ domEventHandlers: { mousedown: (view, line) => toggleAt(view, line.from) } }),
  keymap.of([{ key: "F9", run: (view) => toggleAt(view, view.state.selection.main.head) }]),
  EditorView.updateListener.of(({ startState, state }) => {
    if (linesOf(startState).join() !== linesOf(state).join()) report(linesOf(state));
  }),
];
