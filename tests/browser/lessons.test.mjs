// The course: every lesson to its end, with a wrong answer before each right one.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, button, clickLink, eventually, press, state, type } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };
// Each line is a lesson, a card, and its turns, as the native test of the lessons took them.
const cards = (await readFile(join(ROOT, "tests/expected/lesson-answers.jsonl"), "utf8")).trim().split("\n").map((line) => JSON.parse(line));
const openAt = (card, options) => site.open(`${site.address}#learn/${card}`, options);
const hint = (page) => page.locator(".turn p.wrong");

async function setStation(page, name, label, text) {
  await page.getByRole("button", { name: `Station ${name}` }).click();
  await type(page, label, text);
}

/** The goals that are met in a form, and not in the code. */
const CHANGES = {
  "fitting/8": async (page) => setStation(page, "Desk", "Service time", await page.locator(".prompt code").first().innerText()),
  "fitting/9": (page) => setStation(page, "Desk", "Service time", "uniform(2.5, 3.5)"),
  "comparing/9": async (page) => {
    await setStation(page, "Reception", "Servers", "1");
    await setStation(page, "Nurses", "Servers", "4");
  },
  "threads/9": (page) => page.getByLabel("Synchronise on a conflict").check(),
  "packets/9": async (page) => {
    await clickLink(page, "R", "B");
    await type(page, "Bandwidth", "1040kb");
  },
  "link-state/9": async (page) => {
    await clickLink(page, "A", "B");
    await type(page, "Cost A → B", "10");
  },
};

/** Gives these entries in whichever way the question takes them. */
async function enter(page, entries) {
  const [blanks, places] = [page.locator(".blanks :is(input, select)"), page.locator(`[data-place=${JSON.stringify(entries[0])}]`)];
  if (await places.count()) return places.click();
  if (!(await blanks.count())) return page.locator(".lesson :is(.answers, .board)").getByRole("button", { name: entries[0].replaceAll("`", ""), exact: true }).first().click();
  for (const [index, entry] of entries.entries()) {
    const blank = blanks.nth(index);
    await ((await blank.evaluate((it) => it.matches("select"))) ? blank.selectOption(entry) : blank.fill(entry));
  }
  await press(page, "Check");
}

async function meetGoal(page, place, lines) {
  await press(page, "Check the goals");
  await hint(page).waitFor();
  if (lines) {
    await page.locator(".cm-content").focus();
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText(lines.join("\n"));
  } else await CHANGES[place](page);
  await press(page, "Check the goals");
  await page.locator(".turn p.right.latest").waitFor();
}

/** The card before may have made the same runs already. */
async function runExperiment(page) {
  const [asked, run] = [page.locator(".prompt", { hasText: "Run the experiment" }), page.getByRole("button", { name: /^Run (the experiment|[24]0 more)/ })];
  await eventually(async () => {
    const isAsked = (await asked.count()) > 0;
    if (isAsked && (await run.count())) await run.first().click();
    return !isAsked;
  }, "the experiment ends");
}

async function takeTurn(page, place, turn) {
  const before = await page.locator(".turn").innerText();
  if (turn === "run") await press(page, "Take me there");
  else if (turn === "experiment") return runExperiment(page);
  else if (!turn.right) await meetGoal(page, place, turn.lines);
  else {
    if (turn.wrong) {
      await enter(page, turn.wrong);
      assert.match(await hint(page).innerText(), /^Not yet\. \S/, place);
      assert.equal(await button(page, "Show me the answer").count(), 0, `${place} gives its answer away`);
    }
    await enter(page, turn.right);
    await page.locator(".turn p.right.latest").waitFor();
    await hint(page).waitFor({ state: "detached" });
  }
  await eventually(async () => (await page.locator(".turn").innerText()) !== before, `${place} moves on`);
}

