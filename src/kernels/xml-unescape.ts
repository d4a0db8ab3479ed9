import type { ByteWriter } from "../model/bytes.js";
import { recordArea } from "./area.js";
import type { KernelContext } from "./context.js";
import { output } from "./runtime.js";
import { OUTPUT } from "./shared/memory.js";
import { xmlKernel } from "./xml-kernel.js";

/**
 * Appends a short piece of an element's text to `out`, with its references expanded. It stops at
 * markup, at a rare reference, or after about `most` bytes of output. `isAltered` is whether a
 * reference stood for more than printable ASCII.
 */
export type XmlUnescaper = (
  text: Uint8Array,
  most: number,
  out: ByteWriter,
) => { readonly read: number; readonly isAltered: boolean };

/** Undefined for the plain path. */
export function xmlUnescaper(context: KernelContext): XmlUnescaper | undefined {
  const kernel = xmlKernel(context);
  if (!kernel) return undefined;
  return (text, most, out) => {
    recordArea.load(text);
    const start = recordArea.inputAddress;
    const read = kernel.unescape(start, OUTPUT, OUTPUT + most) - start;
    out.append(output());
    return { read, isAltered: kernel.wasAltered() !== 0 };
  };
}
