// The licence notices of the Rust code that is compiled into the page.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {{name: string, version: string, license: string, authors: string[], repository: string, manifest_path: string}} Crate */

const PAGE = ["--offline", "--locked", "--no-default-features", "--features", "page"];
const WASM = "wasm32-unknown-unknown";
const STANDARD_LIBRARY = "Rust's standard library (MIT OR Apache-2.0), by The Rust Project Contributors";

/** @param {string[]} words */
const cargo = (...words) => execFileSync("cargo", [...words, ...PAGE], { encoding: "utf8", maxBuffer: 1 << 28 });

/** @returns {Crate[]} Macros and build scripts leave no code in the page. */
function linkedCrates() {
  const tree = cargo("tree", "--target", WASM, "--edges", "normal,no-proc-macro", "--prefix", "none", "--color", "never");
  const linked = new Set(tree.split("\n").map((line) => line.split(" ").slice(0, 2).join(" ")));
  /** @type {{packages: Crate[]}} */
  const { packages } = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", WASM));
  return packages.filter(({ name, version }) => linked.has(`${name} v${version}`));
}

/** @param {Crate} crate */
function textsOf(crate) {
  const folder = dirname(crate.manifest_path);
  const files = readdirSync(folder, { withFileTypes: true }).filter((it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(it.name));
  return files.map(({ name }) => readFileSync(join(folder, name), "utf8").replace(/\r/g, "").trim());
}

/** Every crate with its terms and its authors, and then each text once, under the crates that have it. */
export function crateLicences() {
  const crates = linkedCrates();
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const crate of crates) {
    for (const text of textsOf(crate)) holders.set(text, [...(holders.get(text) ?? []), crate.name]);
  }
  const list = crates.map(({ name, version, license, authors, repository }) =>
    `${name} ${version} (${license}), by ${authors.join(", ") || "its contributors"}${repository ? `: ${repository}` : ""}`);
  const texts = [...holders].map(([text, names]) => `---- ${names.join(", ")}\n\n${text}\n`);
  return [STANDARD_LIBRARY, ...list, "", ...texts].join("\n");
}
