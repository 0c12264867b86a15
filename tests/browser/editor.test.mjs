import assert from "node:assert/strict";
import { test } from "node:test";
import { button, call, centre, clickLink, clickNode, create, eventually, pace, press, savedFile, state, tab, type, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const saved = async (page) => JSON.parse(await savedFile(page));

async function drag(page, [x1, y1], [x2, y2]) {
  await page.mouse.move(x1, y1);
  await page.mouse.down();
  await page.mouse.move(x2, y2, { steps: 4 });
  await page.mouse.up();
}

test("a network is built by mouse, run, shared, and found again in a fresh browser", async () => {
  const page = await site.open();
  await create(page, "Network");
  for (const [x, y] of [[120, 240], [330, 220], [330, 400], [600, 320]]) await page.mouse.click(x, y);
  await press(page, "+ Link");
  for (const node of ["A", "B", "B", "D"]) await clickNode(page, node);
  await drag(page, await centre(page, "C"), await centre(page, "D"));
  await press(page, "+ Traffic");
  for (const node of ["A", "D"]) await clickNode(page, node);
  await type(page, "Interval", "5 ms");

  await press(page, "Step");
  await sees(page, "A made packet 0 for D. It sets off for B and will arrive in 14 ms.");
  assert.equal(await page.locator(".row.new").count(), 3);
  await pace(page, "Real time");
  await press(page, "Play");
  await until(page, (now) => now.results.received >= 3);
  await press(page, "Pause");
  assert.ok((await page.locator("g.packet").count()) >= 4, "packets are on the links");

  await press(page, "Share link");
  await sees(page, "Copied.");
  const shared = await state(page);
  assert.deepEqual([shared.nodes, shared.links], [4, 3]);
  const other = await site.open(await page.evaluate(() => navigator.clipboard.readText()));
  assert.deepEqual(await state(other), shared);
  assert.equal(await other.locator(".rows").innerText(), await page.locator(".rows").innerText());
});

test("a network is built and run by keyboard alone", async () => {
  const page = await site.open();
  const reach = async (name) => {
    for (let presses = 0; !(await button(page, name).first().evaluate((it) => it === document.activeElement)); presses++) {
      assert.ok(presses < 120, `Tab never reaches ${name}`);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  for (const name of ["New", "Network"]) await reach(name);
  for (const key of "nnn") await page.keyboard.press(key);
  for (const name of ["+ Link", "Node A", "Node B", "+ Traffic", "Node A", "Node B", "Select", "Node C"]) await reach(name);
  const before = (await saved(page)).network.nodes[2].y;
  await page.keyboard.press("Shift+ArrowDown");
  assert.equal((await saved(page)).network.nodes[2].y, before + 20);
  for (const key of ["Delete", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await page.keyboard.press(key);
  const now = await state(page);
  assert.deepEqual([now.nodes, now.links, now.events], [2, 1, 2]);
  await page.keyboard.press("Space");
  await until(page, (now) => now.events > 2);
  await page.keyboard.press("r");
  assert.equal((await state(page)).events, 0);
});

test("a network is built by touch on a phone, which needs no sideways scrolling", async () => {
  const page = await site.open(site.address, { viewport: { width: 390, height: 844 }, hasTouch: true });
  await press(page, "Edit");
  await create(page, "Network");
  const box = await page.locator(".canvas").boundingBox();
  for (const x of [80, 300]) await page.touchscreen.tap(x, box.y + 90);
  for (const tool of ["+ Link", "+ Traffic"]) {
    await button(page, tool).tap();
    for (const node of "AB") await page.touchscreen.tap(...(await centre(page, node)));
  }
  await button(page, "Step").tap();
  assert.equal((await state(page)).results.sent, 1);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});

test("nodes are dragged, renamed and deleted, the view pans and zooms, and all of it undoes", async () => {
  const page = await site.open();
  const original = await saved(page);
  await call(page, "step", 20);
  const [x, y] = await centre(page, "C");
  await drag(page, [x, y], [x + 60, y - 50]);
  const moved = await centre(page, "C");
  assert.ok(Math.hypot(moved[0] - x - 60, moved[1] - y + 50) < 2);
  await drag(page, [650, 200], [600, 220]);
  await page.mouse.wheel(0, -200);
  await eventually(() => page.evaluate(() => document.querySelector(".node circle").getBoundingClientRect().width > 52));
  await press(page, "Fit");

  await clickNode(page, "C");
  await type(page, "Name", "<b>R&D</b>");
  await button(page, "Node <b>R&D</b>").waitFor();
  await sees(page.locator(".rows"), "arrives at <b>R&D</b>");
  assert.equal((await state(page)).events, 20, "neither restarts the run");
  await press(page, "Delete");
  assert.deepEqual([(await state(page)).nodes, (await state(page)).links], [3, 0]);
  for (let steps = 0; steps < 3; steps++) await press(page, "Undo");
  assert.deepEqual([await saved(page), (await state(page)).events], [original, 20]);
  await page.keyboard.press("Control+y");
  assert.notDeepEqual(await saved(page), original);
});

test("forms take units, and show an error in place without losing the text", async () => {
  const page = await site.open();
  await clickLink(page, "C", "D");
  await type(page, "Bandwidth", "1,5Mb");
  await sees(page.locator(".inspector"), "has a comma");
  assert.equal(await page.getByLabel("Bandwidth").inputValue(), "1,5Mb");
  await type(page, "Bandwidth", "1.5 Mb/s");
  await page.getByLabel("Delay").fill("250us");
  await page.mouse.click(400, 230);
  await sees(page.locator(".canvas"), "1.5 Mb/s · 250 µs");

  await tab(page, "Traffic and timeline");
  await press(page, "+ Add");
  await type(page, "Time of at-event 5", "soon");
  await sees(page.locator(".timeline"), "A number is missing");
  await type(page, "Time of at-event 5", "1ms");
  await type(page, "Text of at-event 5", "Look here");
  await sees(page.locator(".rows"), "Look here");
  await page.getByLabel("Kind of at-event 5").selectOption("fail link");
  await page.getByLabel("Subject of at-event 5").selectOption("C – D");
  await sees(page.locator(".rows"), "Link C – D fails");
});

test("each generator makes its network", async () => {
  const page = await site.open();
  await press(page, "Edit");
  for (const [shape, links] of [["Ring", 9], ["Star", 8], ["Line", 8], ["Grid", 12], ["Dumbbell", 8], ["Random"]]) {
    await press(page, "Generate");
    await page.getByLabel("Nodes", { exact: true }).fill("9");
    await press(page, shape);
    await sees(page.locator("header"), `${shape} of 9 nodes`);
    assert.equal((await state(page)).links, links ?? (await page.locator(".link").count()));
  }
});

test("a station and a list of events are edited in place", async () => {
  const page = await site.open();
  await create(page, "Queueing station");
  await type(page, "Mean service", "0.5");
  assert.match(await page.getByRole("row", { name: "Utilisation" }).innerText(), /–\s+50\.0%/);
  await page.getByLabel("Arrival gaps").selectOption("listed");
  assert.equal(await page.getByLabel("Customers", { exact: true }).inputValue(), "1000");
  await type(page, "Each gap", "1, 0, 0");
  await call(page, "step", 3);
  await sees(page, "2 waiting");

  await create(page, "List of events");
  for (let events = 0; events < 2; events++) await press(page, "+ Add an event");
  await type(page, "Time of event 2", "1s");
  await sees(page, "so #1 goes first: it was inserted first");
  await type(page, "Priority of event 2", "-1");
  await sees(page, "so #2 goes first: its priority, -1, is smaller than 0");
});
