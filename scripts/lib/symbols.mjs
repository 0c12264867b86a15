// The page's two fonts hold little beyond Latin letters. This makes a third of all the other symbols.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import subsetFont from "subset-font";

const SOURCES = ["src", "www", "scenarios", "lessons"];

/** Every character of the sources that is not ASCII, cut out of DejaVu Sans. */
export function symbolFont() {
  const paths = SOURCES.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))));
  const text = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "utf8")).join("");
  const symbols = [...new Set(text.match(/\P{ASCII}/gu))].join("");
  return subsetFont(readFileSync("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf"), symbols, { targetFormat: "woff2" });
}