for (const [index, lesson] of [...new Set(cards.map((it) => it[0]))].entries()) {
  test(`lesson ${lesson} goes to its end, wrongly and then rightly`, async () => {
    const page = await openAt(lesson, index % 3 === 1 ? PHONE : {});
    for (const [, card, turns] of cards.filter((it) => it[0] === lesson).slice(0, -1)) {
      await page.waitForURL(new RegExp(`#learn/${lesson}/${card}$`));
      for (const turn of turns) await takeTurn(page, `${lesson}/${card}`, turn).catch((cause) => assert.fail(`Card ${card}: ${cause.message}`));
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), 0, `card ${card} is too wide`);
      await press(page, "Next");
    }
    await button(page, "Try it in the playground").waitFor();
    assert.equal(await page.locator(".wording > ul > li").count(), 3);
    await press(page, "← Learn");
    await page.reload();
    await sees(page, "You have finished 1 of 18 lessons");
  });
}

test("the answer comes only after a second try, and other numbers give a fresh case", async () => {
  const page = await openAt("clock/3");
  await enter(page, ["13"]);
  await sees(hint(page), "is it the earliest?");
  assert.ok(await button(page, "Step").isDisabled());
  await enter(page, ["6"]);
  await press(page, "Show me the answer");
  await sees(page, "It is 8 min");
  await press(page, "Step");
  await sees(page, "That event has fired");
  await press(page, "Other numbers");
  await enter(page, ["8"]);
  await hint(page).waitFor();
  await enter(page, ["10"]);
  await sees(page, "Yes.");
});

test("an event is dragged to its place, by mouse and by finger", async () => {
  for (const options of [{}, PHONE]) {
    const page = await openAt("calendar/4", options);
    const target = button(page, "Bucket 3, after 3.5");
    await target.evaluate((it) => it.scrollIntoView({ block: "center" }));
    const [from, to] = (await Promise.all([page.locator(".in-hand-event"), target].map((it) => it.boundingBox()))).map((it) => ({ x: it.x + it.width / 2, y: it.y + it.height / 2 }));
    if (options.hasTouch) {
      const screen = await page.context().newCDPSession(page);
      for (const [type, touchPoints] of [["touchStart", [from]], ["touchMove", [to]], ["touchEnd", []]]) await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
    } else await page.locator(".in-hand-event").dragTo(target);
    await sees(page, "11 mod 8 is bucket 3");
  }
});

test("the browser's Back returns from a lesson to the course, and a lesson leads into the playground", async () => {
  const page = await site.open();
  for (const name of ["Learn", "Begin with lesson 1", "Step"]) await press(page, name);
  await page.goBack();
  await sees(page, "Learn simulation by doing it");
  await page.goto(`${site.address}#learn/clock/3`);
  await press(page, "Open in the playground");
  await button(page, "Teach").waitFor();
  assert.equal((await state(page)).events, 2);
});

test("a teacher changes a lesson's file and shares it, and its text stays text", async () => {
  const hostile = "<img src=x onerror=console.error(1)> [a](javascript:alert(1))";
  const page = await openAt("");
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByLabel("Download a lesson's file").selectOption("Why the clock jumps")]);
  const text = (await readFile(await file.path(), "utf8")).replace("A barber wonders", hostile);
  const open = (text) => page.locator("input[type=file]").setInputFiles({ name: "mine.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await open(text.replace('"views"', '"vews"'));
  await sees(page, "cards[0]");
  await open(text);
  await press(page, "Share link");
  await sees(page, "Copied");
  const student = await site.open(await page.evaluate(() => navigator.clipboard.readText()));
  await sees(student, hostile);
  assert.equal(await student.locator(".wording :is(img, a)").count(), 0);
});

test("progress that was stored in the first format is found again", async () => {
  const stored = await readFile(join(ROOT, "tests", "frozen", "v1-progress.json"), "utf8");
  const page = await site.open(`${site.address}#learn`, { before: `Object.assign(localStorage, ${stored})` });
  await sees(page, "You have finished 1 of 18 lessons");
});
