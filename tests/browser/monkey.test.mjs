// Seeded random clicks, drags, keys, edits and rewinds. MOVES and SEED set how many, and which.

import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { inflateRawSync } from "node:zlib";
import { ROOT, call, press, scenario, tab } from "./harness.mjs";
import { suite } from "./suite.mjs";

const [MOVES, SEED] = [Number(process.env.MOVES ?? 400), Number(process.env.SEED ?? 1)];
const MOVES_A_ROUND = 50;
const KEYS = "ArrowRight ArrowRight ArrowLeft Space r n f + - p Delete Escape Escape Tab Tab Shift+Tab Enter Shift+ArrowUp PageDown PageUp Control+z Control+y".split(" ");
const TEXTS = ["", "0", "1", "2", "7", "-1", "0.5", "40", "1e9", "1e-9", "1e999", "NaN", "5ms", "2s", "1Mb", "1,5", "1 2 3 4", "A", "B", "é😀", "<b>=", "}", "x".repeat(300)];
const CONTROLS = "button:enabled, [role=button], input, select, textarea, .packet, .call, .message, .route-card tr, .cm-line";

const site = await suite();
const examples = (await readdir(join(ROOT, "scenarios"))).map((file) => file.replace(/\.\w+$/, ""));
let generator = SEED;
const below = (count) => Math.floor(((generator = (generator * 48_271) % 2_147_483_647) / 2_147_483_647) * count);
const anyOf = (items) => items[below(items.length)];

/** The middle of some control that is in sight, and its kind. An open menu gets most of the turns. */
const anyControl = (page, selector) => page.evaluate(([selector, draw]) => {
  const areas = [...document.querySelectorAll(draw % 4 && document.querySelector(".panel") ? ".panel" : "header, .transport, .guide, .card, .inspector, .canvas, .pane .body, .sheet, .lesson")];
  const spots = [...(areas[draw % areas.length] ?? document).querySelectorAll(selector)].slice(0, 200).flatMap((control) => {
    const { x, y, width, height } = control.getBoundingClientRect();
    const middle = [x + width / 2, y + height / 2];
    const isTyped = control.matches("textarea, input[type=text], input[type=search], .cm-line");
    const isLeaving = control.matches("[type=file]") || control.textContent === "Print";
    return control.contains(document.elementFromPoint(...middle)) && !isLeaving ? [{ middle, isTyped, isList: control.matches("select"), name: (control.ariaLabel ?? control.textContent).slice(0, 30) }] : [];
  });
  return spots[(draw >> 8) % spots.length];
}, [selector, below(1 << 24)]);

const anyPoint = () => [below(1366), 110 + below(650)];

async function use(page, selector) {
  const control = await anyControl(page, selector);
  if (!control) return "nothing";
  await page.mouse.click(...control.middle);
  if (control.isList) for (const key of [anyOf(["ArrowDown", "ArrowUp", "End"]), "Enter"]) await page.keyboard.press(key);
  if (!control.isTyped) return `click ${control.name}`;
  const text = anyOf(TEXTS);
  if (below(4)) await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
  await page.keyboard.press("Enter");
  return `type “${text.slice(0, 9)}” in ${control.name}`;
}

const click = (page) => use(page, CONTROLS);
const edit = (page) => use(page, "input, select, textarea, .node, .link, .cm-line");

async function key(page) {
  const chosen = anyOf(KEYS);
  await page.keyboard.press(chosen);
  return `key ${chosen}`;
}

async function drag(page) {
  const [from, to] = [await anyControl(page, ".node, [type=range], .splitter"), await anyControl(page, ".node")].map((it) => it?.middle ?? anyPoint());
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 2 });
  if (!below(4)) await page.mouse.wheel(0, below(1200) - 600);
  await page.mouse.up();
  return `drag ${from} to ${to}`;
}

async function travel(page) {
  const [name, count] = [anyOf(["step", "back"]), anyOf([1, 5, 300])];
  await page.evaluate(([name, count]) => void window.tickscope[name](count).catch(() => {}), [name, count]);
  return `${name} ${count}`;
}

async function scenarioOf(page) {
  const payload = (await call(page, "link")).split(".").at(-2);
  return JSON.parse(inflateRawSync(Buffer.from(payload, "base64url"))).scenario;
}

async function openPage() {
  const page = await site.open();
  page.on("dialog", (dialog) => dialog.dismiss());
  page.on("filechooser", () => {});
  return page;
}

async function playRound(page, name, count) {
  const moves = [name];
  while (moves.length <= count) {
    moves.push(await anyOf([click, click, click, edit, edit, key, key, drag, travel])(page));
    assert.deepEqual(site.errors, [], `${site.errors[0]}\nafter ${moves.join("; ")}`);
  }
  return moves;
}

const loading = (name, view) => async (page) => {
  await call(page, "load", await scenario(name));
  if (view) await tab(page, view);
};
const lessons = (await readdir(join(ROOT, "lessons"))).map((file) => file.replace(/^\d+-|\.json$/g, ""));

/** The examples alone might never lead to these. */
const PLACES = {
  "a program": loading("bank"),
  "a network of queues": loading("clinic"),
  "a LAN": loading("ethernet"),
  "RED": loading("red-queue"),
  "awk": loading("script-red", "awk"),
  "a lesson": (page) => page.goto(`${site.address}#learn/${anyOf(lessons)}/${1 + below(8)}`),
  "an assignment": async (page) => call(page, "load", await readFile(join(ROOT, "assignments", "staff-the-clinic.json"), "utf8")),
  "the randomness lab": (page) => press(page, "Randomness lab"),
  "a table's columns": async (page) => {
    await page.evaluate(() => navigator.clipboard.writeText("from,to,delay,speed,x\nA,B,1,2,3\nB,C,4,5,far"));
    await page.keyboard.press("Control+V");
  },
};

test(`random moves from seed ${SEED} cause no error in any kind of model or page`, async () => {
  for (const [name, go] of Object.entries(PLACES)) {
    const page = await openPage();
    await go(page);
    await playRound(page, name, MOVES / 10);
    await page.context().close();
  }
});

test(`${MOVES} random moves from seed ${SEED} cause no error, and lose no work`, async () => {
  generator = SEED;
  for (let done = 0, page = await openPage(); done < MOVES; done += MOVES_A_ROUND) {
    const name = anyOf(examples);
    await call(page, "load", await scenario(name));
    const moves = await playRound(page, name, MOVES_A_ROUND);
    await page.evaluate(() => document.activeElement.blur());
    const work = await scenarioOf(page);
    await page.reload();
    await page.locator("header").waitFor();
    assert.deepEqual(await scenarioOf(page), work, `lost after ${moves.join("; ")}`);
  }
});
