/** Checks that a MARC 21 record's fields agree with each other. Practice varies, so all are warnings. */
import { type Finding, locate, warning } from "../model/check.js";
import { type Diagnostic, quote } from "../model/diagnostic.js";
import { type Field, isDataField } from "../model/field.js";
import { tagOf } from "../model/packed.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import { subfieldValue } from "../model/subfields.js";
import { unpack } from "../model/unpack.js";
import { languages } from "./code-lists.js";
import type { Rules } from "./compile.js";
import { checkDates } from "./dates.js";
import { namesSource } from "./fields.js";
import { checkNonfiling } from "./nonfiling.js";
import { lacking } from "./walk.js";

export function checkAcross(record: MarcRecord, rules: Rules, isAuthority: boolean): Diagnostic[] {
  const packed = packedOf(record);
  const found: Diagnostic[] = [];
  const report = (at: number, finding: Finding | undefined) =>
    finding && found.push(...locate(record, [finding], at));
  const fieldAt = (at: number): Field => unpack(packed, at, at + 1)[0]!;
  let heading: string | undefined;
  let [title, fixed] = [-1, -1];
  const coded: number[] = [];
  for (let at = 0; 2 * at < packed.index.length; at++) {
    const tag = tagOf(packed.index[2 * at]!);
    if (tag === "245" && title < 0) title = at;
    else if (tag === "008" && fixed < 0) fixed = at;
    else if (tag === "041") coded.push(at);
    else if (tag.charCodeAt(0) === 0x31 && !tag.includes("9") && rules.field(tag)) {
      // A repeat of one tag is an error already.
      if (tag !== (heading ??= tag)) {
        const message = `a record has one 1XX, and this one has ${rules.field(heading)!.title} too`;
        report(at, warning("MULTIPLE_1XX", message));
      }
    }
  }
  if (isAuthority) {
    const message = "the record has no heading (1XX)";
    return heading ? found : [lacking(record, "1XX", warning("MISSING_HEADING", message))];
  }

  const data = fixed < 0 ? undefined : fieldAt(fixed);
  const text = data && !isDataField(data) && data.value.length === 40 ? data.value : undefined;
  const language = text?.slice(35, 38);
  if (text) report(fixed, checkDates(text));
  for (const at of coded) {
    const field = fieldAt(at);
    if (!language || !isDataField(field) || namesSource(field)) continue;
    const first = subfieldValue(field, "a") ?? subfieldValue(field, "d");
    if (first === undefined) continue;
    report(at, checkLanguage(language, first.slice(0, 3)));
    break;
  }

  const statement = title < 0 ? undefined : fieldAt(title);
  if (!statement) {
    const message = "the record has no 245 (Title statement)";
    found.push(lacking(record, "245", warning("MISSING_TITLE", message)));
  } else if (isDataField(statement)) {
    if (statement.ind1 === "1" && !heading) {
      const message = `indicator 1 (Title added entry) is "1", but without a 1XX the title is the main entry; it should be 0`;
      report(title, warning("TITLE_INDICATOR", message));
    }
    const proper = subfieldValue(statement, "a");
    if (proper !== undefined) report(title, checkNonfiling(proper, statement.ind2, language));
    // Archival material may have only a form.
    else if (subfieldValue(statement, "k") === undefined)
      report(title, warning("MISSING_TITLE", "245 (Title statement) has no $a (Title)"));
  }
  return found;
}

function checkLanguage(fixed: string, first: string): Finding | undefined {
  if (fixed === first || fixed === "mul") return undefined;
  // Blanks and fill say nothing, and a wrong code is reported as such.
  const [one, other] = [languages().get(fixed), languages().get(first)];
  if (!one || !other || one.label === other.label) return undefined;
  const message = `the first language is ${quote(first)} (${other.label}), but 008/35-37 (Language) is ${quote(fixed)} (${one.label})`;
  return warning("LANGUAGE_MISMATCH", message);
}
