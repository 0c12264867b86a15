// Bundles www/editor/ with CodeMirror.
import { buildSync } from "esbuild";
import { readFileSync } from "node:fs";

/** One plain script, and the licence of each package that is in it. */
export function bundleEditor() {
  const { outputFiles, metafile } = buildSync({
    entryPoints: ["www/editor/index.js"],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    target: ["safari16", "chrome109", "firefox115"],
  });
  const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
  const licences = [...packages].sort().map((path) => `${path.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${path}/LICENSE`, "utf8")}`);
  return { script: outputFiles[0].text, licence: licences.join("\n") };
}
