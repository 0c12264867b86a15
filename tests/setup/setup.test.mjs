// The set-up's choices, on a pretend machine: its programs only log their calls, and its releases are on loopback.
import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const REAL = "bash cat cp curl cut env find grep gzip mkdir mktemp rm script sed sh sha256sum shasum tar tr true".split(" ");
const BINDGEN = readFileSync(join(ROOT, "Cargo.lock"), "utf8").match(/name = "wasm-bindgen"\r?\nversion = "(.*)"/)[1];
const TRUNK = "/trunk-rs/trunk/releases/download/v0.21.14/trunk-x86_64-unknown-linux-musl.tar.gz";
const scratch = mkdtempSync(join(tmpdir(), "tickscope-"));
const where = (name) => process.env.PATH.split(":").map((folder) => join(folder, name)).find(existsSync);

let releases = {};
const server = createServer((request, response) => response.writeHead(releases[request.url] ? 200 : 404).end(releases[request.url]));
await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
after(() => {
  server.close();
  rmSync(scratch, { recursive: true });
});

function writeProgram(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

function publish(address, ending, path, version, isSound = true) {
  const folder = mkdtempSync(join(scratch, "release-"));
  writeProgram(join(folder, path), `echo "${path.split("/").pop()} ${version}"`);
  const archive = execFileSync("tar", ["-czf", "-", "-C", folder, path]);
  const checksum = createHash("sha256").update(isSound ? archive : "other bytes").digest("hex");
  releases = { [address]: archive, [address + ending]: `${checksum}  a-file\n` };
}

/** `programs` are the machine's, each with what it does after logging its call. `typed` is typed at a terminal. */
async function run(commands, programs = {}, { typed, files = {}, variables = {} } = {}) {
  const home = mkdtempSync(join(scratch, "home-"));
  const usual = { cargo: "", npm: "", rustc: "echo /nowhere", id: "echo 1000", uname: '[ "$1" = -m ] && echo x86_64 || echo Linux' };
  for (const [name, body] of Object.entries({ ...usual, ...programs })) {
    writeProgram(join(home, "bin", name), `echo "${name} $*" >>"$HOME/log"\n${body}`);
  }
  for (const [path, body] of Object.entries(files)) writeProgram(join(home, path), body);
  for (const name of REAL.filter(where)) symlinkSync(where(name), join(home, "bin", name));
  writeFileSync(join(home, "log"), "");
  writeFileSync(join(home, "main"), `set -euo pipefail; source scripts/lib/setup.sh; ${commands}`);
  const env = { HOME: home, PATH: join(home, "bin"), SHELL: where("sh"), TICKSCOPE_RELEASES: `http://127.0.0.1:${server.address().port}`, ...variables };
  const [program, ...words] = typed ? ["script", "-qec", "bash $HOME/main", "/dev/null"] : ["bash", join(home, "main")];
  return new Promise((resolve) => {
    const ended = (error, out, errors) => resolve({ isOk: !error, said: out + errors, log: readFileSync(join(home, "log"), "utf8") });
    execFile(where(program), words, { cwd: ROOT, env }, ended).stdin.end(typed);
  });
}

test("a copy that is here already is used, if it has the right version", async () => {
  releases = {};
  const cached = await run("need_wasm_bindgen; wasm-bindgen", { "wasm-bindgen": "echo wasm-bindgen 0.1.0" }, {
    files: { [`.cache/trunk/wasm-bindgen-${BINDGEN}/wasm-bindgen`]: `echo wasm-bindgen ${BINDGEN}` },
  });
  assert.equal(cached.said, `wasm-bindgen ${BINDGEN}\n`);
  const onPath = await run("need_trunk", { trunk: "echo trunk 0.21.14" });
  assert.deepEqual([onPath.isOk, onPath.said], [true, ""]);
});

test("otherwise the makers' binary is, and nothing is compiled", async () => {
  const folder = `wasm-bindgen-${BINDGEN}-aarch64-apple-darwin`;
  for (const [name, version, address, ending, path, uname] of [
    ["trunk", "0.21.14", TRUNK, ".sha256", "trunk", {}],
    ["wasm-bindgen", BINDGEN, `/wasm-bindgen/wasm-bindgen/releases/download/${BINDGEN}/${folder}.tar.gz`, ".sha256sum",
      `${folder}/wasm-bindgen`, { uname: '[ "$1" = -m ] && echo arm64 || echo Darwin' }],
  ]) {
    publish(address, ending, path, version);
    const { isOk, said, log } = await run(`need_${name.replace("-", "_")}; ${name} --version`, uname);
    assert.ok(isOk && said.includes(`${name} ${version}\n`) && !log.includes("cargo"), said + log);
  }
});

test("a download that is damaged, of another version or absent is compiled instead", async () => {
  for (const [prepare, words] of [
    [() => publish(TRUNK, ".sha256", "trunk", "0.21.14", false), "checksum"],
    [() => publish(TRUNK, ".sha256", "trunk", "0.20.0"), "Building"],
    [() => (releases = {}), "Building"],
  ]) {
    prepare();
    const { said, log } = await run("need_trunk; ! have trunk");
    assert.ok(said.includes(words) && log.includes("cargo install trunk --version 0.21.14"), said + log);
  }
});

test("a Rust that apt installed is left alone, and no install may remove anything", async () => {
  const debian = { id: "echo 0", rustup: "exit 1", dpkg: "exit 1", "apt-get": '[ "$1" = update ]' };
  const withRust = await run("need_wasm_toolchain", { ...debian, "dpkg-query": "echo installed" });
  assert.ok(!withRust.isOk && !withRust.log.includes("apt-get") && withRust.said.includes("rustup target add"), withRust.said);
  const refused = await run("need_wasm_toolchain", { ...debian, "dpkg-query": "exit 1" });
  assert.match(refused.log, /apt-get install .*--no-remove .*rustc-web/);
  assert.ok(!refused.isOk && refused.said.includes("Nothing was removed"), refused.said);
});

test("sudo is used at a terminal only after a yes, and elsewhere never waits for a password", { skip: process.platform !== "linux" }, async () => {
  const debian = { "apt-get": "", sudo: "" };
  const [no, yes] = [await run("install_packages gawk", debian, { typed: "\n" }), await run("install_packages gawk", debian, { typed: "y\n" })];
  assert.ok(!no.isOk && no.said.includes("Use sudo to install gawk?") && !no.log.includes("sudo"), no.said);
  assert.ok(yes.isOk && /sudo .*apt-get install .*gawk/.test(yes.log), yes.said);
  const unattended = await run("install_packages gawk", { ...debian, sudo: "exit 1" });
  assert.ok(!unattended.isOk && unattended.log.endsWith("sudo -n true\n"), unattended.log);
});

test("Fedora, macOS and Windows each get their own advice", async () => {
  for (const [programs, forBrowser, forRust] of [
    [{ dnf: "" }, "sudo dnf install chromium dejavu-sans-fonts", "sudo dnf install rust-std-static-wasm32-unknown-unknown"],
    [{ uname: "echo Darwin", brew: "" }, "brew install google-chrome", "Homebrew's rust cannot"],
    [{ uname: "echo MINGW64_NT-10.0", rustup: "exit 1" }, "winget install Google.Chrome", "rustup target add"],
  ]) {
    const [browser, rust] = [await run("install_packages chromium fonts-dejavu-core", programs), await run("need_wasm_toolchain", programs)];
    assert.ok(!browser.isOk && browser.said.includes(forBrowser), browser.said);
    assert.ok(!rust.isOk && rust.said.includes(forRust) && !/Debian|apt/.test(rust.said), rust.said);
  }
});

test("Trunk gets NO_COLOR in the one form that it takes", async () => {
  for (const [given, passed] of [["1", "true"], ["", "unset"]]) {
    const { said } = await run("WASM_ENV=(A=1); for_wasm trunk", { trunk: 'echo "${NO_COLOR-unset}"' }, { variables: { NO_COLOR: given } });
    assert.equal(said, `${passed}\n`);
  }
});
