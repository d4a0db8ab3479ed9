import type { Packed } from "../model/packed/index.js";
import { addFlag, flagsOf } from "./block.js";
import { iso2709Kernel } from "./iso2709-kernel.js";
import { entryIn, type RunWriter } from "./run.js";
import { type KernelContext, output, useControlTags } from "./runtime.js";
import { LABELLED, MARC_21 } from "./shared/block.js";

/**
 * Writes runs as ISO 2709 in UTF-8; or undefined for the plain path. The kernel labels a record
 * that is surely MARC 21 as Unicode. Any other is written only if `isLabelled` finds it to be so already.
 */
export function iso2709Writer(
  context: KernelContext,
  isLabelled: (leader: string, fields: Packed) => boolean,
): RunWriter | undefined {
  const kernel = iso2709Kernel(context);
  if (!kernel) return undefined;
  return (run, count, out) => {
    /** Marks the labelled records from `first` on, and returns whether there was one. */
    const markLabelled = (first: number): boolean => {
      let number = first;
      for (; number < count; number++) {
        const entry = entryIn(run, number);
        if (flagsOf(entry) & (MARC_21 | LABELLED)) break;
        if (!isLabelled(run.leader(number), run.fields(number))) break;
        addFlag(entry, LABELLED);
      }
      return number > first;
    };
    useControlTags(context);
    let done = 0;
    while (done < count) {
      const written = kernel.writeRecords(entryIn(run, done), count - done);
      if (written > 0) out.append(output());
      else if (!markLabelled(done)) break;
      done += written;
    }
    return done;
  };
}
