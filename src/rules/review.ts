/** A record's faults of structure and of content together, each listed once. */
import { checkRecord } from "../model/check.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { checkContent, type Verdict, withNote } from "./checker.js";
import { eachOnce, repeatTest } from "./once.js";
import { rulebookOf, type RulesChoice } from "./rulebook.js";

/** Throws `BAD_RULES` at once for a bad schema. */
export function reviewer(
  choice: RulesChoice,
  punctuation = false,
): (record: MarcRecord) => Verdict {
  const book = rulebookOf(choice);
  return (record) => {
    const { diagnostics, unchecked } = checkContent(record, book, punctuation);
    return { diagnostics: eachOnce(checkRecord(record), diagnostics), unchecked };
  };
}

/**
 * What `marchub validate --rules auto` lists for a record: `fromReader`, which is what reading it gave,
 * and then what the checks add. A record for which there are no rules gets the note `NO_RULES`.
 */
export function reviewRecord(
  record: MarcRecord,
  fromReader: readonly Diagnostic[] = [],
): Diagnostic[] {
  const isRepeat = repeatTest();
  for (const { code, severity, message } of fromReader) isRepeat({ code, severity, message });
  const found = withNote(record, reviewer("auto")(record));
  return fromReader.concat(found.filter((each) => !isRepeat(each)));
}
