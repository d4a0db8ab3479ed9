/** V8's defaults suit a server. Each flag here is set only once a run has lasted long enough to gain by it. */

/** A V8 that lacks a flag would complain, so each goes only to the versions of Node that are known to have it. */
const FLAGS = [
  // The optimizing compiler takes up every function that runs once for each chunk of input, which
  // never pays it back. Waiting four times as long saves a sixth of the CPU time of a conversion.
  { flag: "--interrupt-budget=275000", lastNode: 20, afterMs: 15 },
  // The nursery keeps doubling, by 30 MB in all, though records die young and gain nothing by it.
  { flag: "--semi-space-growth-factor=1", lastNode: 24, afterMs: 500 },
];

export function tuneV8(): void {
  for (const { flag, lastNode, afterMs } of FLAGS) {
    const set = async () => (await import("node:v8")).setFlagsFromString(flag);
    if (parseInt(process.versions.node) <= lastNode) setTimeout(() => void set(), afterMs).unref();
  }
}
