import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32 } from "node:zlib";
import { button, call, clickNode, download, eventually, example, pace, press, state, tab, type, until, useSet } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const views = (page) => Promise.all([".canvas svg", ".narration", ".rows", ".bottom .body"].map((view) => page.locator(view).textContent()));

test("the paper's Figure 1 is drawn, and the three sets light up together with the table", async () => {
  const page = await site.open();
  await example(page, "A calendar of 8 buckets");
  const buckets = await page.locator(".bucket").evaluateAll((all) => all.map((bucket) => {
    const { left, right } = bucket.getBoundingClientRect();
    const chips = [...document.querySelectorAll(".chip")].map((chip) => [chip.getBoundingClientRect(), +chip.textContent]);
    return chips.filter(([box]) => left < box.left && box.right < right).sort(([a], [b]) => a.top - b.top).map(([, time]) => time);
  }));
  assert.deepEqual(buckets, [[8.18, 16.66], [9.37, 9.98], [], [3.52], [4.24, 12.4], [13.16], [6.71], [7.14]]);
  for (const [set, first] of [["Heap", "4.24"], ["List", "6.71"], ["Calendar", "7.14"]]) {
    await press(page, "Step");
    await useSet(page, set);
    await page.locator("button.row.next").hover();
    await sees(page.locator(".chip.lit"), first);
  }
});

test("cancelled and stale events are marked, and the trace downloads as ns-2 writes it", async () => {
  const page = await site.open();
  await example(page, "Cancelled and stale");
  await call(page, "runUntil", 0.025);
  assert.equal(await page.locator(".badge.stale").count(), 3);
  await call(page, "step", 2);
  await sees(page.locator(".rows"), "discarded");
  await call(page, "runUntil", 0.045);
  await sees(page.locator(".rows"), "cancelled");

  await example(page, "Two flows");
  await call(page, "step", 1);
  await tab(page, "Trace");
  const cells = (row) => page.locator(".trace-table tr").nth(row).locator("th, td").allTextContents();
  assert.deepEqual((await cells(0)).slice(0, 5), ["What", "Time (s)", "Link", "Type", "Bytes"]);
  assert.match((await cells(1)).join("|"), /^\+ queued\|0\.2\|\D\S* → \D\S*\|cbr\|500\|-------\|1\|\D\S*, port 0\|\D\S*, port 0\|0\|0$/);
  assert.equal(crc32(await download(page, "Download the whole run")), 0x5da75187);
  assert.equal((await download(page, "Download so far")).split("\n").length, 3);
});

test("100,000 pending events scroll and filter with only the visible rows in the page", async () => {
  const page = await site.open();
  await example(page, "100,000 pending");
  await page.locator(".rows").evaluate((rows) => rows.scrollTo(0, rows.scrollHeight));
  await eventually(() => page.evaluate(() => +document.querySelector("button.row:last-child").children[1].textContent > 9));
  assert.ok((await page.locator("button.row").count()) < 40);
  await page.getByLabel("Filter events").fill("event 54321");
  await sees(page.locator(".rows"), "Random event 54321");
  assert.equal(await page.locator("button.row").count(), 1);
});

test("Pause works at full speed when an event reschedules itself for now", async () => {
  const page = await site.open();
  await call(page, "load", '{"tickscope": 1, "list": {"events": [{"at": 0, "every": 0}]}}');
  await pace(page, "Full speed");
  await press(page, "Play");
  await until(page, (now) => now.events > 100_000);
  await press(page, "Pause");
  const { events } = await state(page);
  await button(page, "Play").waitFor();
  assert.equal((await state(page)).events, events);
});

test("Back, the scrubber and a typed moment bring back every view", async () => {
  const page = await site.open();
  await call(page, "step", 131);
  const then = [await state(page), await views(page)];
  await press(page, "Step");
  await press(page, "Back");
  assert.deepEqual([await state(page), await views(page)], then);

  const box = await page.getByLabel("Moment of the run").boundingBox();
  await page.mouse.move(box.x + 20, box.y + 8);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y + 8, { steps: 5 });
  await page.mouse.up();
  assert.ok(Math.abs((await state(page)).time - 0.5) < 0.01);
  await press(page, "Go to");
  await type(page, "A time (s)", "50ms");
  assert.equal((await state(page)).time, 0.05);
  await press(page, "Go to");
  await type(page, "Events dispatched", "131");
  assert.deepEqual([await state(page), await views(page)], then);
});

