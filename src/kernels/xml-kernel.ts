import { xml } from "./binaries.generated.js";
import type { KernelContext } from "./context.js";
import { loadKernel } from "./runtime.js";

/** The exports of assembly/xml. */
export interface XmlKernel {
  readonly scanRecords: (
    area: number,
    start: number,
    limit: number,
    mostRecords: number,
    mode: number,
    maxDepth: number,
  ) => number;
  readonly unescape: (start: number, target: number, most: number) => number;
  readonly wasAltered: () => number;
}

export function xmlKernel(context: KernelContext): XmlKernel | undefined {
  return loadKernel("xml", xml, context);
}
