// @ts-check
// How often the page draws a whole picture while it plays, how soon Pause answers, and what a paused
// step costs. TOPOLOGY may name a file of a large network, which is then panned, zoomed and played.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT, button, call, launch, pace, press, savedFile, scenario, state, tab, viewNames } from "../tests/browser/harness.mjs";
import { busyGrid, isChosen, judged, median, printRow, workload } from "./support.mjs";

const MILLISECONDS = 2000;
const site = await launch();
const page = await site.open();

/** Gives the page every other frame, as a phone does when it saves power. */
function halveFrameRate() {
  const request = requestAnimationFrame;
  let isOffered = false;
  (function count() {
    isOffered = !isOffered;
    request(count);
  })();
  window.requestAnimationFrame = (callback) => request((now) => (isOffered ? callback(now) : requestAnimationFrame(callback)));
}

/**
 * Frames a second and pictures a second, until the time is up or the run is over. Only a whole
 * picture changes the clock or the count of events.
 * @param {import("./support.mjs").Page} page
 * @param {"nothing" | "pan" | "zoom"} gesture What to do to the picture in each frame.
 */
const rates = (page, gesture = "nothing") => page.evaluate(async ({ gesture, MILLISECONDS }) => {
  const [picture, toggle, clock] = [".canvas svg", ".toggle", ".clock"].map((it) => document.querySelector(it));
  const [began, label] = [await new Promise(requestAnimationFrame), toggle?.ariaLabel];
  const moment = () => `${clock?.querySelector("output")?.dataset.time} ${clock?.textContent}`;
  let [frames, pictures, now, shown] = [0, 0, began, moment()];
  for (; now - began < MILLISECONDS && toggle?.ariaLabel === label; frames++) {
    const pointer = { bubbles: true, pointerId: 1, buttons: 1, clientX: 300 + 150 * Math.sin(frames / 15), clientY: 300 };
    if (gesture === "pan") picture?.dispatchEvent(new PointerEvent("pointermove", pointer));
    if (gesture === "zoom") picture?.dispatchEvent(new WheelEvent("wheel", { ...pointer, deltaY: frames % 60 < 30 ? -30 : 30 }));
    now = await new Promise(requestAnimationFrame);
    pictures += Number(shown !== (shown = moment()));
  }
  return { frames: (1000 * frames) / (now - began), pictures: (1000 * pictures) / (now - began) };
}, { gesture, MILLISECONDS });

const idle = (await rates(page)).frames;
/** @type {(rate: number, target: number) => string} */
const against = (rate, target) => judged(`${rate.toFixed(1)} (${target})`, rate >= target);

/** @param {import("./support.mjs").Page} page */
async function whilePlaying(page) {
  await press(page, "Play");
  const { pictures } = await rates(page);
  if (await button(page, "Pause").isVisible()) await page.keyboard.press("Space");
  return pictures;
}

async function grid() {
  printRow(["Pictures a second: 100 nodes, 10,000 pending"]);
  await call(page, "load", busyGrid({ pace: "real-time" }));
  assert.ok((await call(page, "runUntil", 3)).pending >= 10_000);
  for (const view of (await viewNames(page)).slice(2)) {
    await tab(page, view);
    printRow([view, (await whilePlaying(page)).toFixed(1)]);
  }
}

/** In real time, since at a few events a second there is nothing to draw more often. */
async function examples() {
  printRow(["Pictures a second (target)", "at full power", "at 30 Hz", "throttled fourfold"]);
  const halved = await site.open(site.address, { before: halveFrameRate });
  const devtools = await page.context().newCDPSession(page);
  const names = readdirSync(join(ROOT, "scenarios")).map((file) => file.replace(/\.\w+$/, ""));
  for (const name of names.filter((name) => name.includes(process.env.EXAMPLE ?? ""))) {
    const example = await scenario(name);
    /** @type {(page: import("./support.mjs").Page) => Promise<number>} */
    const play = async (page) => {
      await call(page, "load", example);
      await pace(page, "Real time");
      return whilePlaying(page);
    };
    const [full, slowDisplay] = [await play(page), await play(halved)];
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
    const throttled = await play(page);
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    printRow([name, against(full, 20), against(slowDisplay, 8), against(throttled, 8)]);
  }
  await halved.close();
}

/** From a real press of the space bar to the frame that shows the run standing still. */
async function pause() {
  for (const [name, text] of [["100 nodes", busyGrid({})], ["a script", workload("grid-udp.tcl").replace("60.0", "6000")]]) {
    await call(page, "load", text);
    await pace(page, "Full speed");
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
    printRow([`Frames to pause ${name}: median, worst`, median(frames).toFixed(1), judged(`${worst.toFixed(1)} (3)`, worst <= 3)]);
  }
}

/** Through the JavaScript API, with the picture that follows. */
async function step() {
  await call(page, "load", workload("grid-udp.tcl"));
  await call(page, "step", 1_000_000);
  const times = await page.evaluate(async () => {
    const times = [];
    while (times.length < 41) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      const began = performance.now();
      await /** @type {any} */ (window).tickscope.step();
      times.push(performance.now() - began);
    }
    return times;
  });
  printRow(["A paused step on grid-udp.tcl, in ms", judged(`${median(times).toFixed(1)} (20)`, median(times) <= 20)]);
}

async function topology() {
  if (!process.env.TOPOLOGY) return;
  const { nodes } = await call(page, "load", readFileSync(process.env.TOPOLOGY, "utf8"));
  await page.mouse.move(30, 180);
  await page.mouse.down();
  printRow([`${nodes} nodes: frames a second, panning`, (await rates(page, "pan")).frames.toFixed(1)]);
  await page.mouse.up();
  await press(page, "Fit");
  printRow([`${nodes} nodes: frames a second, zooming`, (await rates(page, "zoom")).frames.toFixed(1)]);
  const saved = JSON.parse(await savedFile(page));
  const name = (/** @type {number} */ at) => saved.network.nodes[at % nodes].id;
  const flows = [...Array(10).keys()].map((at) => ({ id: at + 1, from: name(71 * at), to: name(131 * at + 300), interval: "10ms" }));
  Object.assign(saved.network, { flows, timeline: flows.map(({ id }) => ({ at: 0, do: { start: id } })) });
  await call(page, "load", JSON.stringify({ ...saved, playback: { pace: "real-time", speed: 0.1 } }));
  printRow([`${nodes} nodes: pictures a second, ten flows`, (await whilePlaying(page)).toFixed(1)]);
  assert.ok((await state(page)).events > 1000);
}

try {
  printRow([`An idle page gets ${idle.toFixed(0)} frames a second`]);
  for (const part of [examples, grid, pause, step, topology].filter(({ name }) => isChosen(name))) await part();
} finally {
  await site.close();
}
