import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, call, clickNode, example, press, savedFile, scenario, state, type, until } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();

async function rename(page, from, to) {
  await clickNode(page, from);
  await type(page, "Name", to);
}

test("every example gives the command line's results on all three sets", async () => {
  const page = await site.open();
  const files = await readdir(join(ROOT, "scenarios"));
  assert.ok(files.length > 10);
  const scratch = join(process.env.CARGO_TARGET_DIR ?? "target", "tmp", "examples");
  for (const file of files) {
    const text = await scenario(file.replace(/\.\w+$/, ""));
    const parsed = file.endsWith(".rhai") ? { tickscope: 1, program: { lines: text.split("\n") } } : JSON.parse(text);
    // A sorted list would take many minutes over all of this one.
    const end = file === "hundred-thousand.json" ? 0.003 : 1e9;
    const native = JSON.parse(cli("run", join("scenarios", file), "--json", "--until", String(end), "--out-dir", scratch).trimEnd().split("\n").at(-1));
    for (const kind of ["list", "heap", "calendar"]) {
      await call(page, "load", JSON.stringify({ ...parsed, eventSet: { ...parsed.eventSet, kind } }));
      const { pending, ...inPage } = await call(page, "runUntil", end);
      assert.deepEqual(inPage, native, `${file} on the ${kind}, with ${pending} left`);
    }
  }
});

test("a dense cluster and a far event keep their order in wasm too", async () => {
  const page = await site.open();
  const events = [{ at: 1e9 }, ...Array.from({ length: 50 }, (_, index) => ({ at: `${50 - index}ns` }))];
  await call(page, "load", JSON.stringify({ tickscope: 1, list: { events } }));
  for (const time of [...events.keys()].map((index) => (index < 50 ? (index + 1) * 1e-9 : 1e9))) {
    assert.equal((await call(page, "step")).time, time);
  }
});

test("the API keeps its calls in order and fails readably", async () => {
  const page = await site.open(cli("link", "scenarios/two-flows.json", "--page", site.address).trim());
  await sees(page.locator("header"), "Two flows");
  const events = await page.evaluate(async () => {
    const calls = [window.tickscope.runToEnd(), window.tickscope.back(3), window.tickscope.step(1)];
    return (await Promise.all(calls)).map((state) => state.events);
  });
  assert.deepEqual(events, [3343, 3340, 3341]);
  await assert.rejects(call(page, "step", -1), /tickscope.step: give it a whole number/);
  await assert.rejects(call(page, "runUntil", "soon"), /a number of seconds/);
  await assert.rejects(call(page, "load", '{"tickscope": 1, "network": {"nodes": [{}]}}'), /network.nodes\[0\].*missing field `id`/);
  assert.equal((await state(page)).events, 3341);
  await call(page, "load", '{"tickscope": 1, "list": {"events": [{"at": 0, "every": 1}]}}');
  await assert.rejects(call(page, "runToEnd"), /never ends/);
});

test("a node named __proto__ is an ordinary key in the API's tables", async () => {
  const page = await site.open();
  const network = { nodes: [{ id: "__proto__" }, { id: "B" }], links: [{ from: "__proto__", to: "B" }] };
  await call(page, "load", JSON.stringify({ tickscope: 1, network }));
  assert.deepEqual(await page.evaluate(() => Object.keys(window.tickscope.state().results.routing.tables).sort()), ["B", "__proto__"]);
});

test("work survives a reload, an example, a link and a generator", async () => {
  const page = await site.open();
  await rename(page, "A", "Mine");
  await call(page, "step", 7);
  const mine = await state(page);
  await page.reload();
  await sees(page.locator(".canvas"), "Mine");
  assert.deepEqual(await state(page), mine);

  const isStillThere = async () => {
    await page.locator(".scenarios .opener").click();
    await page.locator(".work .item", { hasText: "Two senders" }).click();
    await sees(page.locator(".canvas"), "Mine");
  };
  await example(page, "M/M/1");
  await isStillThere();
  await page.goto(cli("link", "scenarios/ties.json", "--page", site.address).trim());
  await sees(page.locator("header"), "Ties");
  await isStillThere();
  await press(page, "Edit");
  await press(page, "Generate");
  await press(page, "Star");
  await page.reload();
  await isStillThere();
});

test("two tabs that change the same work keep both versions", async () => {
  const first = await site.open();
  await rename(first, "A", "Base");
  await first.reload();
  const second = await site.visit(first.context());
  await rename(second, "B", "Second");
  await second.reload();
  await rename(first, "B", "First");
  await first.reload();
  await first.locator(".scenarios .opener").click();
  assert.equal(await first.locator(".work").count(), 2);
});

test("with storage blocked the page says so, and keeps the work for as long as the tab", async () => {
  const block = () => (Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError"); });
  const page = await site.open(site.address, { before: block });
  await rename(page, "A", "Mine");
  await sees(page, "storage is full or blocked");
  await example(page, "M/M/1");
  await page.locator(".scenarios .opener").click();
  await page.locator(".work .item").click();
  await sees(page.locator(".canvas"), "Mine");
});

test("files open by picker and by drop, and damaged input leaves the work alone", async () => {
  const page = await site.open();
  const drop = (text) => page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "lab.json"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, text);
  await press(page, "File");
  await page.getByLabel("A scenario file").setInputFiles(join(ROOT, "scenarios", "ring-ls.json"));
  await until(page, (now) => now.nodes === 8);
  await drop(await scenario("count-to-infinity"));
  await until(page, (now) => now.nodes === 3);

  const before = await call(page, "step", 5);
  await drop((await scenario("ties")).replace('"0.3s"', '"0,3s"'));
  await sees(page.getByRole("alert"), /Could not open lab.json. list.events\[4\].at \(line 14.*has a comma/);
  await page.goto((await call(page, "link")).slice(0, -20));
  await sees(page.getByRole("alert"), "The link is damaged: its end is missing");
  await page.reload();
  await sees(page.getByRole("alert"), "The link is damaged");
  assert.deepEqual(await state(page), before);
});

test("browser storage in format 1 opens whole", async () => {
  const entries = JSON.parse(await readFile(join(ROOT, "tests", "frozen", "v1-storage.json"), "utf8"));
  const page = await site.open(site.address, { before: `Object.assign(localStorage, ${JSON.stringify(entries)})` });
  assert.equal((await state(page)).events, 300);
  await example(page, "M/M/1");
  await example(page, "Every field of a network");
  assert.equal((await call(page, "runToEnd")).fingerprint, "d53229b6a8d31385");
});

test("a pasted table's columns are shown, corrected and only then opened", async () => {
  const page = await site.open();
  const table = "```csv\nsource,target,<b>rtt</b>,bandwidth,weight\nA,B,40,100,heavy\nB,C,50,10000,light\n```";
  await page.evaluate((text) => navigator.clipboard.writeText(text), table);
  await page.keyboard.press("Control+V");
  await sees(page.getByRole("alert"), "“heavy” is not a number");
  await page.getByLabel("Meaning of weight").selectOption("Left out");
  await sees(page, "It gives no unit, so Mb/s was assumed");
  await page.getByLabel("Meaning of <b>rtt</b>").selectOption("Delay");
  await page.getByLabel("Unit of <b>rtt</b>").selectOption("us");
  await press(page, "Open the network");
  const { links } = JSON.parse(await savedFile(page)).network;
  assert.deepEqual(links.map((link) => [link.delay, link.bandwidth]), [["40us", "100Mb"], ["50us", "10000Mb"]]);
});
