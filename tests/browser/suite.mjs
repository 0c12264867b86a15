import { execFileSync } from "node:child_process";
import { join } from "node:path";
import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { ROOT, launch } from "./harness.mjs";

/** One browser for a file of tests. Any console error or panic fails the test that caused it. */
export async function suite() {
  const site = await launch();
  afterEach(async () => {
    await site.closePages();
    Object.assign(site.network, { isDown: false, allowsAnyOrigin: false, files: {} });
    assert.deepEqual(site.errors.splice(0), []);
  });
  after(() => site.close());
  return site;
}

/** Waits until something on the page has this text. */
export const sees = (scope, text) => scope.getByText(text).first().waitFor();
export const cli = (...words) => execFileSync(join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "tickscope"), words, { cwd: ROOT, encoding: "utf8" });
