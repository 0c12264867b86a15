// Redraws the README's picture from dist/.
import { join } from "node:path";
import { ROOT, call, launch } from "./harness.mjs";

const site = await launch();
const page = await site.open(site.address, { reducedMotion: "reduce" });
await call(page, "step", 134);
await page.evaluate(() => document.fonts.ready);
await page.screenshot({ path: join(ROOT, "docs", "screenshot.png") });
await site.close();
