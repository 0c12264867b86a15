// @ts-check
// What the benchmarks in the browser share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../tests/browser/harness.mjs";

/** @typedef {import("playwright-core").Page} Page */

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @param {string} name */
export const workload = (name) => readFileSync(join(ROOT, "benches", "peers", name), "utf8");

/** @param {string} name */
export const isChosen = (name) => name.includes(process.argv[2] ?? "");

/**
 * A figure beside its target. One that falls short fails the benchmark.
 * @param {string} figure
 * @param {boolean} isMet
 */
export function judged(figure, isMet) {
  if (!isMet) process.exitCode = 1;
  return isMet ? figure : `${figure} MISSED`;
}

/** @param {string[]} cells */
export const printRow = ([name, ...cells]) => console.log(name.padEnd(44) + cells.map((cell) => ` ${cell}`.padStart(26)).join(""));

/**
 * A grid of 100 nodes and 50 flows. From its second second on, over 10,000 events are pending.
 * @param {object} playback
 */
export function busyGrid(playback) {
  const numbers = [...Array(100).keys()];
  const nodes = numbers.map((at) => ({ id: `n${at}`, x: 150 * (at % 10), y: 110 * Math.floor(at / 10) }));
  const links = numbers.flatMap((at) => [at % 10 < 9 ? at + 1 : 100, at + 10].filter((to) => to < 100).map((to) => ({ from: `n${at}`, to: `n${to}`, bandwidth: "10Mb", delay: "160ms" })));
  const flows = numbers.slice(0, 50).map((at) => ({ id: at + 1, from: `n${(7 * at) % 100}`, to: `n${(13 * at + 55) % 100}`, interval: "4ms" }));
  const timeline = flows.map(({ id }) => ({ at: `${id * 137}us`, do: { start: id } }));
  return JSON.stringify({ tickscope: 1, playback, network: { duration: "10000h", nodes, links, flows, timeline } });
}
