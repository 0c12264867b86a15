// The keyboard reaches everything, and never loses its place.

import assert from "node:assert/strict";
import { test } from "node:test";
import { button, call, eventually, example, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const focused = (page) => page.evaluate(() => (document.activeElement === document.body ? "nothing" : document.activeElement.ariaLabel ?? document.activeElement.textContent));
const isOn = (page, name) => eventually(async () => (await focused(page)).startsWith(name), `the focus is on ${name}`);

/** Tabs round to the first thing whose name starts so, and presses Enter. */
async function reach(page, name, key = "Enter") {
  for (let tabs = 0; !(await focused(page)).startsWith(name); tabs++) {
    assert.ok(tabs < 250, `Tab does not reach ${name}`);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press(key);
}

test("the focus stays near when what had it goes away", async () => {
  const page = await site.open();
  await reach(page, "No, thanks");
  await isOn(page, "Step");
  await reach(page, "Step");
  await reach(page, "Reset");
  await isOn(page, "Step");
  await reach(page, "Teach");
  await reach(page, "Present in large type", "Escape");
  await isOn(page, "Teach");
  await reach(page, "Node C");
  await reach(page, "Close");
  await isOn(page, "Skip the nodes and links");
  await page.keyboard.press("Enter");
  await page.locator(".after-canvas:focus").waitFor({ state: "attached" });
  await page.keyboard.press("Tab");
  await isOn(page, "Width of the right panel");
  await reach(page, "Two senders");
  await reach(page, "M/M/1");
  await isOn(page, "M/M/1");
});

test("a menu closes when the focus leaves it, and the arrows move among the tabs", async () => {
  const page = await site.open();
  await reach(page, "File");
  await reach(page, "Keyboard shortcuts");
  await sees(page, "Undo and redo");
  await reach(page, "Share link", "Shift");
  await page.locator(".panel").waitFor({ state: "detached" });
  await reach(page, "Calendar queue", "ArrowRight");
  await page.getByRole("tab", { name: "Table of steps", selected: true }).waitFor();
  await page.keyboard.press("Tab");
  await isOn(page, "More views");
});

test("lessons, experiments, the lab, sharing and presenting work by keyboard alone", async () => {
  const page = await site.open();
  for (const name of ["Learn", "Begin with lesson 1", "Step", "Step", "Step", "Next", "The same picture", "Next"]) await reach(page, name);
  await isOn(page, "The list of what is to come");
  await reach(page, "Your answer", "8");
  await page.keyboard.press("Enter");
  await isOn(page, "Yes.");
  await page.goto(`${site.address}#learn/calendar/4`);
  await reach(page, "Bucket 3, before", "ArrowDown");
  await page.keyboard.press("Enter");
  await isOn(page, "Yes.");
  for (const name of ["← Learn", "← Back"]) await reach(page, name);
  await isOn(page, "Step");
  for (const name of ["More views", "Experiment"]) await reach(page, name);
  await reach(page, "Run the experiment");
  await button(page, "CSV").waitFor();
  assert.notEqual(await focused(page), "nothing");
  for (const name of ["Scheduler lab", "Race", "Cancel", "← Back", "Share link"]) await reach(page, name);
  await sees(page, "Copied");
  for (const name of ["Teach", "Hand-simulation table", "Close", "Teach", "Present in large type", "Stop presenting"]) await reach(page, name);
  await isOn(page, "Step");
});

test("a route is explained by keyboard", async () => {
  const page = await site.open();
  await example(page, "A ring heals under distance");
  await call(page, "runUntil", 1);
  await page.locator(".route-card button").first().focus();
  await page.keyboard.press("Enter");
  await page.locator(".routes .detail").waitFor();
  await page.keyboard.press("ArrowRight");
  await until(page, (now) => now.time > 1);
});
