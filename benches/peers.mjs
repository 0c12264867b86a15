// @ts-check
// Tickscope, natively and as wasm in Chromium, beside ns-2, ns-3, SimPy and Ciw. In each round every contender
// runs once, and their results must agree. Each figure is the median of the rounds' ratios.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT, launch, pace, press, scenario, state } from "../tests/browser/harness.mjs";
import { isChosen, judged, median, printRow, workload } from "./support.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const HOLDS = 4_000_000;
const [TICKSCOPE, NS3, PYTHON] = ["release/tickscope", "ns3-hold", "python/bin/python"].map((name) => join(ROOT, "target", name));
const folder = mkdtempSync(join(tmpdir(), "tickscope-"));
const site = await launch();
const [page, bench] = [await site.open(), await site.open()];

/**
 * @param {string} program
 * @param {(string | number)[]} words
 */
function timed(program, ...words) {
  const began = performance.now();
  const printed = execFileSync(program, words.map(String), { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
  return { seconds: (performance.now() - began) / 1000, printed };
}

/** Has the lab start a worker, and keeps that for `ask`. So the wasm is the very one that is shipped. */
async function borrowWorker() {
  await bench.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.terminate = () => {};
    Worker.prototype.postMessage = function (/** @type {unknown} */ message) {
      if (typeof message === "string") Object.assign(window, { worker: this, post: post.bind(this) });
      else post.call(this, message);
    };
  });
  await press(bench, "Scheduler lab");
  await press(bench, "Race");
  while (!(await bench.evaluate(() => "worker" in window)));
  await press(bench, "Cancel");
}

/** @param {object} request See `Request` in src/player/request.rs. */
async function ask(request) {
  const answer = await bench.evaluate((text) => new Promise((resolve) => {
    const { worker, post } = /** @type {any} */ (window);
    worker.onmessage = (/** @type {MessageEvent} */ event) => resolve(event.data);
    post(text);
  }), JSON.stringify(request));
  return JSON.parse(answer).Ok ?? assert.fail(answer);
}

/**
 * The two ways in which a user runs something, each in seconds from its text to the end of its run:
 * Play at full speed, and `runToEnd`. Both draw pictures and keep checkpoints.
 * @param {string} text
 * @param {string} fingerprint What both must end with.
 */
async function inPage(text, fingerprint) {
  const { runToEnd, ended } = await page.evaluate(async (text) => {
    const [{ tickscope }, began] = [/** @type {any} */ (window), performance.now()];
    await tickscope.load(text);
    const ended = (await tickscope.runToEnd()).fingerprint;
    return { runToEnd: (performance.now() - began) / 1000, ended };
  }, text);
  const loading = await page.evaluate(async (text) => {
    const began = performance.now();
    await /** @type {any} */ (window).tickscope.load(text);
    return (performance.now() - began) / 1000;
  }, text);
  await pace(page, "Full speed");
  /** @type {number} */
  const playing = await page.locator(".toggle").evaluate((toggle) => new Promise((resolve) => {
    const began = performance.now();
    const look = () => toggle.ariaLabel === "Replay" && resolve((performance.now() - began) / 1000);
    new MutationObserver(look).observe(toggle, { attributeFilter: ["aria-label"] });
    /** @type {HTMLElement} */ (toggle).click();
  }));
  assert.deepEqual([ended, (await state(page)).fingerprint], [fingerprint, fingerprint]);
  return { play: loading + playing, runToEnd };
}

/** @typedef {{peer: number, native: number, worker?: number, play?: number, runToEnd?: number}} Round */

/**
 * @param {number} pending
 * @returns {Promise<Round>}
 */
async function hold(pending) {
  const peers = ["PriorityQueue", "Heap", "Map"].map((scheduler) => {
    const [, nanoseconds, time] = timed(NS3, scheduler, pending, HOLDS).printed.match(/ns_per_hold=(\S+) time=(\S+)/) ?? [];
    return { nanoseconds: Number(nanoseconds), time: Number(time) };
  });
  const native = JSON.parse(timed(TICKSCOPE, "bench", "hold", "--pending", pending, "--holds", HOLDS, "--json").printed);
  const wasm = await ask({ Hold: { pending, holds: HOLDS } });
  // ns-3 draws other increments of the same mean, so its clock ends near ours, not at it.
  assert.equal(wasm.time, native.time);
  peers.forEach(({ time }) => assert.ok(Math.abs(time / native.time - 1) < 0.01, `${time} against ${native.time}`));
  return { peer: Math.min(...peers.map((it) => it.nanoseconds)), native: native.nanoseconds, worker: wasm.nanoseconds };
}

