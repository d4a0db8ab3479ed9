/** Refuses misspelled options. Other names pass, since a registered format may have its own. */
import type { CommonOptions, ReadOptions, WriteOptions } from "../formats/options.js";
import { MarcError } from "../model/diagnostic.js";
import { editDistance } from "../model/nearest.js";
import { badOption } from "../model/option-values.js";

/** Every option, also those of marchub/node. The type makes the compiler find a missing one. */
export const KNOWN: Record<keyof ReadOptions | keyof WriteOptions | OtherOption, 0> = {
  ...{ mode: 0, onDiagnostic: 0, quiet: 0, keep: 0, drop: 0, controlTags: 0, normalize: 0 },
  ...{ format: 0, from: 0, charset: 0, onReject: 0, maxRecordSize: 0, maxDepth: 0 },
  ...{ toCharset: 0, allowOversize: 0, lines: 0, indent: 0, namespace: 0, formulaGuard: 0 },
  ...{ syntax: 0, baseUri: 0, signal: 0 },
  ...{ skip: 0, limit: 0, to: 0, threads: 0, shard: 0, report: 0, rejects: 0 },
  ...{ strict: 0, forgiving: 0, fixDoubleEncoding: 0, toMarc21: 0 },
};

type OtherOption =
  "to" | "threads" | "shard" | "report" | "rejects" | "strict" | "forgiving" | "toMarc21";

/** The names that other libraries use for our options. */
const SYNONYMS = new Map([
  ["encoding", "charset"],
  ["onwarning", "onDiagnostic"],
]);

/**
 * Checks the names of the options, and their signal. It throws an aborted signal's reason, unless
 * the caller `isAsync`, and will reject with it.
 */
export function checkOptions<Options extends CommonOptions>(
  options: Options,
  isAsync?: boolean,
): Options {
  const { signal } = checkOptionNames(options);
  if (signal !== undefined && !signal?.throwIfAborted)
    throw badOption("signal", "an AbortSignal", signal);
  if (!isAsync) signal?.throwIfAborted();
  return options;
}

function checkOptionNames<Options extends object>(options: Options): Options {
  if (typeof options !== "object" || options === null)
    throw badOption("the last argument", "an object of options", options);
  for (const name in options) {
    const meant = Object.hasOwn(KNOWN, name) ? undefined : intendedName(name);
    if (meant !== undefined && options[name] !== undefined)
      throw new MarcError("BAD_OPTION", `"${name}" is no option; did you mean ${meant}?`);
  }
  return options;
}

function intendedName(name: string): string | undefined {
  const typed = name.toLowerCase().replace(/[-_]/g, "");
  const isTypo = (known: string) => {
    const distance = editDistance(typed.slice(0, 40), known);
    // Many short words are one letter apart, so a short name matches only with letters swapped.
    if (known.length > 4) return distance <= (known.length > 7 ? 2 : 1);
    return distance <= 1 && [...typed].sort().join() === [...known].sort().join();
  };
  return SYNONYMS.get(typed) ?? Object.keys(KNOWN).find((known) => isTypo(known.toLowerCase()));
}
