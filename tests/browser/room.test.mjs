// The page in a classroom: questions on a projector, a phone, a course page's frame, and storage.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { DIST, ROOT, button, call, clickNode, eventually, example, pace, press, scenario, state, type } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const guide = (page) => page.getByRole("region", { name: "Guide" });
const works = (page) => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("tickscope.work.")).length);

async function withQuestions(page) {
  const notes = [];
  for (const note of [{ text: "Where will it wait?", answers: ["At C", "At D", "Nowhere at all"], reason: "The link to D is busy with the packet before it, so it must wait its turn." }, { text: "Watch the queue." }]) {
    const { events, time } = await call(page, "step", notes.length ? 60 : 3);
    notes.push({ after: events, time, ...note });
  }
  await call(page, "load", JSON.stringify({ ...JSON.parse(await scenario("first-steps")), notes }));
}

test("presenting stops at each of the teacher's questions, by clicker and at full speed", async () => {
  const page = await site.open();
  await withQuestions(page);
  await pace(page, "Full speed");
  await page.keyboard.press("p");
  for (let clicks = 0; clicks < 3; clicks++) await page.keyboard.press("PageDown");
  await sees(guide(page), "Where will it wait?");
  await page.keyboard.press("PageDown");
  await button(page, "✓ At C").waitFor();
  await page.keyboard.press("PageDown");
  await guide(page).waitFor({ state: "detached" });
  await press(page, "Play");
  await sees(guide(page), "Watch the queue.");
  assert.equal((await state(page)).events, 63);
  await press(page, "Reset");
  await guide(page).waitFor({ state: "detached" });
});

for (const [width, height] of [[390, 844], [360, 640]]) {
  test(`on a phone of ${width} by ${height}, a link opens with all that a reader needs in sight`, async () => {
    const teacher = await site.open();
    await withQuestions(teacher);
    await call(teacher, "step", 3);
    const page = await site.open(await call(teacher, "link"), { viewport: { width, height }, hasTouch: true });
    const isInSight = async (locator) => {
      const box = await locator.boundingBox();
      return box.height > 20 && box.y >= 0 && box.y + box.height <= height && box.x + box.width <= width;
    };
    await button(page, "At C").tap();
    await sees(guide(page), "Right.");
    assert.ok(await page.locator(".guide .words").evaluate((it) => it.scrollHeight <= it.clientHeight), "the reason is whole");
    await button(page, "Close the guide").tap();
    await button(page, "Step").tap();
    assert.equal(await page.locator(".row").count(), 3);
    for (const part of [".canvas", ".narration", ".row:last-child"]) assert.ok(await isInSight(page.locator(part)), part);
    assert.ok((await isInSight(button(page, "Step"))) && (await button(page, "Step").boundingBox()).y > 0.85 * height);
    assert.deepEqual(await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]), [width, height]);
    await button(page, "Edit").tap();
    await button(page, "Share link").waitFor();
  });
}

test("it starts in a sandboxed frame, whether or not the server allows any origin", async () => {
  const link = await call(await site.open().then(async (page) => (await call(page, "step", 7), page)), "link");
  site.network.files["/course.html"] = `<link rel=icon href=data:,><header>Course</header><iframe sandbox="allow-scripts" width=1200 height=700 src="${link}"></iframe>`;
  for (const allowsAnyOrigin of [true, false]) {
    site.network.allowsAnyOrigin = allowsAnyOrigin;
    const frame = (await site.open(`${site.address}course.html`, { serviceWorkers: "allow" })).frameLocator("iframe");
    await frame.getByRole("button", { name: "Step", exact: true }).click();
    await sees(frame, "8 events");
    for (const name of ["+ Event", "Schedule it"]) await frame.getByRole("button", { name }).click();
    await sees(frame, "You scheduled");
    assert.deepEqual(site.errors.splice(0).filter((error) => allowsAnyOrigin || !/CORS policy|ERR_FAILED/.test(error)), []);
  }
});

test("two copies on one origin keep their scenarios apart, and both see the first release's work", async () => {
  const entries = await readFile(join(ROOT, "tests", "frozen", "v1-storage.json"), "utf8");
  site.network.files["/copy.html"] = await readFile(join(DIST, "index.html"));
  const first = await site.open(undefined, { before: `if (!localStorage.length) Object.assign(localStorage, ${entries})` });
  await example(first, "M/M/1");
  await first.reload();
  const second = await site.visit(first.context(), `${site.address}copy.html`);
  await sees(second.locator("header"), "Every field of a network");
  await example(second, "Ties");
  await second.reload();
  for (const [address, title] of [[site.address, "M/M/1"], [`${site.address}copy.html`, "Ties"]]) {
    const page = await site.visit(first.context(), address);
    await sees(page.locator("header"), title);
    await example(page, "Every field of a network");
  }
});

test("the page asks for lasting storage, says if that is refused, and downloads all the work", async () => {
  for (const isGranted of [true, false]) {
    const page = await site.open(undefined, { before: `navigator.storage.persist = async () => (window.asked = true, ${isGranted})` });
    assert.equal(await page.evaluate(() => window.asked), undefined);
    for (const [title, name] of [["Two senders", "Mine"], ["Counting to", "Ours"]]) {
      await example(page, title);
      await clickNode(page, "A");
      await type(page, "Name", name);
    }
    await eventually(async () => (await works(page)) === 2);
    await page.locator(".scenarios .opener").click();
    await sees(page.locator(".your-work"), isGranted ? "has promised not to clear it" : "Safari clears it");
    const [file] = await Promise.all([page.waitForEvent("download"), press(page, "Download all of it")]);
    const unzipped = execFileSync("unzip", ["-p", await file.path(), "2-two-senders-share-a-link.json"], { encoding: "utf8" });
    assert.equal(JSON.parse(unzipped).network.nodes[0].name, "Mine");
  }
});

test("a lesson leaves nothing under Your work", async () => {
  const page = await site.open();
  await page.goto(`${site.address}#learn/calendar/4`);
  await press(page, "Bucket 3, after 3.5");
  await sees(page, "Yes.");
  for (const name of ["← Learn", "← Back to the playground"]) await press(page, name);
  await page.reload();
  assert.equal(await works(page), 0);
});

test("a browser that is too old is told so", async () => {
  const page = await site.open(undefined, { before: () => (CSS.supports = () => false), ready: ".loading" });
  await sees(page.getByRole("alert"), "needs Safari 16, Chrome or Edge 109, or Firefox 115");
  assert.equal(await page.getByRole("progressbar").count(), 0);
});
