// The page offline, after an update, as one file, and in Firefox.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { copyFile, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { DIST, button, call, example, press, tab, type } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const { fingerprint } = JSON.parse(cli("run", "scenarios/first-steps.json", "--json"));

async function runsAndExperiments(page) {
  await example(page, "Two senders");
  assert.equal((await call(page, "runToEnd")).fingerprint, fingerprint);
  await example(page, "M/M/1");
  await press(page, "Settings");
  await type(page, "Customers", "500");
  await tab(page, "Experiment");
  await press(page, "Run the experiment");
  await button(page, "CSV").waitFor();
}

test("after one visit it works offline, and it takes a new version whole", async () => {
  const page = await site.open(undefined, { serviceWorkers: "allow" });
  const origins = new Set();
  page.context().on("request", (request) => origins.add(new URL(request.url()).origin));
  await page.evaluate(() => navigator.serviceWorker.ready);
  const stores = () => page.evaluate(() => caches.keys());
  const [old] = await stores();
  site.network.isDown = true;
  await page.reload();
  await runsAndExperiments(page);

  const [index, worker] = await Promise.all(["index.html", "offline.js"].map((name) => readFile(join(DIST, name), "utf8")));
  site.network.files = { "/index.html": index.replace("<title>", "<title>New "), "/offline.js": worker.replace('VERSION = "', 'VERSION = "new') };
  site.network.isDown = false;
  await page.reload();
  assert.match(await page.title(), /^New/);
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  for (let tries = 0; tries < 200 && (await stores()).includes(old); tries++) await page.waitForTimeout(100);
  assert.deepEqual((await stores()).map((name) => name.includes(" new")), [true]);
  site.network.isDown = true;
  await page.reload();
  await sees(page, "M/M/1");
  assert.match(await page.title(), /^New/);
  origins.delete("null");
  assert.deepEqual([...origins], [new URL(site.address).origin]);
});

test("the single file runs by itself, experiments too", async (context) => {
  const stick = await mkdtemp(join(tmpdir(), "tickscope-"));
  context.after(() => rm(stick, { recursive: true }));
  await copyFile(join(DIST, "tickscope.html"), join(stick, "tickscope.html"));
  site.network.isDown = true;
  const page = await site.open(pathToFileURL(join(stick, "tickscope.html")).href);
  await runsAndExperiments(page);
  assert.equal(await page.evaluate(async () => (await document.fonts.load("14px Inter")).length), 1);
});

test("Firefox builds a network, steps, rewinds, shares, teaches and experiments", async (context) => {
  const executablePath = process.env.FIREFOX ?? execSync("command -v firefox-esr || command -v firefox", { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport: { width: 1366, height: 768 } });
  context.after(() => browser.close());
  const page = await browser.newPage();
  page.on("pageerror", (error) => site.errors.push(error.message));
  const click = (label) => page.locator(`::-p-xpath(//button[starts-with(normalize-space(), "${label}")])`).click();
  const shows = (text) => page.waitForFunction((words) => document.body.innerText.includes(words), {}, text);
  await page.goto(site.address);
  await click("Step");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await click("Back");
  await shows("2 events");
  const link = await call(page, "link");
  assert.equal((await call(page, "runToEnd")).fingerprint, fingerprint);

  await click("New");
  await click("Network");
  const [a, b] = [[200, 300], [420, 300]];
  for (const [tool, points] of [["+ Node", [a, b]], ["+ Link", [a, b]], ["+ Traffic", [a, b]]]) {
    if (tool !== "+ Node") await click(tool);
    for (const point of points) await page.mouse.click(...point);
  }
  assert.ok((await call(page, "runToEnd")).results.received > 0);
  await click("More views");
  await click("Experiment");
  await click("Run the experiment");
  await shows("95% interval");

  await page.goto("about:blank");
  await page.goto(link);
  await shows("2 events");
  await click("Learn");
  await click("Begin with lesson 1");
  await click("Step");
  await shows("the first customer sat down");
});
