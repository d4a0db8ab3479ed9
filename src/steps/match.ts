/** Lets through the records that meet some conditions. */
import { compileSpec } from "../marcspec/index.js";
import { MarcError } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import type { Step } from "./step.js";
import { normalized } from "./transform.js";

export interface Conditions {
  readonly where?: string;
  readonly match?: string;
  readonly ignoreCase?: boolean;
  readonly ids?: readonly string[];
  readonly invert?: boolean;
}

type Test = (record: MarcRecord) => boolean;

export function matchStep(conditions: Conditions): Step {
  const test = compileTest(conditions);
  const { invert = false } = conditions;
  return { apply: (record) => (test(record) === invert ? undefined : record) };
}

function compileTest({ where, match, ignoreCase, ids }: Conditions): Test {
  const valuesAt = compileSpec(where ?? "001");
  const tests: Test[] = [];
  if (where !== undefined) tests.push((record) => valuesAt(record).length > 0);
  if (match !== undefined) {
    const pattern = compilePattern(match, ignoreCase ? "i" : "");
    const matches: Test =
      where === undefined
        ? (record) => record.matches(pattern)
        : (record) => valuesAt(record).some((value) => pattern.test(value));
    // Keyboards type composed letters, and MARC-8 holds decomposed ones.
    const isComposed = match !== match.normalize("NFD");
    tests.push((record) => matches(record) || (isComposed && matches(normalized(record, "NFC"))));
  }
  if (ids !== undefined) {
    const wanted = new Set(ids);
    tests.push((record) => valuesAt(record).some((value) => wanted.has(value.trim())));
  }
  return (record) => tests.every((test) => test(record));
}

/** Unicode mode gives `\p{…}`, but refuses needless escapes such as `\-` that people type. */
function compilePattern(source: string, flags: string): RegExp {
  let reason = "";
  for (const mode of ["u", ""]) {
    try {
      return new RegExp(source, flags + mode);
    } catch (error) {
      reason = (error as Error).message;
    }
  }
  throw new MarcError("BAD_OPTION", `--match: ${reason}`);
}
