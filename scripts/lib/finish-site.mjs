// Trunk runs this on the built site. It adds the service worker, and the whole page as one file.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
/** @type {Record<string, string>} */
const TYPES = { ".js": "text/javascript", ".svg": "image/svg+xml", ".wasm": "application/wasm", ".woff2": "font/woff2" };
const files = readdirSync(folder).filter((name) => /\.(css|js|svg|wasm|woff2)$/.test(name)).sort();

/** @param {string} name */
const text = (name) => readFileSync(join(folder, name), "utf8");
/** @param {string} name */
const dataAddress = (name) => `data:${TYPES[extname(name)]};base64,${readFileSync(join(folder, name)).toString("base64")}`;

/**
 * Fails the build if Trunk's output has changed shape.
 * @param {string} source
 * @param {RegExp} pattern
 * @param {(whole: string, name: string) => string} replacement
 */
function rewrite(source, pattern, replacement) {
  if (!source.match(pattern)) throw new Error(`nothing matches ${pattern}`);
  return source.replace(pattern, replacement);
}

function serviceWorker() {
  const version = createHash("sha256").update(text("index.html")).digest("hex").slice(0, 16);
  const versioned = rewrite(readFileSync("www/offline.js", "utf8"), /VERSION = ""/, () => `VERSION = "${version}"`);
  return rewrite(versioned, /FILES = \[\]/, () => `FILES = ${JSON.stringify(["./", ...files])}`);
}

function singleFile() {
  let page = rewrite(text("index.html"), /<link rel="stylesheet" href="\.\/([^"]+)"[^>]*>/g, (_, name) => `<style>${text(name)}</style>`);
  page = rewrite(page, /url\("([^"]+\.woff2)"\)/g, (_, name) => `url("${dataAddress(name)}")`);
  page = rewrite(page, /<link rel="preload"[^>]*>|<script id="offline">[^<]*<\/script>/g, () => "");
  page = rewrite(page, /(?<=["'])\.\/([\w-]+\.(?:js|svg|wasm))(?=["'])/g, (_, name) => dataAddress(name));
  const licences = readdirSync(join(folder, "licences")).map((font) => text(join("licences", font, "LICENSE")));
  return `${page}\n<script type="text/plain">\n${licences.join("\n")}</script>\n`;
}

writeFileSync(join(folder, "tickscope.html"), singleFile());
writeFileSync(join(folder, "offline.js"), serviceWorker());
