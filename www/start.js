// Loads the WebAssembly, in the page and in its workers. The build puts this after wasm-bindgen's
// bindings in one function, `program`, and fills in WASM and EDITOR.

/* global program, __wbg_init, initSync, showFault */

/** Its address, and its length once any compression on the way has been undone. */
const WASM = { address: "", bytes: 0 };

/** The address of the editor's script. The single file has run it already. */
const EDITOR = "";

/** @type {WebAssembly.Module} */
let compiled;

// eslint-disable-next-line no-unused-vars -- src/ui/browser/ calls it.
const loader = {
  /** A worker gets this very program, so it needs no network and is never of another version. */
  startWorker() {
    const address = URL.createObjectURL(new Blob([`(${program})()`], { type: "text/javascript" }));
    const worker = new Worker(address);
    worker.addEventListener("message", () => URL.revokeObjectURL(address), { once: true });
    worker.postMessage(compiled);
    return worker;
  },

  /** @param {EditorListener} listener */
  async startEditor(listener) {
    if (!window.TickscopeEditor) {
      await new Promise((onload, onerror) => document.head.append(Object.assign(document.createElement("script"), { src: EDITOR, onload, onerror })));
    }
    if (!window.TickscopeEditor) throw new Error("The editor's script is damaged.");
    return new window.TickscopeEditor(listener);
  },
};

/** @param {(share: number) => void} showProgress */
async function download(showProgress) {
  const response = await fetch(WASM.address).catch(() => undefined);
  if (!response && origin === "null" && location.protocol !== "file:" && !WASM.address.startsWith("data:")) {
    // A sandboxed frame may fetch only from a server that allows any origin. The single file fetches nothing.
    location.replace(`tickscope.html${location.search}${location.hash}`);
    await new Promise(() => {});
  }
  if (!response) throw new Error("The server could not be reached.");
  if (!response.ok || !response.body) throw new Error(`The server answered with status ${response.status}.`);
  const [reader, bytes] = [response.body.getReader(), new Uint8Array(WASM.bytes)];
  for (let done = 0; done < WASM.bytes; showProgress(done / WASM.bytes)) {
    const part = (await reader.read().catch(() => undefined))?.value;
    if (!part) throw new Error("The download broke off before its end.");
    if (done + part.length > WASM.bytes) throw new Error("The server sent a file of another version.");
    bytes.set(part, done);
    done += part.length;
  }
  return bytes;
}

async function startPage() {
  const bar = /** @type {HTMLProgressElement} */ (document.querySelector(".loading progress"));
  // The style sheet makes the same test, for a browser that cannot even read this script.
  if (!CSS.supports("container-type: inline-size")) return document.querySelector(".loading")?.classList.add("too-old");
  try {
    if (typeof WebAssembly === "undefined") throw new Error("This browser has WebAssembly turned off.");
    const bytes = await download((share) => (bar.value = share));
    compiled = await WebAssembly.compile(bytes).catch((error) => {
      throw new Error(`The file is damaged, or this browser cannot run it (${error.message}).`);
    });
    watchForFaults(await __wbg_init({ module_or_path: compiled }));
  } catch (error) {
    return showLoadingError(bar, /** @type {Error} */ (error).message);
  }
  if (!WASM.address.startsWith("data:")) keepForOffline().catch(() => {});
}

/** In a sandboxed frame, merely reading `serviceWorker` throws. */
async function keepForOffline() {
  await navigator.serviceWorker.register("offline.js");
}

/**
 * @param {HTMLElement} bar
 * @param {string} cause
 */
function showLoadingError(bar, cause) {
  const message = Object.assign(document.createElement("p"), { textContent: `Tickscope could not be loaded. ${cause}` });
  message.setAttribute("role", "alert");
  const retry = Object.assign(document.createElement("button"), { className: "primary", textContent: "Try again", onclick: () => location.reload() });
  bar.replaceWith(message, retry);
}

/** @param {Exports} wasm */
function watchForFaults(wasm) {
  /** @param {unknown} error */
  const check = (error) => {
    const isOverflow = error instanceof Error && /call stack|too much recursion/.test(error.message);
    if (error instanceof WebAssembly.RuntimeError || isOverflow) showFault(wasm);
  };
  addEventListener("error", (event) => check(event.error));
  addEventListener("unhandledrejection", (event) => check(event.reason));
}

if (typeof document === "undefined") addEventListener("message", (event) => initSync({ module: event.data }), { once: true });
else startPage();
