import assert from "node:assert/strict";
import { test } from "node:test";
import { call, clickLink, clickNode, download, example, pace, press, state, tab, type, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const tables = async (page) => (await state(page)).results.routing.tables;

test("a link is cut by mouse in mid-run, the traffic moves, and the link replays it", async () => {
  const page = await site.open();
  await press(page, "Edit");
  await press(page, "Generate");
  await press(page, "Ring");
  for (const node of "AC") await clickNode(page, node);
  await press(page, "Routing: static");
  await page.getByRole("button", { name: /^Distance vector/ }).click();
  await sees(page, /traffic and failures 0\.\d s later/);
  await page.keyboard.press("Escape");
  await press(page, "Break");
  await pace(page, "Real time", "speed × 0.25");
  await press(page, "Play");
  await until(page, (now) => now.results.routing.converged && now.results.received > 0);
  assert.deepEqual((await tables(page)).A.C.via, ["B"]);

  await clickLink(page, "B", "C");
  await sees(page.locator(".canvas"), "down since");
  await until(page, (now) => now.results.routing.tables.A.C?.via[0] === "F");
  const { received } = (await state(page)).results;
  await until(page, (now) => now.results.received > received + 5);
  await press(page, "Ping");
  for (const node of "BC") await clickNode(page, node);
  await press(page, "Pause");
  await press(page, "Select");
  await clickLink(page, "E", "F");
  await type(page, "Cost F → E", "3");

  await press(page, "Share link");
  const other = await site.open(await page.getByLabel("The link").inputValue());
  const here = await state(page);
  await until(other, (now) => now.events === here.events && now.time === here.time);
  assert.deepEqual(await state(other), here);
  const end = await call(page, "runToEnd");
  assert.deepEqual(await call(other, "runToEnd"), end);
  assert.deepEqual([end.results.routing.tables.A.C.cost, end.results.flows[1].received], [6, 1]);
});

test("after a break, the page goes back there and steps through the routing alone", async () => {
  const page = await site.open();
  await example(page, "A ring heals under distance");
  await call(page, "runUntil", 0.9);
  await press(page, "Break");
  await clickLink(page, "B", "C");
  await call(page, "runUntil", 1.2);
  await press(page, "Pause there and follow the routing");
  await sees(page.locator(".narration"), "By your hand: Link B – C fails");
  assert.equal((await state(page)).time, 0.9);
  for (let steps = 0; steps < 4; steps++) {
    await press(page, "Step");
    await sees(page.locator(".narration"), "vector");
    await sees(page.locator(".canvas"), /tells \w its costs/);
  }
  assert.ok((await page.locator(".route-card .changed").count()) > 0);
  await page.getByRole("button", { name: "Only routing events" }).click();
  await call(page, "runUntil", 1.249);
  assert.equal(await page.locator(".route-card .changed").count(), 0, "the marks have faded");
});

test("tables mark their changes, explain an entry, and run until converged", async () => {
  const page = await site.open();
  await example(page, "Counting to infinity");
  await call(page, "runUntil", 1);
  await sees(page.getByRole("table", { name: "Routes at B" }).locator(".changed"), "1→3");
  await press(page, "Route from B to C");
  assert.match(await page.locator(".detail tr.chosen").last().innerText(), /A\s+1\s+\+ 2\s+= 3/);
  await sees(page.locator(".canvas"), "loop");
  await page.locator("g.packet.routing").click();
  await sees(page.locator(".inspector"), "What B says it costs to reach each node");
  await press(page, "Run until converged");
  await sees(page.locator(".canvas"), "black hole");
  const slow = (await state(page)).time;

  await press(page, "Routing: distance vector");
  await page.getByLabel("Split horizon").selectOption("poisoned reverse");
  await page.keyboard.press("Escape");
  await call(page, "runUntil", 1);
  await press(page, "Run until converged");
  assert.ok(slow > 1.35 && (await state(page)).time < 1.04);
});

test("a link-state node shows its own map, one settled node at a time", async () => {
  const page = await site.open();
  await example(page, "A transient loop");
  await call(page, "runUntil", 1.01);
  await press(page, "Route from A to D");
  await press(page, "Show its map, and step through");
  await press(page, "Settle the next node");
  await sees(page.locator(".detail"), "Settled 2 of 4: B at 1 from A.");
  await sees(page.locator(".detail"), "D at 2 from B");
  await sees(page.locator(".canvas"), "so far: 2");
});

test("protocols are picked for chosen nodes, and a forbidden mix is refused with the reason", async () => {
  const page = await site.open();
  await clickNode(page, "A");
  await page.getByRole("checkbox", { name: "Link state" }).click();
  await sees(page.locator(".inspector"), "Static cannot run together with link state");
  assert.equal(await page.getByRole("checkbox", { name: "Link state" }).isChecked(), false);
  await press(page, "Edit");
  await clickNode(page, "A");
  await press(page, "Routing: static");
  await page.getByRole("button", { name: /^Distance vector/ }).click();
  await page.keyboard.press("Escape");
  await page.keyboard.down("Shift");
  await clickNode(page, "C");
  await page.keyboard.up("Shift");
  await page.getByRole("checkbox", { name: "Link state" }).click();
  await press(page, "Routing: mixed");
  await type(page, "Link state", "5");
  await call(page, "runToEnd");
  assert.deepEqual([(await tables(page)).A.D.protocol, (await tables(page)).B.D.protocol], ["ls", "dv"]);
});

test("the mistake in the manual routes is mended in the table", async () => {
  const page = await site.open();
  await example(page, "Manual routes");
  assert.equal((await call(page, "runToEnd")).results.received, 0);
  await press(page, "Route from D to A");
  await page.getByLabel("Manual next hop").selectOption("B");
  assert.equal((await call(page, "runToEnd")).results.received, 6);
});

test("a link is set to fail periodically, protocols are compared, and plots download", async () => {
  const page = await site.open();
  await example(page, "A ring heals under distance vector");
  await tab(page, "Compare");
  await press(page, "Compare protocols");
  assert.match(await page.getByRole("row", { name: "Distance vector" }).innerText(), /\s0\s+5 of 291\s+0\s+153\s+1,224/);
  await page.getByRole("img", { name: "Plot: Wrong table entries" }).waitFor();

  await clickLink(page, "G", "H");
  await page.getByLabel("Fails").selectOption("periodically");
  await type(page, "Up for", "3s");
  await call(page, "runUntil", 3.2);
  await sees(page.locator(".canvas"), "down since 3 s");
  await tab(page, "Plots");
  assert.match(await download(page, "CSV"), /^measure,series,simulated time \(s\),value\n.*"Throughput \(b\/s\)","Flow 1: B → E",1,320000\n/s);
});

test("on a phone, the words of a drop are whole and clear of the failed link's", async () => {
  const page = await site.open(undefined, { viewport: { width: 390, height: 844 }, reducedMotion: "reduce" });
  await example(page, "A ring heals under distance");
  await call(page, "runUntil", 1.27);
  await sees(page.locator(".canvas"), "no route");
  const boxes = (selector) => page.locator(selector).evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
  const [[picture], [down]] = [await boxes(".canvas svg"), await boxes(".caption.down")];
  for (const drop of await boxes(".caption.drop")) {
    assert.ok(drop.left >= picture.left && drop.right <= picture.right, "it is cut off");
    assert.ok(drop.right <= down.left || drop.left >= down.right || drop.bottom <= down.top || drop.top >= down.bottom, "they overlap");
  }
});
