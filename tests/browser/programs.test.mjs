// Models that are written in the page.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { DIST, ROOT, RUNAWAY_CALLS, button, call, create, editorText, eventually, example, press, scenario, state, tab, type, until } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const line = (page, text) => page.locator(".cm-line", { hasText: text });
const variable = (page, name) => page.locator(".variables tr", { hasText: name });

async function typeAfter(page, text, typed) {
  await line(page, text).click();
  await page.keyboard.press("End");
  await page.keyboard.type(typed);
}

test("a model is typed from the template, gets a mistake, is mended, steps and is shared", async () => {
  const page = await site.open();
  await create(page, "Model in code");
  await typeAfter(page, "let arrivals", "\nlet line = [];");
  await variable(page, "line").waitFor();
  for (let steps = 0; steps < 2; steps++) await press(page, "Step");

  await typeAfter(page, "arrivals += 1", "\nlinee.pu");
  await sees(page.getByRole("option"), "Adds a value at the back");
  await page.waitForTimeout(150);
  await page.keyboard.press("Enter");
  await page.keyboard.type("now());");
  await sees(page.locator(".remark.error"), "Did you mean “line”?");
  await sees(page.locator(".cm-line.error"), "linee.push(now());");
  await sees(page.locator(".stage"), "old run");
  assert.equal((await state(page)).events, 2);
  await page.reload();
  assert.match(await editorText(page), /\n {2}linee\.push\(now\(\)\);\n/);

  await line(page, "linee").click();
  for (const key of ["End", "Home", "ArrowRight", "ArrowRight", "ArrowRight", "Delete"]) await page.keyboard.press(key);
  await page.locator(".remark.error").waitFor({ state: "detached" });
  await call(page, "runUntil", 0);
  for (let steps = 0; steps < 3; steps++) await press(page, "Step");
  await sees(page.locator(".narration"), "set arrivals to 3");
  assert.equal(await line(page, "arrivals += 1").locator(".values").innerText(), "3");
  assert.equal(await variable(page, "line").locator(".items code").count(), 3);

  await press(page, "Share link");
  const [link, here] = [await page.getByRole("textbox", { name: "The link" }).inputValue(), await state(page)];
  const other = await site.open(link);
  await until(other, (now) => now.events === 3);
  assert.deepEqual(await state(other), here);
  assert.equal((await call(other, "runToEnd")).fingerprint, JSON.parse(cli("run", link, "--json")).fingerprint);
});

test("an edit or a parameter reruns to the same moment, and Undo brings the text back", async () => {
  const page = await site.open();
  await example(page, "A bank with one teller");
  const before = await call(page, "step", 12);
  await typeAfter(page, "let busy", " let extra = 7;");
  await variable(page, "extra").waitFor();
  assert.equal((await state(page)).fingerprint, before.fingerprint);
  await type(page, "MEAN_GAP", "0.5");
  await sees(page.locator(".remark"), "In this run MEAN_GAP is 0.5");
  await until(page, (now) => now.events === 12 && now.time < before.time);
  for (let undone = 0; undone < 2; undone++) await press(page, "Undo");
  assert.equal(await editorText(page), await scenario("bank"));
});

test("breakpoints, slow motion, pointing, draws and the graph all follow the code", async () => {
  const page = await site.open();
  await call(page, "load", await scenario("bank"));
  await page.locator(".cm-gutterElement", { hasText: /^24$/ }).click();
  await press(page, "Play");
  await sees(page, "this event ran line 24");
  await sees(page.locator(".narration p"), "depart");
  await sees(page.locator(".vertex.lit"), "depart");

  await page.locator(".rows .row", { hasText: "close" }).hover();
  await sees(page.locator(".cm-line.origin"), "at(480, close)");
  await sees(page.locator(".cm-line.due"), "fn close()");

  await press(page, "Reset");
  await press(page, "Slow motion");
  for (let moves = 0; moves < 5; moves++) await press(page, "Step");
  await sees(page.locator(".cm-line.current"), "line.push(now())");
  await eventually(async () => (await variable(page, "busy").locator("code").innerText()) === "0");
  await line(page, "exponential(MEAN_GAP)").locator("button.values").click();
  const [, uniform, value] = (await page.locator(".draws").innerText()).match(/−1 × ln ([\d.]+), which is ([\d.]+\d)/);
  assert.ok(Math.abs(-Math.log(uniform) - value) < 0.006);

  await call(page, "runToEnd");
  await page.getByRole("tab", { name: "Statistics" }).click();
  await page.getByRole("img", { name: "Histogram of wait" }).waitFor();
  await tab(page, "Experiment");
  await press(page, "Run the experiment");
  await sees(page, "95% interval");
});

test("every distribution and function gives the command line's bits", async () => {
  const page = await site.open();
  await call(page, "load", await readFile(join(ROOT, "tests/frozen/v1-model.json"), "utf8"));
  const { pending, ...inPage } = await call(page, "runToEnd");
  assert.deepEqual(inPage, JSON.parse(cli("run", "tests/frozen/v1-model.json", "--json").split("\n")[1]), `${pending} left`);
});

test("past a limit the run stops, and the page goes on", async () => {
  const page = await site.open();
  const failure = (text) => page.evaluate((text) => window.tickscope.load(text).then(() => window.tickscope.runToEnd()).catch((it) => it.message), text);
  for (const text of RUNAWAY_CALLS) assert.match(await failure(text), /Calls have gone \d+ deep/);
  assert.match(await failure(`let a = ${"[".repeat(5000)};`), /nested too deeply/);
  assert.match(await failure("after(1, a);\nfn a() { try { while true { now() + 1 + 2 + 3; } } catch { } }"), /line 2.*20 million operations/);
  assert.match(await failure('let s = "x"; after(1, a); fn a() { s += s; after(1, a); }'), /256 MB/);
  await press(page, "Back");
  await eventually(() => button(page, "Step").isEnabled());
});

test("the editor loads only when it is needed, and the single file has it too", async () => {
  const page = await site.open();
  assert.equal(await page.evaluate(() => typeof window.TickscopeEditor), "undefined");
  const single = await site.open(pathToFileURL(join(DIST, "tickscope.html")).href);
  await example(single, "Law's M/M/1 queue");
  await line(single, "fn arrive").waitFor();
  await call(single, "runToEnd");
  await sees(single.getByRole("log"), "Mean delay 0.430 min");
});
