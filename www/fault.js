// What the page shows should its WebAssembly ever panic or run out of memory.

/* global rescue_scenario */

/**
 * The bindings' other callers may have been stopped half-way, so this uses none of them.
 * @param {Exports} wasm
 */
// eslint-disable-next-line no-unused-vars -- start.js calls it.
function showFault(wasm) {
  if (document.querySelector(".fault")) return;
  const panel = Object.assign(document.createElement("div"), { className: "fault", role: "alert" });
  /** @type {(tag: string, textContent: string, rest?: object) => HTMLElement} */
  const add = (tag, textContent, rest) => panel.appendChild(Object.assign(document.createElement(tag), { textContent, ...rest }));
  const scenario = rescued(wasm);
  add("h2", "Tickscope has stopped, through a fault of its own");
  add("p", scenario ? "Your scenario is safe. Download it, and reload the page to go on." : "Reload the page to go on from your saved work.");
  if (scenario) {
    const href = URL.createObjectURL(new Blob([scenario], { type: "application/json" }));
    add("button", "Download the scenario", { className: "primary", onclick: () => Object.assign(document.createElement("a"), { href, download: "rescued.json" }).click() });
  }
  add("button", "Reload", { onclick: () => location.reload() });
  add("button", "Reload with the first example", { onclick: startAfresh });
  document.body.append(panel);
  panel.querySelector("button")?.focus();
}

/** @param {Exports} wasm */
function rescued(wasm) {
  try {
    // The fault may have been that the stack ran out. It starts at four mebibytes, and grows down.
    wasm.__stack_pointer.value = 4 << 20;
    return rescue_scenario();
  } catch {
    return undefined;
  }
}

/** For a scenario that faults each time it is opened. "Your work" keeps it. */
function startAfresh() {
  try {
    const keys = ["tickscope.current", `tickscope.current:${location.pathname.replace(/index\.html$/, "")}`];
    for (const storage of [sessionStorage, localStorage]) keys.forEach((key) => storage.removeItem(key));
  } finally {
    history.replaceState(null, "", location.pathname);
    location.reload();
  }
}
