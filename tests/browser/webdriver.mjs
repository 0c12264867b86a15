// Just enough of the WebDriver protocol to drive WebKit, which Playwright can drive only in a build of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { eventually } from "./harness.mjs";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit() {
  const port = await freePort();
  // WebKit's own sandbox needs namespaces that a container lacks. It only ever opens this project's page.
  const env = { ...process.env, WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: "1", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const words = ["-a", "-s", "-screen 0 1600x1000x24", "WebKitWebDriver", "--host=127.0.0.1", `--port=${port}`];
  const driver = spawn("xvfb-run", words, { env, detached: true, stdio: "ignore" });
  let session = "";
  async function send(path, body, method = body ? "POST" : "GET") {
    const response = await fetch(`http://127.0.0.1:${port}${session}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  async function close() {
    if (session) await send("", undefined, "DELETE").catch(() => {});
    process.kill(-driver.pid);
  }
  try {
    await eventually(() => send("/status").then(() => true, () => false), "WebKitWebDriver answers");
    session = `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
    await send("/window/rect", { width: 1366, height: 860 });
  } catch (error) {
    await close();
    throw error;
  }
  const evaluate = (script, ...args) => send("/execute/sync", { script: `return (${script})(...arguments)`, args });
  const act = (source) => send("/actions", { actions: [source] });
  const move = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y), duration: 50 });
  const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
  return {
    close,
    evaluate,
    goto: (url) => send("/url", { url }),
    screenshot: async () => Buffer.from(await send("/screenshot"), "base64"),
    /** Presses at the first point, and lets go at the last. */
    mouse: (first, ...rest) => act({ type: "pointer", id: "mouse", actions: [move(first), down, ...rest.map(move), up] }),
    key: (value) => act({ type: "key", id: "keys", actions: [{ type: "keyDown", value }, { type: "keyUp", value }] }),
  };
}
