// Colours, indenting and completion for Rhai.

import { autocompletion } from "@codemirror/autocomplete";
import { StreamLanguage, syntaxTree } from "@codemirror/language";

const KEYWORDS = "let const fn if else switch while loop do until for in break continue return throw try catch true false".split(" ");

/** @typedef {{depth: number, end: string}} State `end` closes the string or comment that is open. */

/** @type {(stream: import("@codemirror/language").StringStream, state: State) => string} */
function readToEnd(stream, state) {
  const { end } = state;
  while (!stream.eol() && state.end) {
    if (stream.match(end)) state.end = "";
    else if (stream.next() === "\\" && end === '"') stream.next();
  }
  if (end === '"') state.end = "";
  return end === "*/" ? "comment" : "string";
}

/** @param {Set<string>} own The names of Tickscope's calls. */
const language = (own) =>
  StreamLanguage.define({
    startState: () => /** @type {State} */ ({ depth: 0, end: "" }),
    token(stream, state) {
      if (!state.end && stream.match(/^(\/\*|"|`)/)) state.end = stream.current().replace("/*", "*/");
      if (state.end) return readToEnd(stream, state);
      if (stream.match(/^\/\/.*/)) return "comment";
      if (stream.match(/^'(\\.|.)'/)) return "string";
      if (stream.match(/^\d[\d_]*(\.\d+)?(e[-+]?\d+)?/)) return "number";
      if (stream.match(/^\w+/)) {
        const word = stream.current();
        return KEYWORDS.includes(word) ? "keyword" : own.has(word) && stream.peek() === "(" ? "typeName" : null;
      }
      const sign = stream.next() ?? "";
      state.depth = Math.max(0, state.depth + Number("{[(".includes(sign)) - Number("}])".includes(sign)));
      return null;
    },
    indent: (state, rest, context) => (state.end ? null : context.unit * Math.max(0, state.depth - Number(/^\s*[}\])]/.test(rest)))),
    languageData: { commentTokens: { line: "//" }, indentOnInput: /^\s*[}\])]$/ },
  });

/** @type {(calls: EditorCall[]) => import("@codemirror/autocomplete").CompletionSource} */
const complete = (calls) => (context) => {
  const word = context.matchBefore(/[A-Za-z_]\w*/);
  const before = context.state.doc.sliceString(context.state.doc.lineAt(context.pos).from, word?.from ?? context.pos);
  const isMethod = /[\w)\]]\.$/.test(before) && !/\b\d+\.$/.test(before);
  const isInText = /comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
  if (isInText || /\b(let|const|fn|for)\s+$|\d$/.test(before) || !(word || isMethod || context.explicit)) return null;
  const declared = [...context.state.doc.toString().matchAll(/^\s*(let|const|fn)\s+(\w+)(\([^)\n]*\))?/gm)];
  const own = declared.map(([, kind, label, parameters = ""]) => ({ label, detail: `${parameters} your ${{ let: "variable", const: "constant" }[kind] ?? "function"}`, boost: 1 }));
  const given = calls
    .filter((call) => (isMethod ? call.isMethod : call.isFunction))
    .map(({ form, help }) => ({ label: form.split("(")[0], displayLabel: form, detail: help, apply: form.replace(/\(.+\)/, "(") }));
  const keywords = KEYWORDS.map((label) => ({ label, boost: -1 }));
  const options = isMethod ? given : [...own, ...given, ...keywords];
  return { from: word?.from ?? context.pos, options: options.filter(({ label }) => label.toLowerCase().startsWith(word?.text.toLowerCase() ?? "")) };
};

/** @param {EditorCall[]} calls */
export const rhai = (calls) => [
  language(new Set(calls.filter((call) => call.isFunction).map((call) => call.form.split("(")[0]))),
  autocompletion({ override: [complete(calls)], icons: false }),
];
