// The cellular network, its tasks, and experiments.

import assert from "node:assert/strict";
import { test } from "node:test";
import { join } from "node:path";
import { readFileSync } from "node:fs";
import { button, call, create, download, example, press, state, tab, type, until } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const narration = (page) => page.getByRole("region", { name: "Just happened" });
const order = (page) => page.locator(".slice > title").allTextContents().then((all) => all.map((text) => text.split(":")[0]).join(", "));

test("a click on a call shows who interferes with it", async () => {
  const page = await site.open();
  await example(page, "Seven cells");
  const { results } = await call(page, "runUntil", 600);
  assert.equal(await page.locator(".cells .call").count(), results.inProgress);
  assert.ok(await page.locator(".cells .mishap").count() > 0);
  await page.locator(".cells .call").last().click();
  await sees(page.locator(".inspector"), "Carrier to noise plus interference");
  await press(page, "Show the weakest call");
  await sees(page.locator(".inspector"), "under the threshold");
  const listed = await page.locator(".inspector tbody button").count();
  assert.ok(listed > 0);
  assert.equal(await page.locator(".cells .beam").count(), listed);
});

test("a cellular network is made from nothing, and bad settings are refused in place", async () => {
  const page = await site.open();
  await create(page, "Cellular network");
  await type(page, "Cells", "1000");
  await sees(page.getByRole("alert"), "It must be from 1 to 400.");
  await type(page, "Cells", "1");
  await type(page, "Channels", "five");
  await sees(page.getByRole("alert"), "A positive whole number is needed here");
  await type(page, "Channels", "5");
  await type(page, "Mean idle time", "5min");
  await page.getByLabel("Interference", { exact: true }).click();
  await sees(page.locator(".tally"), "0.1269");
  await tab(page, "Tasks");
  await page.getByLabel("Preset").selectOption({ label: "uncontrolled, 12 dummies" });
  await sees(page.locator(".tasks"), "A seeded model");
  assert.equal((await state(page)).results.tasks.length, 16);
});

test("slices are stepped one by one, and only the uncontrolled order changes with the seed", async () => {
  const page = await site.open();
  await example(page, "Unequal time slices");
  for (let slices = 1; slices <= 5; slices++) {
    await press(page, "Next slice");
    await until(page, (now) => now.results.slices === slices);
  }
  await sees(narration(page), "The clock gave New call a slice of 500 units.");
  assert.equal(await order(page), "New call, Reallocation check, Movement, Finish call, New call");
  await sees(page.locator(".tasks"), "a larger priority wins");
  await example(page, "Uncontrolled threads");
  await call(page, "runUntil", 4);
  await sees(page.locator(".tasks"), "4 rounds");
  const first = await order(page);
  await press(page, "Another seed");
  await until(page, (now) => now.time === 4);
  assert.notEqual(await order(page), first);
});

test("an update is lost without synchronisation, and waited for with it", async () => {
  const page = await site.open();
  await example(page, "A lost update");
  await press(page, "Next conflict");
  await sees(narration(page), "Lost update");
  await page.getByLabel("Synchronise on a conflict").click();
  await press(page, "Next conflict");
  await sees(narration(page), "waits for the lock");
  assert.equal((await call(page, "runToEnd")).results.lostUpdates, 0);
});

test("an experiment in workers gives the command line's CSV, and travels in a link", async () => {
  const page = await site.open();
  await example(page, "M/M/1");
  await press(page, "Settings");
  await type(page, "Customers", "2000");
  await tab(page, "Experiment");
  await page.getByLabel("Compare").selectOption({ label: "Servers" });
  await type(page, "Values", "1 0");
  await sees(page.getByRole("alert"), "At 0, there must be from 1");
  await type(page, "Values", "1, 2, 3");
  await type(page, "Warm-up", "100s");
  await press(page, "Run the experiment");
  await button(page, "CSV").waitFor();
  assert.equal(await page.locator(".experiment .interval").count(), 3);
  const file = join(process.env.CARGO_TARGET_DIR ?? "target", "tmp", "experiment.csv");
  cli("experiment", await call(page, "link"), "--workers", "1", "--csv", file);
  assert.equal(await download(page, "CSV"), readFileSync(file, "utf8"));
  await page.getByLabel("Measure").selectOption({ label: "Utilisation" });
  await sees(page.locator(".experiment table"), "Utilisation");
  await type(page, "Warm-up", "50s");
  await button(page, "Run the experiment").waitFor();
});

test("a long experiment shows its progress and can be cancelled", async () => {
  const page = await site.open();
  await example(page, "Is PQ-TDM steadier");
  await press(page, "Run the experiment");
  await page.getByText(/^[1-9]\d* of 300 runs/).waitFor();
  assert.equal((await call(page, "step")).events, 1);
  await press(page, "Cancel");
  await button(page, "Run the experiment").waitFor();
  await Promise.all(page.workers().map((worker) => worker.waitForEvent("close")));
});
