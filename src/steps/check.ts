import { lint } from "../marc21/lint.js";
import type { AvramSchema } from "../marc21/rules/avram.js";
import { checkRecord } from "../model/check.js";
import { MarcRecord } from "../model/record.js";
import type { Step } from "./step.js";

export interface CheckPlan {
  readonly rules: "structure" | "marc21" | AvramSchema;
}

/** Reports each record's faults of structure, and against the rules. */
export function checkStep({ rules }: CheckPlan): Step {
  // Compiles a schema, so that a bad one is refused before any record is read.
  if (typeof rules === "object") lint(MarcRecord.from(), rules);
  return {
    apply(record, origin) {
      const faults = checkRecord(record).concat(rules === "structure" ? [] : lint(record, rules));
      if (faults.length > 0) origin.report(faults);
      return record;
    },
  };
}
