// What the editor and the page hand each other. src/ui/browser/editor.rs has the same shapes.

type EditorCall = { form: string; help: string; isFunction: boolean; isMethod: boolean };
/** With `calls`, it is Rhai, and else Tcl. */
type EditorText = { document: number; text: string; calls?: EditorCall[] };
type EditorMark = { line: number; kind: string; values: string; isDraw: boolean; remark: string };
type EditorListener = {
  typed: (text: string) => void;
  breakpoints: (lines: number[]) => void;
  opened: (line: number) => void;
};

interface Window {
  TickscopeEditor?: new (listener: EditorListener) => object;
}
