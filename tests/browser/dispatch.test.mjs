// Watching a dispatch: its motion, slow motion, the calendar's buckets and the table of steps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, eventually, example, press, state } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();

/** Steps, and gives each copy of an event with where its flight ends. */
const flights = (page) => page.evaluate(async () => {
  await window.tickscope.step();
  for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  return [...document.querySelectorAll(".ghost")].map((ghost) => {
    const [x, y] = ghost.getAnimations()[0].effect.getKeyframes()[1].transform.match(/[\d.]+/g).map(Number);
    const end = document.elementFromPoint(x, y).closest("output, .chip, .time");
    return [ghost.textContent, end.matches("output") ? "clock" : end.classList[0], parseFloat(end.textContent)];
  });
});

test("on Step the event flies to the clock, and each new one to its row and its bucket", async () => {
  const page = await site.open();
  await example(page, "A queue to work");
  await page.getByRole("tab", { name: "Calendar queue" }).click();
  assert.deepEqual(await flights(page), [["1", "clock", 1], ["4", "chip", 4], ["4", "time", 4], ["2", "chip", 2], ["2", "time", 2]]);
  for (let steps = 0; steps < 5; steps++) await page.keyboard.press("ArrowRight");
  assert.equal((await state(page)).events, 6, "no step waits for the one before");
  await page.emulateMedia({ reducedMotion: "reduce" });
  assert.deepEqual([await flights(page), await page.evaluate(() => document.getAnimations().filter((it) => !(it instanceof CSSTransition)).length)], [[], 0]);
});

test("slow motion takes the large panel, and shows an insertion with each comparison", async () => {
  const page = await site.open();
  const events = [{ at: 0.5, every: 4.4 }, { at: 4.24 }, { at: 12.4 }];
  await call(page, "load", JSON.stringify({ tickscope: 1, list: { events } }));
  await press(page, "Slow motion");
  assert.ok((await page.locator(".structure").boundingBox()).height > 500);
  const shown = [];
  for (let moves = 0; moves < 6; moves++) {
    await press(page, "Step");
    shown.push((await page.locator(".held b, .comparison code").allInnerTexts()).join(", "));
    assert.doesNotMatch(await page.locator(".commentary p").innerText(), /#/);
  }
  assert.deepEqual(shown, ["0.5 < 1", "0.5", "4.9", "4.9, 4.9 < 12.4", "4.9, 4.9 > 4.24", ""]);
  await press(page, "Slow motion");
  await page.getByRole("region", { name: "Your events" }).waitFor();
});

test("the calendar draws all its buckets, and its events glide to their new ones in a resize", async () => {
  const page = await site.open();
  await example(page, "A calendar that resizes");
  await call(page, "step", 24);
  await eventually(async () => (await page.locator(".bucket").count()) === 32);
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map((it) => it.finished)));
  const gliding = await page.evaluate(async () => {
    await window.tickscope.step();
    await new Promise(requestAnimationFrame);
    return document.getAnimations().filter((it) => it.transitionProperty === "transform" && it.effect.target.matches(".chip")).length;
  });
  assert.deepEqual([await page.locator(".bucket").count(), gliding > 10], [16, true]);

  await example(page, "100,000 pending");
  await press(page, "Step");
  const bucket = (await page.locator(".working").innerText()).match(/bucket (\d+)/)[1];
  assert.ok((await page.locator(".bucket b").allInnerTexts()).includes(bucket), "the newest event's bucket is in sight");
  await page.getByRole("img", { name: /^The events in each of the \d{5,} buckets/ }).waitFor();
});

test("the table of steps grows with the run, from its start", async () => {
  const page = await site.open();
  const steps = () => page.locator(".steps tbody td:first-child").allInnerTexts().then((all) => all.map(Number));
  await example(page, "A queue to work");
  await press(page, "Step");
  await eventually(async () => String(await steps()) === "0,1");
  await call(page, "runToEnd");
  await eventually(async () => (await steps()).length === 13);
  await press(page, "Back");
  await eventually(async () => (await steps()).length === 12);

  await example(page, "Two senders");
  await page.getByRole("tab", { name: "Table of steps" }).click();
  await call(page, "step", 350);
  await sees(page, "Steps 301 to 350");
  await press(page, "The first steps");
  await sees(page.locator(".steps"), "(start)");
});
