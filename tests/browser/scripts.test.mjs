import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, button, call, centre, clickNode, create, download, editorText, example, press, state, tab, type, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const sample = (name) => readFileSync(join(ROOT, "tests", "ns2", name), "utf8");
const editor = (page) => page.getByRole("textbox", { name: "The script", exact: true });

async function paste(page, text) {
  await page.evaluate((words) => navigator.clipboard.writeText(words), text);
  await page.keyboard.press("Control+V");
}

test("a pasted script steps, lights its lines, rewinds and shares", async () => {
  const page = await site.open();
  await paste(page, sample("ring-dv.tcl"));
  await page.locator(".event-set .rows .row", { hasText: "$cbr start" }).click();
  await press(page, "Run until it");
  await sees(page.locator(".cm-line.ran"), '$ns at 0.6 "$cbr start"');
  await call(page, "runToEnd");
  await sees(page.getByRole("log", { name: "Console" }), "received 286, lost 11");
  await page.keyboard.press("ArrowLeft");
  await page.getByRole("log", { name: "Console" }).waitFor({ state: "detached" });
  await press(page, "Share link");
  const other = await site.open(await page.getByRole("textbox", { name: "The link" }).inputValue());
  const here = await state(page);
  await until(other, (now) => now.events === here.events);
  assert.deepEqual(await state(other), here);
  assert.equal(await editorText(other), sample("ring-dv.tcl"));
});

test("the page prints and writes the same bytes as the command line", async () => {
  const page = await site.open();
  for (const name of readdirSync(join(ROOT, "tests", "ns2"))) {
    const folder = mkdtempSync(join(tmpdir(), "tickscope-"));
    const words = ["run", join(ROOT, "tests", "ns2", name), "--out-dir", folder];
    const printed = execFileSync(join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "tickscope"), words, { cwd: ROOT, encoding: "utf8", stdio: "pipe" });
    await call(page, "load", sample(name));
    const { results } = await call(page, "runToEnd");
    assert.deepEqual(results.script.files.toSorted(), readdirSync(folder).toSorted());
    await tab(page, "Output");
    assert.equal(await download(page, "Download"), printed, name);
    for (const file of results.script.files) {
      await press(page, file);
      // Chromium drops downloads that follow each other too quickly.
      await page.waitForTimeout(150);
      assert.ok((await download(page, "Download")) === readFileSync(join(folder, file), "utf8"), `${name}: ${file}`);
    }
    rmSync(folder, { recursive: true });
  }
});

test("errors and warnings stand on their lines, and go when they are mended", async () => {
  const page = await site.open();
  await create(page, "ns-2 script");
  await editor(page).click();
  await paste(page, "set ns [new Simulator]\n$ns at 1.0ms {puts <b>[lindex $argv 1]</b>}\nsource lib.tcl\nset x [expr [lindex $argv 0] * 2]\n$ns run");
  await sees(page.locator(".remark.caution"), "ns-2 reads “1.0ms” as 1 s");
  await sees(page.locator(".remark.error"), "lib.tcl");
  await page.getByLabel("Add a file that it reads").setInputFiles({ name: "lib.tcl", mimeType: "text/plain", buffer: Buffer.from("puts sourced") });
  await sees(page.locator(".remark.error"), "given no arguments");
  await type(page, "Arguments", "3 {two words}");
  await page.locator(".remark.error").waitFor({ state: "detached" });
  await editor(page).click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("\nputs $x");
  await page.getByRole("button", { name: "Step" }).click();
  await until(page, (now) => now.events === 1);
  assert.equal(await page.getByRole("log", { name: "Console" }).innerText(), "sourced\n<b>two words</b>\n6");
  await page.waitForTimeout(500);
  await page.reload();
  assert.match(await editorText(page), /puts \$x$/);
});

test("a script survives a reload just after it is typed", async () => {
  const page = await site.open();
  await create(page, "ns-2 script");
  await page.getByLabel("The script").fill("puts hurried");
  await page.reload();
  assert.equal(await editorText(page), "puts hurried");
});

test("an endless loop leaves the page alive, and ends on its line", async () => {
  const page = await site.open();
  await page.evaluate(() => {
    window.frames_ = 0;
    const count = () => requestAnimationFrame(() => count(window.frames_++));
    count();
  });
  await paste(page, "set ns [new Simulator]\n$ns at 1 {\n  catch { while 1 { incr i } }\n}\n$ns run");
  await sees(page, "The script has run as far as");
  const before = await page.evaluate(() => window.frames_);
  await page.getByRole("button", { name: "Step" }).click();
  await sees(page.getByRole("alert"), "stopped on line 3: the script is past the limit of 20 million steps");
  assert.ok((await page.evaluate(() => window.frames_)) > before + 10);
});

test("xgraph's plot, the script's picture, and a dragged node", async () => {
  const page = await site.open();
  await example(page, "A lab script");
  const [x, y] = await centre(page, "n(3)");
  await call(page, "step", 300);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y - 50, { steps: 4 });
  await page.mouse.up();
  assert.ok(Math.abs((await centre(page, "n(3)"))[1] - (y - 50)) < 3);
  assert.equal((await state(page)).events, 300);
  await sees(page.locator(".caption.name"), "FTP");
  await clickNode(page, "n(0)");
  await press(page, "Flow 1: n(0) → n(3)");
  await sees(page.locator(".inspector"), "Congestion window");
  await tab(page, "Output");
  await press(page, "Run to the end");
  await press(page, "See the xgraph plot");
  await sees(page.locator(".plot-rows"), "The window, as the script sampled it");
});

test("TCP is picked in the editor, and a network goes to ns-2 and back", async () => {
  const page = await site.open();
  await tab(page, "Traffic and timeline");
  await page.getByRole("button", { name: "Flow 1:" }).click();
  await page.getByRole("combobox", { name: "Kind", exact: true }).selectOption("FTP over TCP");
  await page.getByRole("combobox", { name: "Over" }).selectOption("TCP Reno");
  await press(page, "Go to");
  await press(page, "A TCP window is cut");
  await sees(page.locator(".narration"), "the window falls from");
  await press(page, "Plot its window");
  await sees(page.locator(".plot-rows"), "Flow 1: Reno");
  const { results } = await call(page, "runToEnd");
  for (const name of ["File", "Convert to an ns-2 script"]) await press(page, name);
  await sees(page, "The two give the same trace");
  assert.match(await download(page, "Download the script"), /new Agent\/TCP\/Reno/);
  await press(page, "Open it here");
  for (const name of ["File", "Convert to a network that you can edit"]) await press(page, name);
  await press(page, "Open it here");
  await button(page, "Edit").waitFor();
  assert.deepEqual((await call(page, "runToEnd")).results.flows, results.flows);
});
