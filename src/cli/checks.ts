/** What `validate` checks with. It is large, so no other command loads it. */
import { readFileSync } from "node:fs";
import { lint } from "../marc21/index.js";
import { checkRecord } from "../model/check.js";
import { type Diagnostic, MarcError } from "../model/diagnostic.js";
import { MarcRecord } from "../model/record.js";
import { usageError } from "./run.js";

export { validating } from "../validation/index.js";

export function loadRules(rules: string): (record: MarcRecord) => Diagnostic[] {
  if (rules === "structure") return checkRecord;
  let schema: Parameters<typeof lint>[1];
  if (rules !== "marc21") {
    const text = readFileSync(rules, "utf8").replace(/^\ufeff/, "");
    try {
      schema = JSON.parse(text) as typeof schema;
      // Compiles the schema, so that a bad one is refused before any record is read.
      lint(MarcRecord.from(), schema);
    } catch (error) {
      const reason = error instanceof MarcError ? error.message : "it is not JSON";
      throw usageError(
        `--rules takes marc21, structure or an Avram schema, and ${rules} is none: ${reason}`,
      );
    }
  }
  return (record) => [...checkRecord(record), ...lint(record, schema)];
}
