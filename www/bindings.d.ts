// What start.js and fault.js use of the WebAssembly, and of the code that the build puts round them.

type Exports = WebAssembly.Exports & { __stack_pointer: WebAssembly.Global };

declare function program(): void;
declare function __wbg_init(options: { module_or_path: WebAssembly.Module }): Promise<Exports>;
declare function initSync(options: { module: WebAssembly.Module }): Exports;
declare function rescue_scenario(): string | undefined;
