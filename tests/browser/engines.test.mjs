// The main flows in WebKit, and the style sheets against the oldest browsers that the page is for.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFile, readdir } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, RUNAWAY_CALLS, eventually } from "./harness.mjs";
import { cli, suite } from "./suite.mjs";
import { launchWebKit } from "./webdriver.mjs";

const OLDEST = { safari: 16, chrome: 109, firefox: 115 };
/** Without these the page only looks a little plainer. */
const HARMLESS = ["overflow-anchor", "scrollbar-width", "user-select", "text-size-adjust", "outline"];

const site = await suite();
const skip = !process.env.REQUIRE_PEERS && spawnSync("WebKitWebDriver", ["--help"]).error && "WebKitWebDriver is not installed";

test("WebKit builds a network, drags, steps, shares, presents and experiments", { skip }, async (context) => {
  const page = await launchWebKit();
  context.after(page.close);
  const find = (selector, text = "") => page.evaluate((selector, text) => {
    const box = [...document.querySelectorAll(selector)].find((it) => it.textContent.startsWith(text))?.getBoundingClientRect();
    return box && [box.x + box.width / 2, box.y + box.height / 2];
  }, selector, text);
  const click = async (label) => {
    await eventually(() => find("button", label), `there is a button ${label}`);
    await page.mouse(await find("button", label));
  };
  const shows = (text) => eventually(() => page.evaluate((words) => document.body.innerText.includes(words), text), `it shows ${text}`);
  const call = (name) => page.evaluate((name) => window.tickscope[name](), name);
  const dragsNode = async () => {
    const [x, y] = await find(".node circle");
    await page.mouse([x, y], [x + 20, y + 10], [x + 50, y + 30]);
    await eventually(async () => Math.hypot(...(await find(".node circle")).map((now, axis) => now - [x + 50, y + 30][axis])) < 3, "the node is where it was dragged to");
  };

  await page.goto(site.address);
  await click("Step");
  await page.key("\uE014");
  await shows("2 events");
  const paints = await page.evaluate(() => [[".node circle", "fill"], [".node text", "fill"], [".link path:last-child", "stroke"]].map(([it, paint]) => getComputedStyle(document.querySelector(it))[paint]));
  assert.deepEqual(paints, ["rgb(255, 255, 255)", "rgb(24, 32, 51)", "rgb(163, 171, 186)"]);
  const link = await call("link");
  assert.equal((await call("runToEnd")).fingerprint, JSON.parse(cli("run", "scenarios/first-steps.json", "--json")).fingerprint);

  for (const label of ["New", "Network"]) await click(label);
  for (const tool of ["+ Node", "+ Link", "+ Traffic"]) {
    await click(tool);
    for (const point of [[200, 300], [420, 300]]) await page.mouse(point);
  }
  assert.ok((await call("runToEnd")).results.received > 0);
  await click("Select");
  await dragsNode();
  for (const label of ["More views", "Experiment", "Run the experiment"]) await click(label);
  await shows("95% interval");

  for (const label of ["New", "Model in code"]) await click(label);
  await shows("fn arrive");
  const run = (text) => page.evaluate((text) => window.tickscope.load(text).then(() => window.tickscope.runToEnd()).then((it) => it.fingerprint, (it) => it.message), text);
  assert.equal(await run(await readFile(join(ROOT, "tests/frozen/v1-model.json"), "utf8")), JSON.parse(cli("run", "tests/frozen/v1-model.json", "--json").split("\n")[1]).fingerprint);
  for (const text of RUNAWAY_CALLS) assert.match(await run(text), /Calls have gone \d+ deep/);

  await page.goto("about:blank");
  await page.goto(link);
  await shows("2 events");
  await page.key("p");
  await shows("Stop presenting");
  await dragsNode();
  assert.deepEqual(await page.evaluate(() => [document.documentElement.scrollWidth - innerWidth, document.documentElement.scrollHeight - innerHeight]), [0, 0]);
});

test("by MDN's tables, the oldest browsers know all that the style sheets use", async () => {
  const { css } = createRequire(import.meta.url)("@mdn/browser-compat-data");
  const sheets = (await readdir(join(ROOT, "www"))).filter((name) => name.endsWith(".css"));
  const text = (await Promise.all(sheets.map((name) => readFile(join(ROOT, "www", name), "utf8")))).join("").replace(/\/\*.*?\*\//gs, "");
  const lacks = (feature) => Object.entries(OLDEST).some(([browser, oldest]) => {
    const plain = [feature.__compat.support[browser]].flat().filter((it) => !it.prefix && !it.flags && !it.alternative_name);
    return !plain.some((it) => parseFloat(String(it.version_added).replace("≤", "")) <= oldest);
  });
  const tables = [[/(?<=[{;]\s*)[a-z-]+(?=:)/g, css.properties], [/(?<=:)[a-z][a-z-]*(?=[^;}]*\{)/g, css.selectors], [/(?<![:\w-])[a-z-]+(?=\()/g, { ...css.types, ...css.types.color }], [/(?<=@)[a-z-]+/g, css["at-rules"]]];
  const used = tables.flatMap(([pattern, table]) => [...new Set(text.match(pattern))].filter((name) => table[name]?.__compat).map((name) => [name, table[name]]));
  assert.ok(used.length > 100 && [css.selectors.has, css.types.color["light-dark"], css.properties.zoom].every(lacks));
  assert.deepEqual(used.filter(([name, feature]) => lacks(feature) && !HARMLESS.includes(name)).map(([name]) => name), []);
});
