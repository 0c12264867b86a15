// The first screen, and arranging the panels.
import assert from "node:assert/strict";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, button, call, create, eventually, example, press, state, tab } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const box = (page, name) => page.getByRole("region", { name, exact: true }).boundingBox();
const panes = (page) => page.locator(".pane").evaluateAll((all) => all.map((it) => `${it.ariaLabel} ${it.offsetWidth}×${it.offsetHeight}`));

test("the first screen says what this is, and has at most 30 controls", async () => {
  const page = await site.open();
  await sees(page.getByRole("region", { name: "Welcome" }), /discrete-event simulation: press Step/);
  // The events, nodes and links are the content.
  const controls = page.locator(":is(button, input, select, a, summary, [role=separator]):not([data-event], .skip):visible");
  assert.ok((await controls.count()) <= 30, (await controls.allInnerTexts()).join(", "));
});

test("each example has a picture and a question, and no title is a riddle", async () => {
  const page = await site.open();
  await page.locator(".scenarios .opener").click();
  const cards = await page.locator(".example").evaluateAll((all) => all.map((it) => [it.querySelector("b").textContent, it.querySelector("small").textContent, it.querySelector("svg").getBBox().width]));
  assert.equal(cards.length, (await readdir(join(ROOT, "scenarios"))).length);
  for (const [title, question, width] of cards) assert.ok(!/Figure|\b[AB]\d\b/.test(title) && question.endsWith("?") && width > 30, title);
});

test("panels resize by mouse and by keys, and that is remembered and travels in a link", async () => {
  const page = await site.open();
  await press(page, "No, thanks");
  const gap = await page.getByLabel("Width of the right panel").boundingBox();
  await page.mouse.move(gap.x + gap.width / 2, 300);
  await page.mouse.down();
  await page.mouse.move(600, 300, { steps: 3 });
  await page.mouse.up();
  assert.ok(Math.abs((await box(page, "Future event set")).x - 600) < 15);
  await page.keyboard.press("ArrowRight");
  assert.equal((await state(page)).events, 1, "the arrows still step");

  const { height } = await box(page, "Calendar queue");
  await page.getByLabel("Height of the lower panel").press("ArrowUp");
  assert.ok((await box(page, "Calendar queue")).height > height + 20);
  await tab(page, "Plots", ".share.side");
  const arranged = await panes(page);
  assert.deepEqual(await panes(await site.open(await call(page, "link"))), arranged);
  await page.reload();
  await page.locator(".pane").first().waitFor();
  assert.deepEqual(await panes(page), arranged);
  await example(page, "Two flows");
  assert.ok(Math.abs((await box(page, "Future event set")).x - 600) < 15, "the next scenario gets the same sizes");
});

test("any view maximises, and any two stand side by side", async () => {
  const page = await site.open();
  const before = await panes(page);
  await press(page, "Maximise Calendar queue");
  await eventually(async () => (await page.locator(".bucket").first().boundingBox()).height > 300);
  assert.equal((await panes(page)).length, 1);
  await page.keyboard.press("Escape");
  assert.deepEqual(await panes(page), before);

  await tab(page, "Trace", ".down > .across > .pane");
  await tab(page, "Calendar queue", ".share.side");
  const [left, right] = [await box(page, "Trace"), await box(page, "Calendar queue")];
  assert.ok(left.x + left.width < right.x && left.y + left.height === right.y + right.height);
  await page.locator(".bottom").getByRole("group", { name: "Pending events" }).waitFor();
});

test("a script gets an editor of full height, and settings stay folded until wanted", async () => {
  const page = await site.open();
  await example(page, "A lab script");
  assert.ok((await page.locator(".editor").boundingBox()).height > 450);
  await example(page, "M/M/1");
  assert.equal(await page.getByLabel("Servers (c)").count(), 0);
  await press(page, "Settings");
  await page.getByLabel("Servers (c)").waitFor();
});

test("no message advises what cannot be done", async () => {
  const page = await site.open();
  await create(page, "List of events");
  await sees(page.locator(".rows"), "Add an event");
  assert.deepEqual([await page.getByText("Reset").count(), await button(page, "Reset").isEnabled()], [0, false]);
  await call(page, "load", "set ns [new Simulator]\n$ns at 1 {puts hello}\n$ns run");
  await tab(page, "Network");
  await sees(page, "there is no network to draw");
});
