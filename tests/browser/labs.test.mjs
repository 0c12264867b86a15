import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { call, clickLink, clickNode, create, download, example, nodeButton, press, savedFile, scenario, state, tab, type, until } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const program = (page) => page.getByRole("textbox", { name: "awk program" });
const printed = (page) => page.getByRole("log", { name: "awk's output" });

test("a RED lab goes from the paste to the plot, and awk agrees with the command line", async () => {
  const page = await site.open();
  await page.evaluate((text) => navigator.clipboard.writeText(text), JSON.parse(await scenario("script-red")).script.lines.join("\n"));
  await page.keyboard.press("Control+V");
  await sees(page, "RED counts bytes");
  await tab(page, "Output");
  await press(page, "Run to the end");
  await sees(page.getByRole("log", { name: "Console" }), "packets were dropped.");
  await press(page, "See the xgraph plot");
  for (const words of ["RED, in bytes", "length", "average"]) await sees(page.locator(".plots svg"), words);

  await tab(page, "awk");
  await press(page, "Run awk");
  await sees(page.locator(".awk svg"), "Flow id 3");
  await page.getByLabel("Reads", { exact: true }).selectOption("out.tr");
  await page.getByLabel("Program", { exact: true }).selectOption("Loss");
  await printed(page).waitFor();
  const folder = mkdtempSync(join(tmpdir(), "tickscope-"));
  cli("run", "scenarios/script-red.json", "--out-dir", folder);
  assert.equal(await download(page, "Download"), cli("awk", "-f", "src/awk/programs/loss.awk", join(folder, "out.tr")));
  rmSync(folder, { recursive: true });
});

test("an awk program's mistakes get their lines, it cannot freeze the page, and it is shared", async () => {
  const page = await site.open();
  await tab(page, "awk");
  for (const [text, words] of [["\n{ print $1 ", "Line 2"], ["BEGIN { while (1) {} }", "20 million"], ['BEGIN { system("ls") }', "system"]]) {
    await program(page).fill(text);
    await press(page, "Run awk");
    await sees(page.locator(".awk").getByRole("alert"), words);
  }
  await program(page).fill("");
  await page.keyboard.type('/^d/ { n++ } END { print "<b>" n }');
  await press(page, "Run awk");
  const { results } = await call(page, "runToEnd");
  await sees(printed(page), `<b>${results.dropped}`);
  await press(page, "Share link");
  const other = await site.open(await page.getByRole("textbox", { name: "The link" }).inputValue());
  assert.equal(await program(other).inputValue(), await program(page).inputValue());
});

test("a lab's folder, or several of its files, open as one script", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tickscope-"));
  const files = {
    "run.tcl": `source setup.tcl\nputs [exec awk -f count.awk out.tr]`,
    "setup.tcl": "set f [open out.tr w]; puts $f a; puts $f b; close $f",
    "count.awk": 'END { print NR " lines" }',
  };
  mkdirSync(join(folder, "lab"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, "lab", name), text);

  const dropped = await site.open();
  const browser = await dropped.context().newCDPSession(dropped);
  const data = { items: [], files: [join(folder, "lab")], dragOperationsMask: 1 };
  for (const kind of ["dragEnter", "dragOver", "drop"]) await browser.send("Input.dispatchDragEvent", { type: kind, x: 300, y: 300, data });
  const chosen = await site.open();
  await press(chosen, "File");
  await chosen.getByLabel("A scenario file").setInputFiles(Object.keys(files).map((name) => join(folder, "lab", name)));
  for (const page of [dropped, chosen]) {
    await sees(page, "Opened run.tcl with count.awk and setup.tcl.");
    await sees(page.getByRole("log", { name: "Console" }), "2 lines");
  }
  await chosen.locator("summary", { hasText: "count.awk" }).click();
  await chosen.getByLabel("The text of count.awk").fill('END { print NR " rows" }');
  await chosen.keyboard.press("Tab");
  await sees(chosen.getByRole("log", { name: "Console" }), "2 rows");
  rmSync(folder, { recursive: true });
});

test("a link's form chooses its discipline and its losses, and the close-up follows", async () => {
  const page = await site.open();
  await example(page, "RED drops early");
  await call(page, "runUntil", 5);
  await sees(page.locator(".share.bottom"), "average");
  await clickLink(page, "R", "D");
  await page.getByLabel("Discipline").selectOption("DRR");
  await page.getByText("Losses and counts").click();
  await type(page, "Loss R → D", "5%");
  const [link] = JSON.parse(await savedFile(page)).network.links;
  assert.deepEqual([link.discipline.kind, link.loss], ["drr", 0.05]);
  await call(page, "runUntil", 5);
  await sees(page.locator(".share.bottom"), /bucket \d/i);
});

test("a LAN is drawn, and its stations collide", async () => {
  const page = await site.open();
  await create(page, "Network");
  for (const x of [150, 330, 510]) await page.mouse.click(x, 220);
  await press(page, "+ LAN");
  await page.mouse.click(330, 400);
  await press(page, "+ Link");
  for (const node of ["A", "LAN", "B", "LAN", "C", "LAN"]) await nodeButton(page, node).click();
  for (const from of ["A", "B"]) {
    await press(page, "+ Traffic");
    for (const node of [from, "C"]) await clickNode(page, node);
  }
  for (let steps = 0; !(await page.locator(".narration").innerText()).includes("collision"); steps++) {
    assert.ok(steps < 30, "they never collide");
    await press(page, "Step");
    await until(page, (now) => now.events === steps + 1);
  }
  await call(page, "runUntil", 1);
  const { results } = await state(page);
  assert.ok(results.received > 100 && results.dropped === 0, JSON.stringify(results.flows));
});
