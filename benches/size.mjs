// @ts-check
// What a whole first visit downloads, gzipped.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DIST, launch, press } from "../tests/browser/harness.mjs";
import { judged, printRow } from "./support.mjs";

const TARGET_KB = 2200;
const site = await launch();
try {
  const page = await site.open();
  await press(page, "Learn");
  await page.evaluate(() => document.fonts.ready);
  const addresses = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  const names = new Set(["index.html", "offline.js", ...addresses.map((address) => address.slice(site.address.length))]);
  const total = Math.round([...names].reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name))).length, 0) / 1000);
  printRow(["A first visit (target)", judged(`${total} KB (${TARGET_KB})`, total <= TARGET_KB)]);
} finally {
  await site.close();
}
