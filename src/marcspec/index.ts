/** MARCspec, the path language for MARC: `245$a`, `008/35-37`, `020$c{$q=\paperback}`. */
import { assertRecord, type MarcRecord } from "../model/record.js";
import { evaluator } from "./evaluate.js";
import { parseSpec } from "./parse.js";

export { splitSpecs } from "./parse.js";

/** The values that a MARCspec refers to, in record order. Throws `BAD_SPEC` for a bad spec. */
export function select(
  record: MarcRecord,
  spec: string | ReturnType<typeof compileSpec>,
): string[] {
  return (typeof spec === "function" ? spec : compileSpec(spec))(record);
}

/** `select` with the spec parsed once, for loops. */
export function compileSpec(spec: string): (record: MarcRecord) => string[] {
  const values = evaluator(parseSpec(spec));
  return (record) => values(assertRecord(record));
}
