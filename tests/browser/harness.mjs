// Serves dist/ under a sub-path on loopback, and opens it in Chromium.
import { execSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = process.env.DIST ?? join(ROOT, "dist");
const PREFIX = "/course/tickscope/";
const PATIENCE_MILLISECONDS = 20_000;
const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

async function serve(network) {
  const server = createServer(async (request, response) => {
    if (network.isDown) return void request.socket.destroy();
    const path = new URL(request.url, "http://127.0.0.1").pathname;
    const name = normalize(path.slice(PREFIX.length - 1)).replace(/\/$/, "/index.html");
    const body = path.startsWith(PREFIX) && ((await network.files[name]) ?? (await readFile(join(DIST, name)).catch(() => null)));
    if (network.allowsAnyOrigin) response.setHeader("access-control-allow-origin", "*");
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
    // A list is sent piece by piece, as each comes.
    for (const piece of [body || ""].flat()) response.write(await piece);
    response.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

export async function launch() {
  // A test can take the server away, or have it serve other files.
  const network = { isDown: false, allowsAnyOrigin: false, files: {} };
  const server = await serve(network);
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic"],
  });
  const address = `http://127.0.0.1:${server.address().port}${PREFIX}`;
  const errors = [];

  /** @returns {Promise<import("playwright-core").Page>} */
  async function visit(context, url = address, ready = "header") {
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(url, { waitUntil: "domcontentloaded" });
    await page.locator(ready).waitFor();
    return page;
  }

  return {
    address,
    errors,
    network,
    visit,
    /** A page in a fresh context, which shares no storage with any other. */
    async open(url = address, { before, ready, ...options } = {}) {
      const context = await browser.newContext({
        viewport: { width: 1366, height: 768 },
        permissions: ["clipboard-read", "clipboard-write"],
        serviceWorkers: "block",
        ...options,
      });
      if (before) await context.addInitScript(before);
      return visit(context, url, ready);
    },
    async closePages() {
      await Promise.all(browser.contexts().map((context) => context.close()));
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

const exampleFile = (name, ending) => readFile(join(ROOT, "scenarios", `${name}.${ending}`), "utf8");
export const scenario = (name) => exampleFile(name, "json").catch(() => exampleFile(name, "rhai"));
export const state = (page) => page.evaluate(() => window.tickscope.state());
export const call = (page, name, argument) => page.evaluate(([n, a]) => window.tickscope[n](a), [name, argument]);
/** @type {(page: import("playwright-core").Page, name: string) => import("playwright-core").Locator} */
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const press = (page, name) => button(page, name).click();
export const until = (page, condition) => eventually(async () => condition(await state(page)), condition);

/** Playwright's own way to wait needs `eval`, which the page's policy forbids. */
export async function eventually(isSo, words = isSo) {
  for (const began = Date.now(); !(await isSo()); await new Promise((resolve) => setTimeout(resolve, 20))) {
    if (Date.now() - began > PATIENCE_MILLISECONDS) throw new Error(`it never came true that ${words}`);
  }
}

export async function example(page, title) {
  await page.locator(".scenarios .opener").click();
  await page.locator(".scenarios .panel").getByRole("button", { name: title }).first().click();
}

export async function create(page, kind) {
  await press(page, "New");
  await page.locator(".new .panel").getByRole("button", { name: kind, exact: true }).click();
}

/** Puts a view in the lower panel or, if there is none, in the main one. */
export async function tab(page, name, panel = ".share.bottom, .down:not(:has(> .bottom)) > .across > .pane") {
  await page.locator(panel).locator(".chooser > .opener").click();
  await page.locator(".choices button", { has: page.locator("span", { hasText: new RegExp(`^${name}`) }) }).first().click();
}

export async function viewNames(page) {
  await page.locator(".chooser > .opener").first().click();
  const names = await page.locator(".choices span").allTextContents();
  await page.keyboard.press("Escape");
  return names;
}

export async function pace(page, name, speed = "") {
  await page.locator(".pace > .opener").click();
  await page.getByRole("group", { name: "Pace" }).getByRole("button", { name }).click();
  if (speed) await page.getByLabel("Speed").selectOption(speed);
  await page.keyboard.press("Escape");
}

export async function useSet(page, name) {
  await press(page, "Event set");
  await press(page, name);
  await page.keyboard.press("Escape");
}

export async function savedFile(page) {
  await press(page, "File");
  return download(page, "Save as a file");
}

export async function type(page, label, text) {
  const input = page.getByRole("textbox", { name: label, exact: true });
  await input.fill(text);
  await input.press("Enter");
}

/** A label that a script has given follows the name. */
export const nodeButton = (page, node) => page.locator(`.node:is([aria-label="Node ${node}"], [aria-label^="Node ${node} "])`);

export async function centre(page, node) {
  const box = await nodeButton(page, node).locator("circle").boundingBox();
  return [box.x + box.width / 2, box.y + box.height / 2];
}

export const clickNode = async (page, node) => page.mouse.click(...(await centre(page, node)));

export async function clickLink(page, a, b) {
  // A packet that is sliding to its place would take the click.
  await page.evaluate(() => Promise.allSettled(document.getAnimations().filter((it) => it instanceof CSSTransition).map((it) => it.finished)));
  const [[x1, y1], [x2, y2]] = [await centre(page, a), await centre(page, b)];
  await page.mouse.click((x1 + x2) / 2, (y1 + y2) / 2);
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFile(await file.path(), "utf8");
}

/** The editor makes only the lines that are in sight, so its whole text is got by copying it. */
export async function editorText(page) {
  await page.locator(".cm-content").focus();
  for (const key of ["Control+A", "Control+C"]) await page.keyboard.press(key);
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Programs that use as much of the stack as the limits allow. */
export const RUNAWAY_CALLS = [
  "fn f(n) { f(n + 1) } f(0);",
  "fn f(n) { if n >= 0 { for i in 0..1 { if true { let x = 1 + 2 * f(n + 1); } } } } f(0);",
  `fn f(n) { ${"1 + (".repeat(12)}f(n + 1)${")".repeat(12)} } f(0);`,
  "fn f(n) { [n].map(|x| f(x + 1)) } f(0);",
  `fn f(n) { ${"if true { ".repeat(25)}f(n + 1)${" }".repeat(25)} } f(0);`,
  `fn f(n) { ${"abs(".repeat(20)}f(n + 1)${")".repeat(20)} } f(0);`,
];
