// Makes the page's two parts from its one module. The first is that module with all that is lazy
// blanked out. The second is the whole of it again, but works in the first's memory and tables:
// so no function is renumbered, and once it has filled the table no call crosses between the two.

import { findLazy } from "./reach.mjs";
import { KIND, SECTION, bodies, functionNames, imports, list, number, open, readSections, segments, sized, text, writeModule } from "./wasm-format.mjs";

/** @typedef {import("./wasm-format.mjs").Section} Section */

/** No locals, `unreachable`, `end`. */
const BLANK = Buffer.of(0, 0, 0x0b);

/**
 * The tables, the memory and the globals, each with a name and its type.
 * @param {Section[]} sections
 */
function stateOf(sections) {
  const tables = open(sections, SECTION.table).list((reader) => reader.span(() => [reader.byte(), reader.limits()]));
  const memories = open(sections, SECTION.memory).list((reader) => reader.span(() => reader.limits()));
  const globals = open(sections, SECTION.global).list((reader) => reader.span(() => [reader.byte(), reader.byte(), reader.constant()]).subarray(0, 2));
  /** @type {(kind: keyof KIND, types: Buffer[]) => {name: Buffer, kind: Buffer, index: number, type: Buffer}[]} */
  const named = (kind, types) => types.map((type, index) => ({ name: text(kind + index), kind: Buffer.of(KIND[kind]), index, type }));
  return [...named("table", tables), ...named("memory", memories), ...named("global", globals)];
}

/**
 * @param {Section[]} sections
 * @param {Record<number, Buffer | null>} changes `null` removes a section.
 */
function changed(sections, changes) {
  const kept = sections.filter(({ id }) => changes[id] !== null);
  return writeModule(kept.map((section) => ({ ...section, body: changes[section.id] ?? section.body })));
}

/**
 * @param {Buffer} bound The module after wasm-bindgen, with its functions' names.
 * @param {Buffer} linked The same before.
 */
export function split(bound, linked) {
  const [sections, lazy] = [readSections(Buffer.from(bound)), findLazy(linked)];
  const [state, names, imported] = [stateOf(sections), functionNames(sections), imports(sections)];

  const shared = state.map(({ name, kind, type }) => Buffer.concat([text("first"), name, kind, type]));
  const constants = segments(sections).filter(({ address }) => address < lazy.writableFrom);
  const second = changed(sections, {
    ...Object.fromEntries([SECTION.table, SECTION.memory, SECTION.global, SECTION.export, SECTION.start, SECTION.dataCount].map((id) => [id, null])),
    [SECTION.import]: list([...imported, ...shared]),
    [SECTION.data]: list(constants.map(({ whole }) => whole)),
  });

  for (const { address, bytes } of constants) {
    bytes.forEach((_, offset) => lazy.isConstant(address + offset) && (bytes[offset] = 0));
  }
  const exported = open(sections, SECTION.export).list((reader) => reader.span(() => [reader.text(), reader.byte(), reader.number()]));
  const first = changed(sections, {
    [SECTION.export]: list([...exported, ...state.map(({ name, kind, index }) => Buffer.concat([name, kind, number(index)]))]),
    [SECTION.code]: list(bodies(sections).map(({ bytes }, index) => sized(lazy.functions.has(names.get(imported.length + index) ?? "") ? BLANK : bytes))),
  });
  return { first, second };
}
