// Reads and writes as much of WebAssembly's binary format as splitting a module takes.

export const SECTION = { custom: 0, import: 2, table: 4, memory: 5, global: 6, export: 7, start: 8, code: 10, data: 11, dataCount: 12 };
export const KIND = { function: 0, table: 1, memory: 2, global: 3 };

/** @typedef {{id: number, name: string, body: Buffer}} Section */

export class Reader {
  /** @param {Buffer} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.at = 0;
  }

  get isDone() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** An unsigned LEB128. It serves for signed ones that are positive or only to be skipped. */
  number() {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.byte();
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** Bytes that follow their count. They are not copied. */
  sized() {
    const length = this.number();
    return this.bytes.subarray(this.at, (this.at += length));
  }

  text() {
    return this.sized().toString();
  }

  /**
   * @template T
   * @param {(reader: Reader) => T} item
   */
  list(item) {
    return Array.from({ length: this.number() }, () => item(this));
  }

  /**
   * The bytes that `skip` passes over.
   * @param {() => unknown} skip
   */
  span(skip) {
    const from = this.at;
    skip();
    return this.bytes.subarray(from, this.at);
  }

  limits() {
    const hasMaximum = this.byte() & 1;
    return [this.number(), hasMaximum && this.number()];
  }

  /** The value of an expression that is one `i32.const`. */
  constant() {
    const [opening, value, end] = [this.byte(), this.number(), this.byte()];
    if (opening !== 0x41 || end !== 0x0b) throw new Error("an expression is not a plain constant");
    return value;
  }

  /** Parts that each start with a type and a size, as sections and subsections do. */
  parts() {
    const parts = [];
    while (!this.isDone) parts.push({ id: this.byte(), body: this.sized() });
    return parts;
  }
}

/**
 * @param {number} value
 * @returns {Buffer}
 */
export const number = (value) => (value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), number(value >>> 7)]));
/** @param {Buffer} bytes */
export const sized = (bytes) => Buffer.concat([number(bytes.length), bytes]);
/** @param {string} words */
export const text = (words) => sized(Buffer.from(words));
/** @param {Buffer[]} items */
export const list = (items) => Buffer.concat([number(items.length), ...items]);

/**
 * @param {Buffer} module
 * @returns {Section[]}
 */
export function readSections(module) {
  return new Reader(module.subarray(8)).parts().map(({ id, body }) => {
    const reader = new Reader(body);
    return { id, name: id === SECTION.custom ? reader.text() : "", body: body.subarray(reader.at) };
  });
}

/**
 * Custom sections, such as the functions' names, are left out.
 * @param {Section[]} sections
 */
export function writeModule(sections) {
  const kept = sections.filter(({ id }) => id !== SECTION.custom);
  return Buffer.concat([Buffer.from("\0asm\x01\0\0\0"), ...kept.flatMap(({ id, body }) => [Buffer.of(id), sized(body)])]);
}

/**
 * @param {Section[]} sections
 * @param {number | string} wanted An id, or the name of a custom section.
 */
export function open(sections, wanted) {
  const found = sections.find(({ id, name }) => id === wanted || name === wanted);
  if (!found) throw new Error(`the WebAssembly has no section ${wanted}`);
  return new Reader(found.body);
}

/**
 * Each function's body or each data segment, with its offset in its section.
 * @param {Reader} reader
 */
const placed = (reader) => {
  const bytes = reader.sized();
  return { bytes, offset: reader.at - bytes.length };
};

/** @param {Section[]} sections */
export const bodies = (sections) => open(sections, SECTION.code).list(placed);

/** @param {Section[]} sections */
export const segments = (sections) =>
  open(sections, SECTION.data).list((reader) => {
    const from = reader.at;
    if (reader.number() !== 0) throw new Error("a data segment is not a plain active one");
    return { address: reader.constant(), ...placed(reader), whole: reader.bytes.subarray(from, reader.at) };
  });

/**
 * All of them are functions, which come first in the functions' numbering.
 * @param {Section[]} sections
 */
export const imports = (sections) =>
  open(sections, SECTION.import).list((reader) =>
    reader.span(() => {
      const [, name, kind] = [reader.text(), reader.text(), reader.byte(), reader.number()];
      if (kind !== KIND.function) throw new Error(`the import ${name} is no function`);
    }),
  );

/** @param {Section[]} sections */
export function functionNames(sections) {
  const names = open(sections, "name").parts().find(({ id }) => id === 1);
  return new Map(new Reader(names?.body ?? Buffer.of(0)).list((reader) => [reader.number(), reader.text()]));
}
