// Tours, a teacher's notes, presenting, embedding, exports and real topologies.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import scan from "jsqr";
import { button, call, clickNode, download, example, press, scenario, state, tab, type, until } from "./harness.mjs";
import { sees, suite } from "./suite.mjs";

const site = await suite();
const guide = (page) => page.getByRole("region", { name: "Guide" });
const answers = (page) => page.getByRole("group", { name: "Answers" }).locator("button");
const HOSTILE = '=1+1 <img src=x onerror="console.error(1)">';

test("the tour is offered once, and terms are defined in place", async () => {
  const page = await site.open();
  await press(page, "Take the quick tour");
  assert.deepEqual([(await state(page)).events, (await state(page)).time], [0, 0]);
  for (let step = 0; step < 6; step++) await press(page, "Next");
  await press(page, "Finish");
  await press(page, "Reset");
  const term = page.locator(".term").first();
  await term.focus();
  assert.equal(await term.evaluate((it) => getComputedStyle(it, "::after").content), JSON.stringify(await term.getAttribute("aria-description")));
  await page.reload();
  await example(page, "Two senders");
  await sees(page, "Ready");
  assert.equal(await button(page, "Take the quick tour").count(), 0);
});

test("practice hides the event set, and works by keyboard alone", async () => {
  const page = await site.open();
  await button(page, "Learn").focus();
  await page.keyboard.press("Enter");
  await page.locator(".learn-page h2:focus").waitFor();
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  for (let round = 1; round <= 3; round++) {
    await page.locator(".guide .said:focus").waitFor();
    assert.equal(await page.getByRole("group", { name: "Pending events" }).isVisible(), false);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await until(page, (now) => now.events === round);
    await page.locator(".guide .onward:focus").waitFor();
    await sees(guide(page), `of ${round} right`);
    await page.keyboard.press("Enter");
  }
});

test("a teacher's notes and questions travel in the link, as text", async () => {
  const page = await site.open();
  await call(page, "step", 9);
  await press(page, "Teach");
  await page.getByLabel("Kind").selectOption("my own question");
  await page.getByLabel("Question", { exact: true }).fill(HOSTILE);
  await page.getByLabel("Answers, one a line").fill("The link");
  const add = page.getByRole("button", { name: "Add it at this moment" });
  await add.click();
  await sees(page, "needs the right answer, and from 1 to 5 wrong");
  await page.getByLabel("Answers, one a line").fill("The link\nThe queue\n");
  await page.getByLabel("Reason").fill("It is the slowest.");
  await add.click();
  await call(page, "back", 9);
  await page.getByLabel("Text", { exact: true }).fill("Watch C.");
  await add.click();
  const student = await site.open(await call(page, "link"), { viewport: { width: 390, height: 844 } });
  await sees(guide(student), "Watch C.");
  await press(student, "Next");
  await press(student, "The queue");
  await sees(guide(student), HOSTILE);
  await sees(guide(student), "It is the slowest.");
  await button(student, "✓ The link").waitFor();
  assert.equal((await state(student)).events, 9);
});

test("a presentation has two views, follows a clicker, and can still be clicked", async () => {
  const page = await site.open();
  await press(page, "Teach");
  await press(page, "Present in large type");
  for (const key of ["PageDown", "PageDown", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await until(page, (now) => now.events === 2);
  await clickNode(page, "C");
  await page.locator(".inspector").waitFor();
  await tab(page, "Calendar queue");
  await sees(page, "8 buckets");
  assert.equal(await page.locator(".stage").count(), 0);
  assert.deepEqual(await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]), [1366, 768]);
  for (const key of ["Escape", "Escape"]) await page.keyboard.press(key);
  await button(page, "Share link").waitFor();
});

test("stepping on shows a question's answer, and counts for nothing", async () => {
  const page = await site.open();
  await press(page, "Learn");
  await press(page, "Practise: predict the next event");
  await answers(page).first().waitFor();
  await press(page, "Step");
  await sees(guide(page), "The answer is ticked");
  await sees(guide(page), "0 of 0 right");
  assert.equal((await state(page)).events, 1);
});

