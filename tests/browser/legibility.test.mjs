// What the back row can read: the size of type, labels that stay apart, and the fonts' symbols.
import assert from "node:assert/strict";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, call, press, scenario, tab, viewNames } from "./harness.mjs";
import { suite } from "./suite.mjs";

const site = await suite();
const examples = (await readdir(join(ROOT, "scenarios"))).map((file) => file.replace(/\.\w+$/, ""));
const MAIN = ".down > .across > .pane";

/** Text that is smaller on the screen than `least`, and labels that overprint or leave their picture. */
const faults = (page, least) => page.evaluate(async (least) => {
  for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
  const found = [];
  for (const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT); walker.nextNode(); ) {
    const [element, text] = [walker.currentNode.parentElement, walker.currentNode.data.trim()];
    if (!text || !element.checkVisibility() || element.closest(".unseen, title")) continue;
    const matrix = element.getScreenCTM?.();
    const size = parseFloat(getComputedStyle(element).fontSize) * (matrix ? Math.hypot(matrix.a, matrix.b) : 1);
    if (size < least - 0.01) found.push(`“${text}” is ${size.toFixed(1)} px`);
  }
  const picture = document.querySelector(".canvas svg")?.getBoundingClientRect();
  const labels = [...document.querySelectorAll(".caption, .node text")].map((it) => [it.textContent, it.getBoundingClientRect()]);
  labels.forEach(([text, a], index) => {
    if (a.left < picture.left || a.right > picture.right || a.top < picture.top || a.bottom > picture.bottom) found.push(`“${text}” is clipped`);
    const other = labels.slice(0, index).find(([, b]) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2);
    if (other) found.push(`“${text}” prints over “${other[0]}”`);
  });
  if (document.documentElement.scrollWidth > innerWidth || document.documentElement.scrollHeight > innerHeight) found.push("the page scrolls");
  return [...new Set(found)].slice(0, 3);
}, least);

const SCREENS = [["a laptop", 1366, 768, 12], ["a projector", 1920, 1080, 16], ["a small projector", 1366, 768, 16], ["a phone", 390, 844, 12]];
for (const [screen, width, height, least] of SCREENS) {
  test(`on ${screen}, no text is under ${least} px, and no label is clipped or overprinted`, async () => {
    const page = await site.open(undefined, { viewport: { width, height }, reducedMotion: "reduce" });
    if (least === 16) await page.keyboard.press("p");
    const found = [];
    const look = async (where) => found.push(...(await faults(page, least)).map((fault) => `${where}: ${fault}`));
    for (const name of examples) {
      await call(page, "load", await scenario(name));
      await (name.startsWith("ring") ? call(page, "runUntil", 1.27) : call(page, "step", 134));
      await look(name);
      if (width < 900 || !["ring-dv", "script-lab", "cellular-seven", "queue-mmck"].includes(name)) continue;
      for (const view of await viewNames(page)) {
        await tab(page, view, MAIN);
        await look(`${name}, ${view}`);
      }
      await tab(page, "Calendar queue", MAIN);
      await press(page, "Slow motion");
      await press(page, "Step");
      await look(`${name}, slow motion`);
    }
    assert.deepEqual(found, []);
  });
}

test("every symbol that the page can write is in a font that it ships", async () => {
  const folders = ["src/ui", "src/player", "src/models", "lessons", "scenarios", "www"].map((folder) => join(ROOT, folder));
  const entries = (await Promise.all(folders.map((folder) => readdir(folder, { recursive: true, withFileTypes: true })))).flat();
  const texts = await Promise.all(entries.filter((it) => it.isFile()).map((it) => readFile(join(it.parentPath, it.name), "utf8")));
  const symbols = [...new Set(texts.join("").match(/\P{ASCII}/gu))].join(" ");
  assert.ok(symbols.includes("→"));
  const page = await site.open();
  const devtools = await page.context().newCDPSession(page);
  await Promise.all(["DOM", "CSS"].map((domain) => devtools.send(`${domain}.enable`)));
  for (const tag of ["p", "code"]) {
    await page.evaluate(async ([tag, textContent]) => {
      document.body.appendChild(Object.assign(document.createElement(tag), { textContent })).getBoundingClientRect();
      await document.fonts.ready;
      await new Promise(requestAnimationFrame);
    }, [tag, symbols]);
    const { root } = await devtools.send("DOM.getDocument");
    const { nodeId } = await devtools.send("DOM.querySelector", { nodeId: root.nodeId, selector: `body > ${tag}` });
    const { fonts } = await devtools.send("CSS.getPlatformFontsForNode", { nodeId });
    assert.deepEqual([fonts.length, fonts.filter((font) => !font.isCustomFont)], [2, []]);
  }
});

test("a model that is typed in minutes is shown in minutes", async () => {
  const page = await site.open();
  await call(page, "load", JSON.stringify({ tickscope: 1, queue: { arrivals: { fixed: "2.5min" }, service: { fixed: "3.37min" } } }));
  await call(page, "step", 3);
  assert.equal(await page.getByLabel("Simulated time").innerText(), "5.87 min");
  assert.doesNotMatch(await page.locator("main").innerText(), /\d m?s\b/);
});
