/**
 * Loads the kernels, which are WebAssembly modules that share one memory. Where WebAssembly is
 * missing or barred, as by a content security policy, every record takes the plain path and the
 * results are the same.
 */
import { fromBinaryText } from "./binary-text.js";
import type { KernelContext } from "./context.js";
import { CONTROL_TAGS, MOST_CONTROL_TAGS, OUTPUT, OUTPUT_END, PAGES } from "./shared/memory.js";

/** As much of the global as is needed; its types come only with the DOM's. */
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { readonly buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

/** The memory in three forms. They are empty until a kernel has been loaded. */
export let bytes = new Uint8Array(0);
export let view = new DataView(bytes.buffer);
export let numbers = new Int32Array(0);

let memory: object | undefined;
let precompiled: Readonly<Record<string, object>> = {};
const loaded = new Map<string, unknown>();
let currentControlKeys: readonly number[] | undefined;

/** For a runtime that imports WebAssembly but may not compile it from bytes. scripts/generate-entries.js calls this. */
export function useCompiled(modules: Readonly<Record<string, object>>): void {
  precompiled = modules;
}

/** A kernel's exports, compiled on the first call; or undefined for the plain path. */
export function loadKernel<Exports>(
  name: string,
  binary: string,
  context: KernelContext,
): Exports | undefined {
  if (!context.fast || context.controlKeys.length > MOST_CONTROL_TAGS) return undefined;
  if (!loaded.has(name)) loaded.set(name, instantiate(name, binary));
  return loaded.get(name) as Exports | undefined;
}

function instantiate(name: string, binary: string): unknown {
  try {
    const module = precompiled[name] ?? new WebAssembly.Module(fromBinaryText(binary));
    if (!memory) {
      const { buffer } = (memory = new WebAssembly.Memory({ initial: PAGES }));
      bytes = new Uint8Array(buffer);
      view = new DataView(buffer);
      numbers = new Int32Array(buffer);
    }
    return new WebAssembly.Instance(module, { env: { memory } }).exports;
  } catch {
    return undefined;
  }
}

/** Call this before a kernel that tells a field's kind by its tag. */
export function useControlTags({ controlKeys }: KernelContext): void {
  if (controlKeys === currentControlKeys) return;
  currentControlKeys = controlKeys;
  numbers[CONTROL_TAGS >> 2] = controlKeys.length;
  numbers.set(controlKeys, (CONTROL_TAGS >> 2) + 1);
}

export function numberAt(address: number): number {
  return numbers[address >> 2]!;
}

/** What the latest kernel has written. Copy it before any other code runs. */
export function output(): Uint8Array {
  return bytes.subarray(OUTPUT, numberAt(OUTPUT_END));
}
