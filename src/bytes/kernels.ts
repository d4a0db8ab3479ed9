/**
 * The fast paths' inner loops are WebAssembly, built from wasm/. Where that is missing or barred,
 * as by a content security policy, every record takes the plain path and the results are the same.
 */
import { utf8Bytes } from "../model/bytes.js";
import { binary } from "./kernels.generated.js";

/** Each returns where the record or its output ends, or -1 to give up. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly scanIso2709: (start: number, limit: number) => number;
  /** Returns flags. */
  readonly surveyIso2709: (start: number, end: number, fields: number) => number;
  readonly scanMarcXml: (start: number) => number;
  readonly unescapeXml: (start: number, target: number, most: number) => number;
  readonly recode: (start: number, end: number, target: number) => number;
  readonly scanJson: (start: number, dialect: number) => number;
  /** Returns where the lines that it took end. */
  readonly scanLines: (start: number, last: number, how: number) => number;
  /** Returns the first field that it did not write. */
  readonly stencil: (field: number, count: number, size: number) => number;
}

export interface Kernels extends Exports {
  /** The kernels' memory, as bytes and as 32-bit numbers. */
  readonly bytes: Uint8Array;
  readonly numbers: Int32Array;
}

/** As much of the global as is needed; its types come only with the DOM's. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: Exports };
};

let loaded: Kernels | null | undefined;

let precompiled: object | undefined;

/** For a runtime that imports WebAssembly but may not compile it from bytes. scripts/generate-entries.js calls this. */
export function useCompiled(module: object): void {
  precompiled = module;
}

/** The kernels, compiled on the first call; or undefined for the plain path. */
export function kernelsFor(context: { readonly fast: boolean }): Kernels | undefined {
  if (context.fast && loaded === undefined) loaded = compile();
  return (context.fast && loaded) || undefined;
}

function compile(): Kernels | null {
  try {
    const { exports } = new WebAssembly.Instance(precompiled ?? new WebAssembly.Module(code()));
    const { buffer } = exports.memory;
    return { ...exports, bytes: new Uint8Array(buffer), numbers: new Int32Array(buffer) };
  } catch {
    return null;
  }
}

function code(): Uint8Array {
  const digits = utf8Bytes(binary);
  const bytes = new Uint8Array(digits.length / 2);
  // The letters a to f are 61 to 66.
  for (let at = 0; at < digits.length; at++)
    bytes[at >> 1] = (bytes[at >> 1]! << 4) | ((digits[at]! & 0xf) + 9 * (digits[at]! >> 6));
  return bytes;
}
