/** Tells what reading has lost from what it has only repaired. */
import { MISSING_INDICATOR } from "../../../src/formats/shared/repair.js";
import type { Diagnostic } from "../../../src/model/diagnostic.js";
import type { MarcRecord } from "../../../src/model/record.js";
import type { Entry } from "../batch.js";
import { keepsLostCharacter } from "../findings.js";

/** The readers' warnings after which a part of the input is in no record. */
const LOSSES: ReadonlySet<string> = new Set([
  "BAD_FIELD",
  "BAD_INDICATOR",
  "BAD_LINE",
  "BAD_TAG",
  "DUPLICATE_KEY",
  "EXTRA_DATA",
  "JUNK",
  "UNLISTED_DATA",
]);

export function isLoss({ code, severity, message, tag }: Diagnostic): boolean {
  // Two of the codes are also those of a repair: a tag that is filled up, and a missing indicator.
  const isRepair = code === "BAD_TAG" ? /^\w+$/.test(tag ?? "") : message === MISSING_INDICATOR;
  return severity === "warning" && LOSSES.has(code) && !isRepair;
}

/** Whether a record that is written anew would differ from its own bytes for this. */
export function isRepairOfReading({ code, severity }: Diagnostic): boolean {
  return severity !== "info" && /^(BAD_|NO_|STRAY_|BLANK_|UNLISTED_|JOINED_)/.test(code);
}

/** What the input had for this record, and `written` lacks though nobody asked for that. */
export function lossesOfReading(
  { findings, repairs = [], place, read }: Entry,
  written: MarcRecord,
): Diagnostic[] {
  const isLost = (finding: Diagnostic) =>
    finding.code === "BAD_CHARACTER"
      ? keepsLostCharacter(finding, read!, written)
      : isLoss(finding);
  return [...findings, ...repairs].filter(isLost).map((finding) => ({ ...place, ...finding }));
}
