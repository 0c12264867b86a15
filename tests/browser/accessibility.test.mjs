// axe-core on every view, in both themes.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { button, call, clickLink, clickNode, create, example, press, tab, useSet, viewNames } from "./harness.mjs";
import { suite } from "./suite.mjs";

const site = await suite();

/** Goes through the page, and calls `look` with the name of each view. */
async function everyView(page, look) {
  const tabs = async (name, skipped = []) => {
    for (const view of await viewNames(page)) {
      if (skipped.includes(view)) continue;
      await tab(page, view, ".down > .across > .pane");
      await look(`${name}: ${view}`);
    }
    await page.locator(".chooser > .opener").first().click();
    await press(page, "Reset the panels");
  };
  const visit = async (title, time) => {
    await example(page, title);
    await call(page, "runUntil", time);
  };
  const common = ["Future event set", "Calendar queue", "Lag", "Experiment"];
  await look("the first visit");
  await visit("A ring heals under distance", 1.27);
  await tabs("a network");
  await press(page, "Edit");
  await clickNode(page, "B");
  await look("a node");
  await clickLink(page, "G", "H");
  await look("a link");
  await page.locator(".event-set .rows .row").first().click();
  await look("an event");
  for (const opener of await page.locator(".menu > button").all()) {
    await opener.click();
    await look(`the menu ${await opener.innerText()}`);
    await page.keyboard.press("Escape");
  }
  await tab(page, "Calendar queue");
  await press(page, "Slow motion");
  for (const set of ["Calendar", "List", "Heap"]) {
    await useSet(page, set);
    await press(page, "Step");
    await look(`slow motion on the ${set}`);
  }
  await visit("A queue to work", 5);
  await tabs("a queue", common);
  await press(page, "Teach");
  await page.getByRole("button", { name: "Hand-simulation table" }).click();
  await look("the hand table");
  await press(page, "Close");
  await create(page, "ns-2 script");
  await assert.rejects(call(page, "load", "set ns [new Simulator]\n# A comment\nputs [expr 1/2]\n$ns duplex-link"));
  await tabs("a script", [...common, "Routing tables", "Sequence chart", "Plots"]);
  await visit("Unequal time slices", 9);
  await look("tasks");
  await tab(page, "Cells");
  await press(page, "Show the weakest call");
  await look("cells");
  await example(page, "Blocked calls against");
  await press(page, "Run the experiment");
  await button(page, "CSV").waitFor();
  await look("an experiment's results");
  await press(page, "Learn");
  await look("the page Learn");
  await page.getByRole("button", { name: "Staff the clinic" }).click();
  await press(page, "Check the goals");
  await page.getByText("Not met").waitFor();
  await look("an assignment");
  const link = await call(page, "link");
  for (const name of ["Teach", "Change this assignment"]) await press(page, name);
  await look("setting an assignment");
  for (const name of ["Teach", "Mark a class's work"]) await press(page, name);
  await page.getByLabel("The class's links").fill(link);
  await button(page, "Open").waitFor();
  await look("marks");
  for (const card of ["clock/5", "by-hand/3", "first-model/2", "list-and-heap/6", "calendar/4", "random-numbers/2", "distance-vector/5", "link-state/5"]) {
    await page.goto(`${site.address}#learn/${card}`);
    await page.locator(".lesson h2:focus").waitFor();
    await look(card);
  }
  await press(page, "← Learn");
  await press(page, "Practise: predict the next event");
  await look("a question");
  await page.locator(".answers button").first().click();
  await look("an answer");
  await page.keyboard.press("p");
  await look("a presentation");
  await press(page, "Stop presenting");
  await press(page, "Scheduler lab");
  await look("the lab");
  await page.goto(`${site.address}?embed`);
  await page.evaluate(axe.source);
  await button(page, "Step").waitFor();
  await look("embedded");
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto(site.address);
  await page.evaluate(axe.source);
  await press(page, "Step");
  await look("the reader's layout");
  await press(page, "Edit");
  await look("editing on a phone");
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds no violation in the ${colorScheme} theme`, async () => {
    const page = await site.open(undefined, { colorScheme, reducedMotion: "reduce" });
    await page.evaluate(axe.source);
    const found = new Map();
    await everyView(page, async (view) => {
      const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
      for (const { id, nodes } of violations) {
        const fault = `${id}: ${nodes[0].html.slice(0, 130)} ${nodes[0].any[0]?.message.slice(0, 110) ?? ""}`;
        if (!found.has(fault)) found.set(fault, view);
      }
    });
    assert.deepEqual([...found].map(([fault, view]) => `${view}: ${fault}`), []);
  });
}
