// Trunk runs this on what it has built. It joins the scripts, and adds the editor, the font of symbols,
// the licence notices, the content security policy, the service worker, and the whole page as one file. The WebAssembly stays as it is.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { crateLicences } from "./crate-licences.mjs";
import { bundleEditor } from "./editor.mjs";
import { symbolFont } from "./symbols.mjs";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
/** @type {Record<string, string>} */
const TYPES = { ".svg": "image/svg+xml", ".wasm": "application/wasm", ".woff2": "font/woff2" };

/** @param {string} name */
const text = (name) => readFileSync(join(folder, name), "utf8");
/** @param {string} name */
const dataAddress = (name) => `data:${TYPES[extname(name)]};base64,${readFileSync(join(folder, name)).toString("base64")}`;
/** @param {string | Buffer} content */
const hash = (content) => createHash("sha256").update(content);

/**
 * The one file of Trunk's whose name ends so.
 * @param {string} ending
 */
const nameEnding = (ending) => readdirSync(folder).find((name) => name.endsWith(ending)) ?? ending;

/**
 * Writes a file with its hash in its name, so that two versions never mix, and gives that name.
 * @param {string} name
 * @param {string | Buffer} content
 */
function put(name, content) {
  const hashed = name.replace(".", `-${hash(content).digest("hex").slice(0, 16)}.`);
  writeFileSync(join(folder, hashed), content);
  return hashed;
}

/**
 * Fails the build if its input has changed shape.
 * @param {string} source
 * @param {RegExp} pattern
 * @param {(whole: string, name: string) => string} replacement
 */
function rewrite(source, pattern, replacement) {
  if (!source.match(pattern)) throw new Error(`nothing matches ${pattern}`);
  return source.replace(pattern, replacement);
}

/**
 * One plain script, which is also what the workers run.
 * @param {string} bindings
 * @param {{address: string, bytes: number}} wasm
 * @param {string} editor
 */
function program(bindings, wasm, editor = "") {
  const plain = rewrite(bindings, /^export (\{.*|(?=function))|import\.meta\.url/gm, () => "");
  const located = rewrite(readFileSync("www/start.js", "utf8"), /(?<=WASM = )\{.*\}/, () => JSON.stringify(wasm));
  const start = rewrite(located, /(?<=EDITOR = )""/, () => JSON.stringify(editor));
  return `(function program() {\n"use strict";\n${plain}\n${readFileSync("www/fault.js", "utf8")}\n${start}})();\n`;
}

/**
 * @param {string} page
 * @param {string} scripts The sources from which scripts may come.
 * @param {string} tags
 */
function withHead(page, scripts, tags) {
  // `?open=` may read from any site, once the user has agreed.
  const policy = `default-src 'none'; script-src ${scripts} 'wasm-unsafe-eval'; worker-src 'self' blob:; connect-src * data: blob:; \
style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; base-uri 'none'; form-action 'none'`;
  const guarded = rewrite(page, /<meta charset[^>]*>/, (whole) => `${whole}\n    <meta http-equiv="Content-Security-Policy" content="${policy}" />`);
  return rewrite(guarded, /<\/head>/, (whole) => tags + whole);
}

/**
 * @param {string} page
 * @param {string} script
 */
function singleFile(page, script) {
  // A browser turns CRLF into LF before it checks the hash.
  script = script.replace(/\r\n?/g, "\n");
  page = rewrite(page, /<link rel="stylesheet" href="\.\/([^"]+)"[^>]*>/g, (_, name) => `<style>${text(name)}</style>`);
  page = rewrite(page, /(?<=")(?:\.\/)?([\w-]+\.(?:svg|woff2))(?=")/g, (_, name) => dataAddress(name));
  const licences = readdirSync(join(folder, "licences")).map((name) => text(join("licences", name, "LICENSE")));
  const whole = withHead(page, `'sha256-${hash(script).digest("base64")}'`, `<script type="module">${script}</script>`);
  return `${whole}\n<script type="text/plain">\n${licences.join("\n")}</script>\n`;
}

function serviceWorker() {
  const files = readdirSync(folder).filter((name) => /\.(css|js|svg|wasm|woff2)$/.test(name)).sort();
  const version = hash(text("index.html")).digest("hex").slice(0, 16);
  const versioned = rewrite(readFileSync("www/offline.js", "utf8"), /VERSION = ""/, () => `VERSION = "${version}"`);
  return rewrite(versioned, /FILES = \[\]/, () => `FILES = ${JSON.stringify(["./", ...files])}`);
}

const symbols = `<style>@font-face { font-family: Symbols; src: url("${put("symbols.woff2", await symbolFont())}"); }</style>`;
const page = rewrite(text("index.html"), /<\/head>/, (whole) => symbols + whole);
const [bindings, wasm] = [text(nameEnding(".js")), nameEnding(".wasm")];
rmSync(join(folder, nameEnding(".js")));
const bytes = statSync(join(folder, wasm)).size;
const editor = bundleEditor();
for (const [name, notices] of [["codemirror", editor.licence], ["rust", crateLicences()]]) {
  mkdirSync(join(folder, "licences", name), { recursive: true });
  writeFileSync(join(folder, "licences", name, "LICENSE"), notices);
}
const script = put("page.js", program(bindings, { address: wasm, bytes }, put("editor.js", editor.script)));
const tags = `<link rel="preload" href="${wasm}" as="fetch" crossorigin /><script defer src="${script}"></script>`;
writeFileSync(join(folder, "index.html"), withHead(page, "'self'", tags));
writeFileSync(join(folder, "tickscope.html"), singleFile(page, editor.script + program(bindings, { address: dataAddress(wasm), bytes })));
writeFileSync(join(folder, "offline.js"), serviceWorker());