test("the QR code, as it is on the screen, scans to the link", async () => {
  for (const colorScheme of ["light", "dark"]) {
    const page = await site.open(undefined, { colorScheme, deviceScaleFactor: 2 });
    await call(page, "step", 7);
    await press(page, "Share link");
    const png = await page.getByRole("img", { name: "QR code" }).screenshot();
    const { pixels, width, height } = await page.evaluate(async (bytes) => {
      const picture = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
      const { width, height } = picture;
      const canvas = new OffscreenCanvas(width, height).getContext("2d");
      canvas.drawImage(picture, 0, 0);
      return { pixels: canvas.getImageData(0, 0, width, height).data, width, height };
    }, [...png]);
    assert.equal(scan(pixels, width, height)?.data, await call(page, "link"));
  }
});

test("the snippet embeds this moment in a course page, and stores nothing", async () => {
  const page = await site.open();
  await call(page, "step", 7);
  await press(page, "Share link");
  await page.getByRole("img", { name: "QR code" }).waitFor();
  site.network.files["/course.html"] = `<link rel=icon href=data:,><header>Course</header>${await page.getByLabel("The snippet").inputValue()}`;
  const course = await site.open(`${site.address}course.html`);
  const frame = course.frameLocator("iframe");
  await frame.getByRole("button", { name: "Step", exact: true }).click();
  await sees(frame, "8 events");
  assert.doesNotMatch(await frame.getByRole("link").getAttribute("href"), /embed/);
  await course.reload();
  await sees(frame, "7 events");
  assert.equal(await course.evaluate(() => localStorage.length), 0);
});

test("an address is shown, and fetched only after a yes", async () => {
  let fetches = 0;
  const text = await scenario("ring-dv");
  Object.defineProperty(site.network.files, "/big.json", { get: () => (fetches++, text) });
  const page = await site.open(`${site.address}?open=big.json`);
  await sees(page, `${site.address}big.json`);
  assert.equal(fetches, 0);
  await press(page, "Fetch and open it");
  await until(page, (now) => now.nodes === 8);
  assert.equal(page.url(), site.address);
  await sees(await site.open(`${site.address}?open=data:,1`), "must start with https://");
});

test("pictures and the hand table are exported, with users' text as text", async () => {
  const page = await site.open();
  await clickNode(page, "A");
  await type(page, "Name", "=<b>&A");
  await call(page, "runUntil", 0.3);
  const texts = (svg) => page.evaluate((text) => [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text, parsererror")].map((it) => it.textContent).join("|"), svg);
  await press(page, "Teach");
  assert.match(await texts(await download(page, "Save the picture as SVG")), /=<b>&A/);
  await tab(page, "Plots");
  assert.match(await texts(await download(page, "SVG")), /Flow 1: =<b>&A → D/);
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, "PNG")]);
  const png = await readFile(await file.path());
  assert.deepEqual([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.length > 30_000], ["PNG", 2400, true]);
  await press(page, "Teach");
  await page.getByRole("button", { name: "Hand-simulation table" }).click();
  assert.match(await download(page, "CSV"), /^\d+,[\d.]+,"'=<b>&A sends/m);
  await page.emulateMedia({ media: "print" });
  assert.deepEqual([await button(page, "Print").isVisible(), await page.getByRole("row").count()], [false, (await state(page)).events + 2]);
});

test("an edge list opens as a network, and says what was assumed", async () => {
  const page = await site.open();
  await press(page, "File");
  const buffer = Buffer.from("\ufeffVon;Nach;Kosten\r\nKöln;Bonn;1,5\r\nBonn;Köln;1,5\r\nBonn;Trier;2\r\n", "utf16le");
  await page.locator("input[type=file]").setInputFiles({ name: "rhein.csv", mimeType: "text/csv", buffer });
  await sees(page, "1 parallel link");
  await press(page, "Open the network");
  assert.equal((await state(page)).results.routing.tables.Köln.Trier.cost, 3.5);
});
