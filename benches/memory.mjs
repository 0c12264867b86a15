// @ts-check
// The page's memory, minute by minute, while a busy network plays in real time and at full speed.
import { call, launch, press, state } from "../tests/browser/harness.mjs";
import { busyGrid, judged, printRow } from "./support.mjs";

const MINUTES = 10;
const site = await launch();

/** Lets `weigh` find the wasm's memory. */
function keepInstance() {
  WebAssembly.instantiate = new Proxy(WebAssembly.instantiate, {
    async apply(instantiate, _, [source, imports]) {
      const made = /** @type {any} */ (await instantiate(source, imports));
      /** @type {any} */ (window).memory ??= (made.instance ?? made).exports.memory;
      return made;
    },
  });
}

/** @param {string} pace */
async function start(pace) {
  const page = await site.open(undefined, { before: keepInstance });
  const devtools = await page.context().newCDPSession(page);
  await call(page, "load", busyGrid({ pace }));
  await press(page, "Play");
  return async function weigh() {
    await devtools.send("HeapProfiler.collectGarbage");
    const [{ usedSize }, { nodes }] = [await devtools.send("Runtime.getHeapUsage"), await devtools.send("Memory.getDOMCounters")];
    const wasm = await page.evaluate(() => /** @type {any} */ (window).memory.buffer.byteLength);
    return { megabytes: (wasm + usedSize) / 2 ** 20, nodes, events: (await state(page)).events };
  };
}

const scales = [await start("real-time"), await start("full-speed")];
const samples = [];
printRow(["Minute", ...["real time", "full speed"].flatMap((pace) => [`${pace}: MB`, "DOM nodes", "events"])]);
while (samples.length < MINUTES) {
  await new Promise((resolve) => setTimeout(resolve, 60_000));
  const sample = await Promise.all(scales.map((weigh) => weigh()));
  printRow([String(samples.push(sample)), ...sample.flatMap((it) => [it.megabytes.toFixed(1), String(it.nodes), it.events.toExponential(1)])]);
}
const [middle, last] = [samples[MINUTES / 2 - 1], samples[MINUTES - 1]];
const growths = last.map((it, index) => it.megabytes / middle[index].megabytes - 1);
printRow(["Growth over the second half (target 5%)", ...growths.map((it) => judged(`${(100 * it).toFixed(1)}%`, it <= 0.05))]);
await site.close();