test("a moment is found by a drop, a node, an event, a cause, a packet and the sequence chart", async () => {
  const page = await site.open();
  const narration = page.locator(".narration");
  await clickNode(page, "D");
  await press(page, "Run to its next event");
  await sees(narration, "Packet 0 reached D");
  await press(page, "Go to");
  await press(page, "A packet is dropped");
  await sees(narration, "is full, so it is dropped");

  const row = page.locator("button.row", { hasText: "arrives at D" }).first();
  const packet = (await row.innerText()).match(/Packet \d+/)[0];
  await row.click();
  await press(page, "Run until it");
  await sees(narration, `${packet} reached D`);
  await page.locator(".chain button").first().click();
  await sees(narration, `${packet.toLowerCase()} sets off for D`);
  await page.locator(`g.packet[data-packet="${packet.slice(7)}"]`).click();
  await page.getByRole("button", { name: "Delivered after" }).click();
  await sees(narration, `${packet} reached D`);

  await tab(page, "Sequence chart");
  await press(page, "Order");
  const dot = page.locator(".dot").nth(40);
  const id = (await dot.textContent()).match(/#\d+/)[0];
  await dot.click();
  await sees(narration.locator("h2"), id);
});

test("slow motion lights the pseudocode, and own events come and go by hand", async () => {
  const page = await site.open();
  await example(page, "A calendar of 8 buckets");
  await press(page, "Slow motion");
  await press(page, "Step");
  await sees(page.locator(".slow"), "belongs to a later year");
  await sees(page.locator(".pseudocode [aria-current]"), "dequeue");
  assert.deepEqual(await page.locator(".looked-at b, .chip.lit, .comparison code").allInnerTexts(), ["8.18 ≥ 1", "0", "8.18"]);
  for (let moves = 0; moves < 4; moves++) await press(page, "Step");
  await sees(page.locator(".pseudocode [aria-current]"), "execute");

  await press(page, "+ Event");
  await type(page, "Time", "1");
  await sees(page, "That time is in the past");
  await type(page, "Time", "4.24");
  await page.locator("button.row", { hasText: "My event" }).click();
  await type(page, "Priority", "-1");
  await sees(page.locator("button.row.next"), "My event");
  await press(page, "Cancel this event");
  await sees(page.locator("button.row.next"), "Event f");
});

test("too much work per event builds lag, and a hard limit stops the run", async () => {
  const page = await site.open();
  await example(page, "UDP echo");
  await page.getByLabel("Work per event").press("End");
  await press(page, "Play");
  await sees(page.locator(".pacing"), /Lag: 1[\d.]* s/);
  await page.getByRole("img", { name: "Plot: Lag" }).waitFor();
  await page.getByLabel("When late").selectOption("hard limit: stop");
  await sees(page.getByRole("alert"), /Hard limit: event #\d+ \(“.+”\), due at [\d.]+ s, was [\d.]+ ms late, and the tolerance is 100.0 ms/);
  await button(page, "Play").waitFor();
});

test("a hidden tab is a pause", async () => {
  const page = await site.open();
  await call(page, "load", '{"tickscope": 1, "playback": {"pace": "real-time"}, "list": {"events": [{"at": 999}]}}');
  await press(page, "Play");
  await until(page, (now) => now.time > 0.1);
  const [before, hidden, after] = await page.evaluate(async () => {
    const show = (isVisible) => {
      Object.defineProperty(document, "hidden", { value: !isVisible, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
      return window.tickscope.state().time;
    };
    const before = show(false);
    await new Promise((resolve) => setTimeout(resolve, 1500));
    const hidden = show(true);
    await new Promise(requestAnimationFrame);
    return [before, hidden, window.tickscope.state().time];
  });
  assert.ok(hidden === before && after - before < 0.001, `${before} ${hidden} ${after}`);
  await until(page, (now) => now.time > before + 0.1);
});

test("the lab races in a worker, cancels, downloads and shares", async () => {
  const page = await site.open();
  await press(page, "Scheduler lab");
  await press(page, "Race");
  await page.getByRole("cell", { name: "30", exact: true }).waitFor();
  await press(page, "Cancel");
  await page.getByLabel("Up to").selectOption("10,000 pending");
  await page.getByLabel("Increments").selectOption("uniform: 2u");
  await press(page, "Race");
  await button(page, "CSV").waitFor({ timeout: 120_000 });
  const csv = await download(page, "CSV");
  // With uniform increments, a third of the list lies behind a new event; half the operations insert.
  const list = +csv.match(/"Comparisons per operation","Sorted list",1000,(.+)/)[1];
  assert.ok(Math.abs(list - 1000 / 6) < 3, String(list));
  assert.match(csv, /"Sorted list",,cut off/);
  assert.match(await download(page, "SVG"), /^<svg.*Binary heap.*cut off/s);

  await page.getByLabel("Width").press("Home");
  await sees(page, "Too narrow");
  await page.getByLabel("Width").press("End");
  await sees(page, "Too wide");
  await press(page, "Share link");
  const other = await site.open(await page.getByLabel("The link").inputValue());
  await sees(other, "Too wide");
  assert.equal(await other.getByLabel("Increments").inputValue(), "uniform: 2u");
});
