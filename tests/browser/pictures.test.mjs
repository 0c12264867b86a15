// Every frame shows one moment of the run in all its panels.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, press, scenario } from "./harness.mjs";
import { suite } from "./suite.mjs";

const site = await suite();

/** What the page holds in each frame, and after each change to it, until so many moments have been shown. */
const watch = (page, moments) => page.evaluate((moments) => new Promise((resolve) => {
  const [seen, clocks] = [[], new Set()];
  const look = () => {
    const clock = document.querySelector('[aria-label="Simulated time"]');
    const rows = [...document.querySelectorAll('[aria-label="Pending events"] [data-time]')];
    const number = (element) => element && Number(element.dataset.event);
    clocks.add(clock.dataset.time);
    seen.push({
      time: Number(clock.dataset.time),
      text: clock.textContent,
      events: Number(clock.nextElementSibling.textContent.replace(/\D/g, "")),
      rows: rows.map((row) => [number(row), Number(row.dataset.time)]),
      fired: number(document.querySelector(".narration h2 .tag")),
      chips: [...document.querySelectorAll(".structure .chip")].map(number).sort(),
    });
  };
  const observer = new MutationObserver(look);
  observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  (function eachFrame() {
    look();
    if (clocks.size < moments && document.querySelector(".toggle").ariaLabel !== "Replay") return requestAnimationFrame(eachFrame);
    observer.disconnect();
    resolve(seen);
  })();
}), moments);

/** Goes to each moment that was seen, and holds the frame against the page at rest there. */
async function assertTrue(page, frames) {
  for (const { time, text, rows } of frames) {
    assert.ok(Math.abs(parseFloat(text) - time) <= 0.00005 && text.endsWith(" s"), `${text} at ${time}`);
    assert.ok(rows.length > 0 && rows.every(([, due], index) => due >= (rows[index - 1]?.[1] ?? time)), `${JSON.stringify(rows)} at ${time}`);
  }
  const distinct = new Map(frames.map((frame) => [JSON.stringify(frame), frame]));
  assert.ok(distinct.size >= 20, `only ${distinct.size} pictures`);
  for (const frame of distinct.values()) {
    await call(page, "runUntil", frame.time);
    const { events } = await page.evaluate(() => window.tickscope.state());
    // Of several events at one time, the frame may have been drawn after any.
    if (events > frame.events) continue;
    // At rest the clock has only the digits that it needs.
    assert.deepEqual(frame, { ...(await watch(page, 1))[0], text: frame.text });
  }
}

for (const [name, slowdown] of [["at full power", 1], ["on a slow computer", 6]]) {
  test(`in real time, every frame of ring-dv is a state of the run, ${name}`, async () => {
    const page = await site.open();
    await call(page, "load", JSON.stringify({ ...JSON.parse(await scenario("ring-dv")), eventSet: { policy: "fixed" }, playback: { pace: "real-time", speed: 0.25 } }));
    await call(page, "runUntil", 0.4);
    await page.getByRole("tab", { name: "Calendar" }).click();
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: slowdown });
    await press(page, "Play");
    const frames = await watch(page, 120 / slowdown + 10);
    await devtools.send("Emulation.setCPUThrottlingRate", { rate: 1 });
    await assertTrue(page, frames);
  });
}