/**
 * @param {string} name
 * @returns {Promise<Round>}
 */
async function script(name) {
  const text = workload(name);
  writeFileSync(join(folder, name), text);
  const [peer, native] = [timed("ns", name), timed(TICKSCOPE, "run", name, "--json")];
  const wasm = await ask({ Run: text });
  const [printed, summary] = native.printed.split(/(?=^\{)/m);
  assert.deepEqual([printed, wasm.printed], [peer.printed, peer.printed]);
  assert.equal(wasm.summary.fingerprint, JSON.parse(summary).fingerprint);
  return { peer: peer.seconds, native: native.seconds, worker: wasm.seconds, ...(await inPage(text, wasm.summary.fingerprint)) };
}

/**
 * @param {string} name
 * @returns {Promise<Round>}
 */
async function traced(name) {
  const tracing = (/** @type {string} */ file) => {
    const text = workload(name).replace(/Simulator\]\n/, `$&set trace [open ${file} w]\n$ns trace-all $trace\n`);
    writeFileSync(join(folder, name), text.replace("exit 0", "close $::trace; exit 0"));
    return name;
  };
  const [peer, native] = [timed("ns", tracing("peer.tr")), timed(TICKSCOPE, "run", tracing("native.tr"))];
  timed("cmp", "peer.tr", "native.tr");
  ["peer.tr", "native.tr"].forEach((file) => rmSync(join(folder, file)));
  return { peer: peer.seconds, native: native.seconds };
}

/** @returns {Promise<Round>} */
async function program() {
  const [peers, text] = [join(ROOT, "benches", "peers"), workload("mm1.rhai")];
  const [peer, native] = [timed(PYTHON, join(peers, "mm1.py")), timed(TICKSCOPE, "run", join(peers, "mm1.rhai"), "--json")];
  const wasm = await ask({ Run: text });
  // The two draw other random numbers, so each is held against the formula's mean wait.
  for (const [customers, wait] of [peer, native].map(({ printed }) => printed.split(/\s/).map(Number))) {
    assert.ok(customers === 500_000 && Math.abs(wait / 3.2 - 1) < 0.05, `${customers} waited ${wait}`);
  }
  assert.equal(wasm.summary.fingerprint, JSON.parse(native.printed.split("\n")[1]).fingerprint);
  return { peer: peer.seconds, native: native.seconds, worker: wasm.seconds, ...(await inPage(text, wasm.summary.fingerprint)) };
}

/**
 * Events that add to a queue of 100,000, against the same at 100 as the peer. Each takes its value off again.
 * @returns {Promise<Round>}
 */
async function longQueue() {
  const text = (/** @type {number} */ length) => `let line = []; line.pad(${length}, 0.0); after(1, add);
    fn add() { line.push(now()); line.pop(); if now() < 1000000 { after(1, add); } }`;
  const [short, long] = [100, 100_000].map((length) => {
    writeFileSync(join(folder, "queue.rhai"), text(length));
    return timed(TICKSCOPE, "run", "queue.rhai").seconds;
  });
  return { peer: short, native: long };
}

/**
 * Bolch's open network for 20,000 s, which is 880,000 events.
 * @param {string} peerFile
 * @returns {Promise<Round>}
 */
async function queues(peerFile) {
  const text = (await scenario("open-network")).replace('"duration": 2000', "$&0");
  writeFileSync(join(folder, "queues.json"), text);
  const peer = timed(PYTHON, join(ROOT, "benches", "peers", peerFile), 20_000);
  const [native, wasm] = [timed(TICKSCOPE, "run", "queues.json", "--json"), await ask({ Run: text })];
  const { results, fingerprint } = JSON.parse(native.printed);
  for (const stay of [Number(peer.printed), results.meanTime]) assert.ok(Math.abs(stay / 1.5446 - 1) < 0.08, `${stay} s inside`);
  assert.equal(wasm.summary.fingerprint, fingerprint);
  return { peer: peer.seconds, native: native.seconds, worker: wasm.seconds, ...(await inPage(text, fingerprint)) };
}

