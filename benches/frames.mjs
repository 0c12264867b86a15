// @ts-check
// The page's frame rate while it plays, as a share of an idle page's, and how soon Pause answers.
// TOPOLOGY may name a file of a large network, which is then panned, zoomed and played too.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, button, call, launch, press, scenario, state } from "../tests/browser/harness.mjs";
import { busyGrid, isChosen, judged, median, printRow, workload } from "./support.mjs";

const MILLISECONDS = 2500;
const site = await launch();
const page = await site.open();
const devtools = await page.context().newCDPSession(page);

/**
 * Frames a second, until the time is up or the run is over.
 * @param {"nothing" | "pan" | "zoom"} gesture What to do to the picture in each frame.
 * @returns {Promise<number>}
 */
const frameRate = (gesture = "nothing") => page.evaluate(async ({ gesture, MILLISECONDS }) => {
  const [picture, toggle] = [".canvas > svg", ".toggle"].map((it) => document.querySelector(it));
  const [began, label] = [await new Promise(requestAnimationFrame), toggle?.ariaLabel];
  let [frames, now] = [0, began];
  for (; now - began < MILLISECONDS && (frames < 20 || toggle?.ariaLabel === label); frames++) {
    const pointer = { bubbles: true, pointerId: 1, buttons: 1, clientX: 300 + 150 * Math.sin(frames / 15), clientY: 300 };
    if (gesture === "pan") picture?.dispatchEvent(new PointerEvent("pointermove", pointer));
    if (gesture === "zoom") picture?.dispatchEvent(new WheelEvent("wheel", { ...pointer, deltaY: frames % 60 < 30 ? -30 : 30 }));
    now = await new Promise(requestAnimationFrame);
  }
  return (1000 * frames) / (now - began);
}, { gesture, MILLISECONDS });

const idle = await frameRate();
/** @type {(name: string, rate: number) => void} */
const report = (name, rate) => printRow([name, judged(`${((100 * rate) / idle).toFixed(0)}%`, rate >= 0.9 * idle)]);

async function whilePlaying() {
  await press(page, "Play");
  const rate = await frameRate();
  if (await button(page, "Pause").isVisible()) await page.keyboard.press("Space");
  return rate;
}

async function grid() {
  for (const [pace, playback] of Object.entries({ "2 a second": {}, "100 a second": { eventsPerSecond: 100 }, "real time": { pace: "real-time" } })) {
    await call(page, "load", busyGrid(playback));
    assert.ok((await call(page, "runUntil", 3)).pending >= 10_000);
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      report(`100 nodes, ${pace}: ${await tab.innerText()}`, await whilePlaying());
    }
  }
}

/** Throttling magnifies the machine's own noise, so each figure is the median of three passes. */
async function examples() {
  const names = readdirSync(join(ROOT, "scenarios")).map((file) => file.replace(".json", ""));
  /** @type {number[][]} */
  const rates = names.map(() => []);
  while (rates[0].length < 3) {
    for (const [index, name] of names.entries()) {
      await call(page, "load", await scenario(name));
      await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
      rates[index].push(await whilePlaying());
      await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    }
  }
  names.forEach((name, index) => report(`Throttled fourfold: ${name}`, median(rates[index])));
}

/** From a real press of the space bar to the frame that shows the run standing still. */
async function pause() {
  for (const [name, text] of [["100 nodes", busyGrid({})], ["a script", workload("grid-udp.tcl").replace("60.0", "6000")]]) {
    await call(page, "load", text);
    await press(page, "Full speed");
    const frames = [];
    while (frames.length < 21) {
      await press(page, "Play");
      const waited = page.locator(".toggle").evaluate(async (toggle) => {
        /** @type {Event} */
        const key = await new Promise((resolve) => addEventListener("keydown", resolve, { once: true }));
        do await new Promise(requestAnimationFrame);
        while (toggle.ariaLabel !== "Play");
        return performance.now() - key.timeStamp;
      });
      await page.waitForTimeout(300);
      await page.keyboard.press("Space");
      frames.push(((await waited) * idle) / 1000);
    }
    const worst = Math.max(...frames);
    printRow([`Frames to pause ${name}: median, worst`, median(frames).toFixed(1), judged(worst.toFixed(1), worst <= 3)]);
  }
}

async function topology() {
  if (!process.env.TOPOLOGY) return;
  const { nodes } = await call(page, "load", readFileSync(process.env.TOPOLOGY, "utf8"));
  await page.mouse.move(30, 180);
  await page.mouse.down();
  report(`${nodes} nodes: panning`, await frameRate("pan"));
  await page.mouse.up();
  await press(page, "Fit");
  report(`${nodes} nodes: zooming`, await frameRate("zoom"));
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Save")]);
  const saved = JSON.parse(readFileSync(await file.path(), "utf8"));
  const name = (/** @type {number} */ at) => saved.network.nodes[at % nodes].id;
  const flows = [...Array(10).keys()].map((at) => ({ id: at + 1, from: name(71 * at), to: name(131 * at + 300), interval: "10ms" }));
  Object.assign(saved.network, { flows, timeline: flows.map(({ id }) => ({ at: 0, do: { start: id } })) });
  await call(page, "load", JSON.stringify({ ...saved, playback: { pace: "real-time", speed: 0.1 } }));
  report(`${nodes} nodes: playing ten flows`, await whilePlaying());
  assert.ok((await state(page)).events > 1000);
}

try {
  printRow([`Of an idle page's ${idle.toFixed(0)} frames a second`, "(target 90%)"]);
  for (const part of [grid, examples, pause, topology].filter(({ name }) => isChosen(name))) await part();
} finally {
  await site.close();
}
