// What start.js and fault.js use of the WebAssembly, and of the code that the build puts round them.

type FirstPart = WebAssembly.Exports & {
  start_page(): void;
  catch_up(): void;
  /** The stack pointer. A development build is not split, and does not export it. */
  global0?: WebAssembly.Global;
};

declare function program(): void;
declare function initSync(options: { module: WebAssembly.Module }): FirstPart;
declare function __wbg_get_imports(): WebAssembly.Imports;
declare function rescue_scenario(): string | undefined;
