// A teacher sets an assignment, students hand it in, and the class is marked.

import assert from "node:assert/strict";
import { mkdtemp, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { button, call, download, press, state, type } from "./harness.mjs";
import { cli, sees, suite } from "./suite.mjs";

const site = await suite();
const shop = { tickscope: 1, title: "Shop", queues: { unit: "min", duration: 200, sources: [{ id: "Door", gaps: "exponential(1)", to: "Till" }], stations: [{ id: "Till", service: "exponential(1.5)" }] } };
const copied = (page) => page.evaluate(() => navigator.clipboard.readText());

async function handIn(page, name) {
  await type(page, "Your name", name);
  await press(page, "Hand in");
  await sees(page, "Copied");
  return copied(page);
}

async function startMarking(page) {
  for (const name of ["Teach", "Mark a class's work"]) await press(page, name);
}

test("an assignment is set, done, handed in and marked, in the page as on the command line", async () => {
  const teacher = await site.open();
  await call(teacher, "load", JSON.stringify(shop));
  for (const name of ["Teach", "Set an assignment on this scenario"]) await press(teacher, name);
  await teacher.getByLabel("Task").fill("Shorten the <b>wait</b>.");
  await teacher.getByLabel("Allow", { exact: true }).selectOption("every station's servers");
  await press(teacher, "Add a goal");
  await type(teacher, "At most", "4");
  await press(teacher, "Share it with the class");
  await sees(teacher, "Copied");
  const set = await copied(teacher);

  const links = [];
  for (const [name, label, text, verdict] of [["Ada", "Servers", "3", "Every goal is met"], ["=Bo()", "Servers", "1", "Not met"], ["Cy", "Service time", "0.1", "which you may not"]]) {
    const student = await site.open(set);
    await sees(student, "Shorten the <b>wait</b>.");
    await student.getByRole("button", { name: "Station Till" }).click();
    await type(student, label, text);
    await press(student, "Check the goals");
    await sees(student, verdict);
    links.push(await handIn(student, name));
    await student.context().close();
  }

  await startMarking(teacher);
  const sheet = `Time,Link\r\n${[...links, links[0].slice(0, -30)].map((link) => `9:00,${link}\r\n`).join("")}`;
  await teacher.locator("input[type=file]").setInputFiles({ name: "form.csv", mimeType: "text/csv", buffer: Buffer.from(sheet) });
  await sees(teacher, "1 of 4 passed");
  const marks = await download(teacher, "Download the marks as CSV");
  assert.match(marks, /^"?'=Bo\(\)/m);
  const folder = await mkdtemp(join(tmpdir(), "marks"));
  for (const [name, text] of [["set.txt", set], ["form.csv", sheet]]) await writeFile(join(folder, name), text);
  cli("mark", join(folder, "set.txt"), join(folder, "form.csv"), "--csv", join(folder, "marks.csv"));
  assert.equal(await readFile(join(folder, "marks.csv"), "utf8"), marks);

  await button(teacher, "Open").first().click();
  await sees(teacher, "Ada");
  assert.ok((await call(teacher, "runToEnd")).results.meanTime < 4);
});

test("a program that never ends costs only its own row", async () => {
  const lines = (body) => ["let n = 0;", "after(1, tick);", `fn tick() { ${body} }`];
  const linkOf = async (page, student, body) => {
    const assignment = { task: "Count to 1.", student, mayChange: ["program.lines"], runs: 1, goals: [{ measure: "n.value", atLeast: 1 }] };
    await call(page, "load", JSON.stringify({ tickscope: 1, title: "Count", program: { lines: lines(body) }, assignment }));
    return call(page, "link");
  };
  const page = await site.open();
  const links = [await linkOf(page, "Looper", "loop {}"), await linkOf(page, "Ada", "n += 1;"), await linkOf(page, "Echo", "tick();")];
  await linkOf(page, "", "");
  await startMarking(page);
  await page.getByLabel("The class's links").fill(links.join("\n"));
  await page.getByRole("progressbar", { name: "Marking" }).waitFor();
  await sees(page, "1 of 3 passed");
  await sees(page.getByRole("row", { name: "Echo" }), "deep");
  await sees(page.getByRole("row", { name: "Looper" }), "operations");
  assert.equal((await state(page)).events, 0);
});
