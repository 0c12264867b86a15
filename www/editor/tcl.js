// Colours, indenting and completion for an ns-2 script.

import { autocompletion } from "@codemirror/autocomplete";
import { StreamLanguage } from "@codemirror/language";

const KEYWORDS = `set proc global if else elseif for foreach while switch return break continue new expr puts open close exec exit
  incr catch source Class instproc instvar upvar`.split(/\s+/);

/** What most often follows `$ns`, with its arguments. */
const METHODS = {
  node: "Makes a node",
  "duplex-link": "NODE NODE RATE DELAY QUEUE: joins two nodes both ways",
  "simplex-link": "NODE NODE RATE DELAY QUEUE: joins them one way",
  "queue-limit": "NODE NODE PACKETS: the room in that link's queue",
  "attach-agent": "NODE AGENT: puts an agent on a node",
  connect: "AGENT AGENT: makes each the other's peer",
  at: "TIME SCRIPT: runs that Tcl at that time",
  now: "The simulated time",
  rtproto: "Static, Session, DV, LS or Manual: the routing protocol",
  "rtmodel-at": "TIME up|down NODE NODE: mends or fails a link",
  "trace-all": "CHANNEL: writes a line for every packet event",
  "flush-trace": "Writes out what the trace still holds",
  run: "Starts the simulation",
  halt: "Ends it",
};

const language = StreamLanguage.define({
  startState: () => ({ depth: 0, isQuoted: false }),
  token(stream, state) {
    // A stray quote should not colour the rest of the script.
    if (stream.sol()) state.isQuoted = false;
    if (!state.isQuoted && stream.peek() === "#" && /(^|[;{])\s*$/.test(stream.string.slice(0, stream.pos))) {
      return stream.skipToEnd(), "comment";
    }
    if (stream.match(/^\$[\w:]*/)) return "variableName";
    if (stream.eat('"')) return (state.isQuoted = !state.isQuoted), "string";
    if (stream.match(/^\\.?/)) return state.isQuoted ? "string" : null;
    if (state.isQuoted) return stream.next(), "string";
    if (stream.match(/^[\w\-/.]+/)) {
      const word = stream.current();
      return KEYWORDS.includes(word) ? "keyword" : /^\d/.test(word) ? "number" : /^[A-Z]/.test(word) ? "typeName" : null;
    }
    const sign = stream.next();
    state.depth = Math.max(0, state.depth + Number(sign === "{") - Number(sign === "}"));
    return null;
  },
  indent: (state, rest, context) => 2 * context.unit * Math.max(0, state.depth - Number(/^\s*}/.test(rest))),
  languageData: { commentTokens: { line: "#" }, indentOnInput: /^\s*}$/ },
});

/** @type {import("@codemirror/autocomplete").CompletionSource} */
function complete(context) {
  const typed = context.matchBefore(/\$ns_? [\w-]*/);
  const options = Object.entries(METHODS).map(([label, detail]) => ({ label, detail }));
  return typed && { from: typed.from + typed.text.indexOf(" ") + 1, options };
}

// A line of Tcl often ends in such a word, so Enter takes one only once it has been picked.
export const tcl = () => [language, autocompletion({ override: [complete], icons: false, selectOnOpen: false })];
