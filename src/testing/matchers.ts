/** Matchers in the form that Vitest's and Jest's `expect.extend` both take. */
import { inequality } from "./assertions.js";
import { firstFew } from "./compare.js";
import type { DiffOptions } from "../steps/diff/diff.js";
import type { MarcInput } from "./input.js";
import { faultsOf, type ValidityOptions } from "./validity.js";

/** For the runner's own `Matchers` interface to extend. */
export interface MarcMatchers<Result = void> {
  /** The same records in the same order, whatever form either side is in. */
  toEqualMarc(expected: MarcInput, options?: DiffOptions): Result;
  /** At least one record, nothing for a reader to repair, and no fault of structure. */
  toBeValidMarc(options?: ValidityOptions): Result;
}

interface MatcherResult {
  pass: boolean;
  message: () => string;
}

export function toEqualMarc(
  received: unknown,
  expected: MarcInput,
  options?: DiffOptions,
): MatcherResult {
  const diff = inequality(received, expected, options);
  return { pass: !diff, message: () => diff ?? "Expected the MARC records to differ" };
}

export function toBeValidMarc(received: unknown, options?: ValidityOptions): MatcherResult {
  const faults = faultsOf(received, options);
  const pass = faults.length === 0;
  return {
    pass,
    message: () =>
      pass
        ? "Expected invalid MARC, but found no fault"
        : `Invalid MARC\n\n${firstFew(faults).join("\n")}`,
  };
}

/** `expect.extend(marcMatchers)` */
export const marcMatchers = { toEqualMarc, toBeValidMarc };
