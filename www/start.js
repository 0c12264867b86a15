// Loads the WebAssembly, in the page and in its workers. The build puts this after wasm-bindgen's
// bindings in one function, `program`, and fills in PARTS. src/lazy.rs says why there are two.

/* global program, initSync, __wbg_get_imports, showFault */

/** @type {{first: string, second?: string}} */
const PARTS = { first: "" };
const RETRY_MILLISECONDS = 2000;

/** @type {WebAssembly.Module[]} */
const modules = [];
/** @type {FirstPart} */
let first;
let isLoaded = !PARTS.second;

/** @param {string} address */
async function compile(address) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`${address} came with status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @param {WebAssembly.Module} module */
function link(module) {
  if (isLoaded) return;
  new WebAssembly.Instance(module, { ...__wbg_get_imports(), first });
  modules.push(module);
  isLoaded = true;
}

/** @param {WebAssembly.Module[]} parts */
function start([firstPart, secondPart]) {
  first = initSync({ module: firstPart });
  modules.push(firstPart);
  if (secondPart) link(secondPart);
  first.start_page();
}

/** @param {string} address */
async function loadInBackground(address) {
  while (!isLoaded) {
    const module = await compile(address).catch(() => undefined);
    if (module) link(module);
    else await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
  first.catch_up();
}

// eslint-disable-next-line no-unused-vars -- The Rust side calls these.
const loader = {
  isLoaded: () => isLoaded,

  loadNow() {
    if (isLoaded || !PARTS.second) return;
    // Only text can be fetched without yielding. This character set keeps each byte as it is.
    const request = new XMLHttpRequest();
    request.open("GET", PARTS.second, false);
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    const text = request.responseText;
    link(new WebAssembly.Module(new Uint8Array(text.length).map((_, index) => text.charCodeAt(index))));
  },

  /** A worker gets this very program, so it needs no network and is never of another version. */
  startWorker() {
    const address = URL.createObjectURL(new Blob([`(${program})()`], { type: "text/javascript" }));
    const worker = new Worker(address);
    worker.addEventListener("message", () => URL.revokeObjectURL(address), { once: true });
    worker.postMessage(modules);
    return worker;
  },
};

async function startPage() {
  // After a first visit both parts are at hand, as they are in the single file.
  const isAtHand = PARTS.first.startsWith("data:") || Boolean(navigator.serviceWorker?.controller);
  const addresses = isAtHand && PARTS.second ? [PARTS.first, PARTS.second] : [PARTS.first];
  const parts = await Promise.all(addresses.map(compile)).catch((error) => {
    document.querySelector(".loading")?.replaceChildren(`Tickscope could not be loaded (${error.message}). Reload to try again.`);
  });
  if (!parts) return;
  watchForFaults();
  start(parts);
  if (PARTS.second) await loadInBackground(PARTS.second);
  if (!PARTS.first.startsWith("data:")) navigator.serviceWorker?.register("offline.js").catch(() => {});
}

function watchForFaults() {
  /** @param {unknown} error */
  const check = (error) => {
    const isOverflow = error instanceof Error && /call stack|too much recursion/.test(error.message);
    if (error instanceof WebAssembly.RuntimeError || isOverflow) showFault(first);
  };
  addEventListener("error", (event) => check(event.error));
  addEventListener("unhandledrejection", (event) => check(event.reason));
}

if (typeof document === "undefined") addEventListener("message", (event) => start(event.data), { once: true });
else startPage();
