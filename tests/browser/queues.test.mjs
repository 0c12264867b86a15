// Networks of queues, their experiments, and the lab for randomness.
import assert from "node:assert/strict";
import { test } from "node:test";
import { button, call, create, eventually, example, press, savedFile, scenario, state, tab, type } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const dots = (page) => page.locator("circle.run");

async function clickCanvas(page, across) {
  const box = await page.getByRole("group", { name: "Network of queues" }).boundingBox();
  await page.mouse.click(box.x + across * box.width, box.y + box.height / 2);
}

test("a tandem is drawn, and two versions of it are compared as the command line does", async () => {
  const page = await site.open();
  await create(page, "Network of queues");
  await clickCanvas(page, 0.15);
  await press(page, "+ Station");
  for (const across of [0.4, 0.65]) await clickCanvas(page, across);
  await press(page, "+ Route");
  for (const name of ["Source 1", "Station 1", "Station 1", "Station 2"]) await press(page, name);
  await press(page, "Select");
  await press(page, "Station 2");
  await page.getByRole("textbox", { name: "Service time" }).fill("normal(2, 2)");
  await sees(page.locator(".preview"), "A negative draw, 16% of them, is drawn again.");
  await type(page, "Service time", "erlang(2, 3)");
  await sees(page.locator(".queue-results"), "Pollaczek-Khinchine");

  await tab(page, "Experiment");
  await page.getByLabel("Compare").selectOption("two versions");
  await sees(page, "has been kept as version A");
  await type(page, "Servers", "2");
  await press(page, "Run the experiment");
  await button(page, "Run 10 more").waitFor();
  await sees(page, "lower for B than for A");
  const link = await call(page, "link");
  const printed = cli("experiment", link).match(/^B − A +(.+? min)/m)[1];
  await sees(page, `B − A: ${printed}`);
  assert.equal((await call(page, "runToEnd")).fingerprint, JSON.parse(cli("run", link, "--json")).fingerprint);
});

test("more runs add dots, a dot opens its run, and results survive a reload", async () => {
  const page = await site.open();
  await example(page, "A walk-in clinic");
  await tab(page, "Experiment");
  await type(page, "Warm-up (min)", "0");
  await press(page, "Run the experiment");
  await press(page, "Run 20 more");
  await button(page, "Run 40 more").waitFor();
  const names = () => dots(page).evaluateAll((all) => all.map((it) => it.ariaLabel));
  const before = await names();
  assert.equal(before.length, 40);
  await page.reload();
  await button(page, "Run 40 more").waitFor();
  assert.deepEqual(await names(), before);

  await dots(page).last().click();
  await sees(page.locator(".queue-results"), `mean time inside: ${before.at(-1).split(": ")[1]}`);
  await page.getByRole("button", { name: "Back to the experiment" }).click();
  await type(page, "Precision", "1%");
  await press(page, "Run the experiment");
  await eventually(async () => (await dots(page).count()) > 100);
});

test("the warm-up is dragged on Welch's plot, and a hundred intervals mark their misses", async () => {
  const page = await site.open();
  await call(page, "load", (await scenario("clinic")).replace('"duration": 2400', '"duration": 500'));
  await tab(page, "Experiment");
  await page.getByLabel("Method").selectOption("find the warm-up");
  await press(page, "Run the experiment");
  await button(page, "Run 20 more").waitFor();
  const box = await page.getByLabel("End of the warm-up").boundingBox();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + 0.2 * box.width, box.y + box.height / 2, { steps: 4 });
  await page.mouse.up();
  await sees(page, /Warm-up: (9\d|1[01]0) min/);
  await type(page, "Replications", "3");
  await page.getByLabel("Method").selectOption("100 intervals");
  await press(page, "Run the experiment");
  const { hold } = JSON.parse(cli("experiment", await call(page, "link"), "--json")).coverage;
  await sees(page, `${hold} of 100 intervals hold`);
  assert.equal((await page.locator("path.misses").getAttribute("d")).match(/M/g).length, 100 - hold);
});

test("customers are seen to wait, be blocked and give up, and have a table", async () => {
  const page = await site.open();
  await example(page, "Rossetti");
  await call(page, "runUntil", 21);
  assert.deepEqual(await page.locator(".customer text").allTextContents(), ["4", "5", "6", "7"]);
  assert.deepEqual(await page.locator(".trace-table tbody tr").nth(3).locator("td").allTextContents(), ["4", "14", "3", "19", "5", "…", "…"]);
  for (const [name, look] of [["tandem", "blocked"], ["call-centre", "lost"]]) {
    await call(page, "load", await scenario(name));
    await press(page, "Go to");
    await page.getByRole("button", { name: /blocked|gives up|lost|turned away/i }).click();
    await page.locator(`.customer.${look}`).waitFor();
  }
});

test("the lab shows RANDU's fault, inverts a dragged number, and puts a fit into a station", async () => {
  const page = await site.open();
  await example(page, "A walk-in clinic");
  await press(page, "Randomness lab");
  await page.getByLabel("Generator").selectOption("RANDU");
  await page.getByLabel("Numbers tested").selectOption("100,000");
  await sees(page, "period is 536,870,912");
  await sees(page.locator("tr", { hasText: "on triples" }), "fails");
  await type(page, "Modulus m", "2^31 - 1");
  await sees(page, "period is 1,073,741,823");

  await press(page, "Variates");
  const axis = await page.locator(".uniform .axis").boundingBox();
  await page.mouse.click(axis.x + 60, axis.y + axis.height / 2);
  const [uniform, value] = (await page.getByText(/ becomes /).innerText()).match(/\d+(\.\d+)?/g).map(Number);
  assert.ok(Math.abs(uniform - 0.5) < 0.01 && Math.abs(value + 2 * Math.log(uniform)) < 1e-3);
  await press(page, "Draw 100");
  await sees(page, "101 values");

  await press(page, "Fitting");
  await page.getByLabel("Measurements").fill("Minuten\n1,5\n2,5\n0,5\n4\n1,5\n2");
  await sees(page, "Commas were read as decimal marks.");
  await sees(page, "too kind");
  await press(page, "Use exponential");
  await page.getByRole("textbox", { name: "Service time" }).waitFor();
  assert.equal(JSON.parse(await savedFile(page)).queues.stations[0].service, "exponential(2)");
});

test("a million measurements are fitted, and the page goes on", async () => {
  const page = await site.open();
  await press(page, "Randomness lab");
  await press(page, "Fitting");
  const values = Array.from({ length: 1e6 }, (_, at) => (-3 * Math.log((at + 0.5) / 1e6)).toPrecision(6));
  await page.getByLabel("Open a file").setInputFiles({ name: "times.csv", mimeType: "text/csv", buffer: Buffer.from(values.join("\r\n")) });
  await sees(page, "Fitting…");
  assert.equal((await state(page)).events, 0);
  await page.getByText("1,000,000 values").waitFor({ timeout: 90_000 });
  await sees(page.locator(".fits tbody tr").first(), "exponential(3)");
});
