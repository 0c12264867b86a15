// Finds the code and constants that are reached only through src/lazy.rs, from the linker's
// relocations: they record every reference, those in tables of methods too.

import { KIND, Reader, SECTION, bodies, functionNames, imports, open, readSections, segments } from "./wasm-format.mjs";

const CUT = "second_part";
const SYMBOL = { function: 0, data: 1, section: 3 };
const [IS_UNDEFINED, HAS_NAME] = [0x10, 0x40];
const [ADDRESS_OF_FUNCTION, TYPE_INDEX] = [1, 6];
const WITH_ADDEND = [3, 4, 5, 8, 9, 11, 21];

/** @typedef {{function?: number, data?: {segment: number, offset: number, size: number}}} Target */
/** @typedef {{type: number, offset: number, symbol: number}} Relocation */

/**
 * @param {Reader} reader
 * @returns {Target}
 */
function readSymbol(reader) {
  const [kind, flags] = [reader.byte(), reader.number()];
  if (kind === SYMBOL.data) {
    reader.text();
    return flags & IS_UNDEFINED ? {} : { data: { segment: reader.number(), offset: reader.number(), size: reader.number() } };
  }
  const index = reader.number();
  if (kind !== SYMBOL.section && (!(flags & IS_UNDEFINED) || flags & HAS_NAME)) reader.text();
  return kind === SYMBOL.function ? { function: index } : {};
}

/**
 * Gives the relocations within a stretch of a section.
 * @param {Reader} reader
 * @returns {(offset: number, size: number) => Relocation[]}
 */
function readRelocations(reader) {
  reader.number();
  const all = reader.list(() => {
    const relocation = { type: reader.byte(), offset: reader.number(), symbol: reader.number() };
    if (WITH_ADDEND.includes(relocation.type)) reader.number();
    return relocation;
  });
  const byOffset = new Map(all.filter(({ type }) => type !== TYPE_INDEX).map((it) => [it.offset, it]));
  return (offset, size) => Array.from({ length: size }, (_, step) => byOffset.get(offset + step) ?? []).flat();
}

/**
 * @param {Buffer} linked The module as the linker left it.
 * @returns {{functions: Set<string>, isConstant: (address: number) => boolean, writableFrom: number}}
 */
export function findLazy(linked) {
  const sections = readSections(linked);
  const linking = open(sections, "linking");
  linking.number();
  const symbols = new Reader(linking.parts().find(({ id }) => id === 8)?.body ?? Buffer.of(0)).list(readSymbol);
  const [inCode, inData] = ["reloc.CODE", "reloc.DATA"].map((name) => readRelocations(open(sections, name)));
  const [code, data, names, imported] = [bodies(sections), segments(sections), functionNames(sections), imports(sections).length];
  const exported = open(sections, SECTION.export).list((reader) => ({ name: reader.text(), kind: reader.byte(), index: reader.number() }));

  /** @param {boolean} stopsAtCuts */
  function walk(stopsAtCuts) {
    const [functions, constants] = [new Set(), new Uint8Array(data[0].bytes.length)];
    /** @type {Set<Target>} */
    const reached = new Set(exported.filter(({ kind }) => kind === KIND.function).map(({ index }) => ({ function: index })));
    /** @param {Relocation} relocation */
    const follow = ({ type, symbol }) => {
      const isCut = type === ADDRESS_OF_FUNCTION && names.get(symbols[symbol].function ?? -1)?.includes(CUT);
      if (!(isCut && stopsAtCuts)) reached.add(symbols[symbol]);
    };
    for (const { function: index, data: place } of reached) {
      if (index !== undefined && index >= imported) {
        functions.add(names.get(index));
        inCode(code[index - imported].offset, code[index - imported].bytes.length).forEach(follow);
      } else if (place && data[place.segment]) {
        if (place.segment === 0) constants.fill(1, place.offset, place.offset + place.size);
        inData(data[place.segment].offset + place.offset, place.size).forEach(follow);
      }
    }
    return { functions, constants };
  }

  const [eager, all] = [walk(true), walk(false)];
  return {
    functions: new Set([...all.functions].filter((name) => !eager.functions.has(name))),
    isConstant: (address) => all.constants[address - data[0].address] > eager.constants[address - data[0].address],
    // The linker puts what is read-only in the first segment.
    writableFrom: data[0].address + data[0].bytes.length,
  };
}
