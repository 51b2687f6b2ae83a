// The one file below `sim/` that needs Node. A browser would fetch the module instead.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Kernels } from "./kernel-types.js";

let compiled: WebAssembly.Module | undefined;

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(
    readFileSync(createRequire(import.meta.url).resolve("#kernels")),
  );
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}
