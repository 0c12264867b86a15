// The first download, the security policy, faults, refusals, and the promise to course pages.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { DIST, ROOT, button, call, clickNode, download, eventually, press, savedFile, type, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const modules = (await readdir(DIST)).filter((name) => name.endsWith(".wasm"));
const wasm = await readFile(join(DIST, modules[0]));

test("the page is one module, which a first visit downloads", async () => {
  const page = await site.open();
  const addresses = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  assert.deepEqual([modules.length, addresses.includes(site.address + modules[0])], [1, true]);
});

test("while it loads, the page says what it is and how far it has come", async () => {
  let release;
  const rest = new Promise((resolve) => (release = () => resolve(wasm.subarray(wasm.length >> 1))));
  site.network.files[`/${modules[0]}`] = [wasm.subarray(0, wasm.length >> 1), rest];
  const page = await site.open(undefined, { ready: ".loading" });
  await sees(page.getByRole("heading"), "Tickscope");
  await sees(page, "discrete-event simulator");
  await eventually(async () => Math.abs((await page.getByRole("progressbar").evaluate((bar) => bar.value)) - 0.5) < 0.01);
  release();
  await press(page, "Step");
  assert.equal(await page.locator(".loading").count(), 0);
});

test("a module that is missing, cut short or damaged gives a readable error, and another try", async () => {
  const faults = [["", "status 404"], [wasm.subarray(0, 1000), "broke off"], [Buffer.alloc(wasm.length), "damaged"]];
  for (const [body, cause] of faults) {
    site.network.files = { [`/${modules[0]}`]: body };
    const page = await site.open(undefined, { ready: ".loading" });
    await sees(page.getByRole("alert"), new RegExp(`could not be loaded.*${cause}`));
    site.network.files = {};
    await press(page, "Try again");
    await press(page, "Step");
  }
  assert.ok(site.errors.splice(0).every((error) => error.includes("404")));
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
  assert.match(await savedFile(page), /"Mine"/);
});

test("a program written against the first release still works", async () => {
  const page = await site.open();
  const seen = await page.evaluate(await readFile(join(ROOT, "tests", "frozen", "v1-program.js"), "utf8"));
  const paused = [1.5, 1, 2];
  assert.deepEqual(seen, [[0, 0, 3], [1, 1, 2], [4, 3, 0], [2.5, 2, 1], paused, [4, 3, 0], paused, paused, ["fingerprint", "results"], true]);
});
