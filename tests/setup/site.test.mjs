// The step that finishes the site, run on a checkout with CRLF and on stand-ins for Trunk's files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const checkout = mkdtempSync(join(tmpdir(), "tickscope-"));
after(() => rmSync(checkout, { recursive: true }));

for (const name of readdirSync(ROOT).filter((name) => !["www", "dist"].includes(name))) symlinkSync(join(ROOT, name), join(checkout, name));
cpSync(join(ROOT, "www"), join(checkout, "www"), { recursive: true });
for (const path of readdirSync(join(checkout, "www"), { recursive: true }).filter((name) => name.endsWith(".js")).map((name) => join(checkout, "www", name))) {
  writeFileSync(path, readFileSync(path, "utf8").replace(/\r?\n/g, "\r\n"));
}
mkdirSync(join(checkout, "dist", "licences"), { recursive: true });
const page = '<meta charset="utf-8"><link rel="stylesheet" href="./a.css"></head>';
for (const [name, text] of [["index.html", page], ["a.css", ""], ["a.js", "export function start() {}"], ["a.wasm", ""]]) {
  writeFileSync(join(checkout, "dist", name), text);
}
execFileSync("node", ["scripts/lib/finish-site.mjs"], { cwd: checkout });
const single = readFileSync(join(checkout, "dist", "tickscope.html"), "utf8");

test("the single file's policy allows its script as a browser reads it, with LF", () => {
  const script = single.match(/<script type="module">(.*?)<\/script>/s)[1].replace(/\r\n?/g, "\n");
  assert.ok(single.includes(`'sha256-${createHash("sha256").update(script).digest("base64")}'`));
});

test("the site and the single file carry the notices of the crates in them, and none is under the GPL", () => {
  const notices = readFileSync(join(checkout, "dist", "licences", "rust", "LICENSE"), "utf8");
  for (const name of ["tickscope", "yew", "rhai", "serde", "wasm-bindgen", "libm"]) assert.match(notices, new RegExp(`^${name} \\d.*\\(`, "m"));
  assert.ok(notices.includes("Permission is hereby granted") && notices.includes("Apache License"));
  assert.doesNotMatch(notices, /^\S+ \d\S* \([^)]*GPL/m);
  assert.ok(single.includes(notices) && single.includes("@codemirror/view"));
});
