/** Words a diagnostic's remedies in terms of the page's controls. */
import type { Diagnostic, Remedy } from "../src/model/diagnostic.js";
import { type OptionNamer, reworded } from "../src/model/remedy.js";

const CONTROLS: Readonly<Record<string, string>> = {
  format: "“Input format”",
  charset: "“Character set”",
  fixDoubleEncoding: "“Mend doubly encoded letters”",
};

/** What to say in place of the advice on an option that has no control. Other advice is dropped. */
const ADVICE: Readonly<Record<string, string>> = {
  allowOversize: "shorten it, or choose an output format such as MARCXML",
  maxRecordSize: "the page takes no more",
  maxDepth: "the page takes no more",
};

const MESSAGES: Readonly<Record<string, string>> = {
  NEEDS_NODE: "this is a Parquet file, which the page cannot read",
};

const asControl: OptionNamer = (option, value) =>
  typeof value === "string" ? `${CONTROLS[option]} ${value}` : CONTROLS[option]!;

export function forPage(diagnostic: Diagnostic): Diagnostic {
  const { code, problem, remedies } = diagnostic;
  if (Object.hasOwn(MESSAGES, code)) return { ...diagnostic, message: MESSAGES[code]! };
  if (!remedies) return diagnostic;
  const own = remedies.flatMap((remedy): Remedy | [] => {
    const { option = "", advice } = remedy;
    if (option in CONTROLS) return remedy;
    if (option in ADVICE) return { advice: ADVICE[option]! };
    // Without a problem, the advice is the whole message, and its last clause names the option.
    return problem === "" ? { advice: advice.replace(/, [^,]*\{option\}$/, "") } : [];
  });
  // Without its remedies, it stays as it is if it comes here again.
  return { ...reworded({ ...diagnostic, remedies: own }, asControl), remedies: undefined };
}
