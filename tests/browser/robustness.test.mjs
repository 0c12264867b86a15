// The first download, the security policy, faults, refusals, and the promise to course pages.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST, ROOT, button, call, clickNode, download, eventually, press, type, until } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const second = (await readdir(DIST)).find((name) => name.startsWith("second-"));

/** The server keeps the second part back until the result is called. */
function holdBackSecondPart() {
  let release;
  site.network.files[`/${second}`] = new Promise((resolve) => (release = resolve));
  return () => release();
}

test("a first visit downloads at most 600 KB gzipped before it can step", async () => {
  const release = holdBackSecondPart();
  const page = await site.open();
  for (const name of ["Step", "Step", "Step", "Back"]) await press(page, name);
  await sees(page, "2 events dispatched");
  await page.evaluate(() => document.fonts.ready);
  const addresses = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  const names = new Set(["index.html", ...addresses.map((address) => address.slice(site.address.length))]);
  const sizes = await Promise.all([...names].map(async (name) => gzipSync(await readFile(join(DIST, name))).length));
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`${total} bytes in ${names.size} files`);
  assert.ok(total <= 600_000 && [...names].some((name) => name.startsWith("first-")));

  await press(page, "Learn");
  await press(page, "Step");
  await sees(page, "still loading");
  release();
  await sees(page, "3 events dispatched");
});

test("a link to a network steps before the rest has come", async () => {
  const release = holdBackSecondPart();
  const page = await site.open(cli("link", "scenarios/ring-dv.json", "--page", site.address).trim());
  await press(page, "Step");
  await sees(page, "1 event dispatched");
  release();
  await sees(page, "Run until converged");
});

test("the policy stops inline scripts and eval, in the single file too", async () => {
  for (const name of ["", "tickscope.html"]) {
    const page = await site.open(site.address + name);
    const stopped = await page.evaluate(() => new Promise((resolve) => {
      const blocked = [];
      addEventListener("securitypolicyviolation", (event) => blocked.push(event.blockedURI) === 2 && resolve(blocked.sort()));
      document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
      setTimeout(() => setTimeout("window.ran = true"));
    }));
    assert.deepEqual([stopped, await page.evaluate(() => window.ran)], [["eval", "inline"], undefined]);
    assert.ok(site.errors.splice(0).every((error) => error.includes("Content Security Policy")));
  }
});

test("after a panic the page says so, and offers the scenario as it was last edited", async () => {
  const page = await site.open();
  await clickNode(page, "A");
  await type(page, "Name", "Mine");
  // An exception that passes through the wasm leaves its state borrowed, so the next use panics.
  await page.evaluate(() => {
    const now = performance.now;
    performance.now = () => {
      performance.now = now;
      throw new Error("a fault");
    };
    return window.tickscope.step().catch(() => {});
  });
  await press(page, "Step");
  await sees(page.getByRole("alert"), "Tickscope has stopped");
  assert.equal(JSON.parse(await download(page, "Download the scenario")).network.nodes[0].name, "Mine");
  assert.ok(site.errors.some((error) => error.includes("panicked")));
  await press(page, "Reload with the first example");
  await sees(page.locator(".canvas"), "sends to D");
  site.errors.length = 0;
});

test("with the clipboard denied, the link and the snippet are there to copy by hand", async () => {
  const deny = () => (navigator.clipboard.writeText = () => Promise.reject(new DOMException("denied", "NotAllowedError")));
  const page = await site.open(undefined, { before: deny });
  await call(page, "step", 4);
  await press(page, "Share link");
  await sees(page, "did not let the page copy it. Copy it from here");
  await until(await site.open(await page.getByLabel("The link").inputValue()), (now) => now.events === 4);
  await press(page, "Copy the snippet");
  await sees(page, "Copy it from its box");
});

test("with storage forbidden altogether, work is still edited and saved to a file", async () => {
  const forbid = () => ["localStorage", "sessionStorage"].forEach((name) => {
    Object.defineProperty(window, name, { get: () => { throw new DOMException("denied", "SecurityError"); } });
  });
  const page = await site.open(undefined, { before: forbid });
  await clickNode(page, "A");
  await type(page, "Name", "Mine");
  await sees(page, "storage is full or blocked");
  await eventually(() => button(page, "Undo").isEnabled());
  assert.match(await download(page, "Save"), /"Mine"/);
});

test("a program written against the first release still works", async () => {
  const page = await site.open();
  const seen = await page.evaluate(await readFile(join(ROOT, "tests", "frozen", "v1-program.js"), "utf8"));
  const paused = [1.5, 1, 2];
  assert.deepEqual(seen, [[0, 0, 3], [1, 1, 2], [4, 3, 0], [2.5, 2, 1], paused, [4, 3, 0], paused, paused, ["fingerprint", "results"], true]);
});