/**
 * An event in a chain of 200 stations, against one in a chain of 20 as the peer. Each is busy 70% of the time.
 * @returns {Promise<Round>}
 */
async function manyStations() {
  const [few, many] = [20, 200].map((count) => {
    const stations = [...Array(count).keys()].map((at) => ({ id: `S${at}`, service: "exponential(0.7)", to: at + 1 < count ? `S${at + 1}` : null }));
    const sources = [{ id: "Door", gaps: "exponential(1)", to: "S0" }];
    writeFileSync(join(folder, "chain.json"), JSON.stringify({ tickscope: 1, queues: { duration: 1e7 / count, sources, stations } }));
    const { seconds, printed } = timed(TICKSCOPE, "run", "chain.json", "--json");
    return (1e9 * seconds) / JSON.parse(printed).events;
  });
  return { peer: few, native: many };
}

/** @type {[name: string, unit: string, round: () => Promise<Round>, native: number, worker?: number, page?: number][]} */
const WORK = [
  ["Hold model, 100 pending, against ns-3", "ns", () => hold(100), 3, 2],
  ["Hold model, 10,000 pending", "ns", () => hold(10_000), 3, 2],
  ["Hold model, 1,000,000 pending", "ns", () => hold(1_000_000), 2, 1.3],
  ["grid-udp.tcl, against ns-2", "s", () => script("grid-udp.tcl"), 3, 2, 2],
  ["dumbbell-tcp.tcl", "s", () => script("dumbbell-tcp.tcl"), 3, 2, 2],
  ["ring-dv.tcl", "s", () => script("ring-dv.tcl"), 100, 50, 2],
  ["dumbbell-red.tcl", "s", () => script("dumbbell-red.tcl"), 2],
  ["ethernet.tcl", "s", () => script("ethernet.tcl"), 2],
  ["grid-udp with trace-all", "s", () => traced("grid-udp.tcl"), 5],
  ["dumbbell-tcp with trace-all", "s", () => traced("dumbbell-tcp.tcl"), 5],
  ["M/M/1 in Rhai, against SimPy", "s", program, 3, 1.5, 1.5],
  ["A queue of 100,000 in Rhai, against 100", "s", longQueue, 0.5],
  ["Network of queues, against SimPy", "s", () => queues("network_simpy.py"), 50, 25, 25],
  ["Network of queues, against Ciw", "s", () => queues("network_ciw.py"), 50, 25, 25],
  ["Network of queues, 200 stations against 20", "ns", manyStations, 0.5],
];

try {
  await borrowWorker();
  printRow(["Times as fast [range] (target)", "the peer takes", "native", "in a worker", "Play", "runToEnd"]);
  for (const [name, unit, round, native, worker, inPage] of WORK.filter(([name]) => isChosen(name))) {
    /** @type {Round[]} */
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push(await round());
    /** @type {(of: (round: Round) => number | undefined, target?: number) => string} */
    const figure = (of, target = 0) => {
      const values = rounds.map(of).map(Number);
      const [value, least, most] = [median(values), Math.min(...values), Math.max(...values)];
      const range = `${least.toFixed(2)}–${most.toFixed(2)}`;
      return Number.isNaN(value) ? "" : judged(`${value.toPrecision(3)} [${range}] (${target})`, value >= target);
    };
    const targets = /** @type {const} */ ([["native", native], ["worker", worker], ["play", inPage], ["runToEnd", inPage]]);
    const figures = targets.map(([way, target]) => figure((it) => it.peer / Number(it[way]), target));
    printRow([name, `${median(rounds.map((it) => it.peer)).toPrecision(3)} ${unit}`, ...figures]);
  }
} finally {
  rmSync(folder, { recursive: true });
  await site.close();
}
