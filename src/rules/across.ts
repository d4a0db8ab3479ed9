/** Checks that a MARC 21 record's fields agree with each other. Practice varies, so all are warnings. */
import { utf8Text } from "../model/bytes.js";
import { type Finding, locate, warning } from "../model/check.js";
import { type Diagnostic, quote } from "../model/diagnostic.js";
import { isDataField } from "../model/field.js";
import { CONTROL, fieldStart, type Packed, tagOf } from "../model/packed.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import { firstField, subfieldIn } from "../model/signs.js";
import { subfieldValue } from "../model/subfields.js";
import { unpack } from "../model/unpack.js";
import { languages } from "./code-lists.js";
import type { Rules } from "./compile.js";
import { checkDates } from "./dates.js";
import { namesSource } from "./fields.js";
import { checkNonfiling } from "./nonfiling.js";
import { lacking } from "./walk.js";

/** Adds to `found`. It reads the packed record, since it needs only a few bytes of a few fields. */
export function checkAcross(
  record: MarcRecord,
  rules: Rules,
  isAuthority: boolean,
  found: Diagnostic[],
): void {
  const packed = packedOf(record);
  const report = (at: number, finding: Finding | undefined) =>
    finding && found.push(...locate(record, [finding], at));
  let heading: string | undefined;
  let title = -1;
  let fixed = -1;
  let language: string | undefined;
  let hasCodes = false;
  for (let at = 0; 2 * at < packed.index.length; at++) {
    const key = packed.index[2 * at]!;
    const tag = tagOf(key);
    if (key >= CONTROL) fixed = tag === "008" && fixed < 0 ? at : fixed;
    else if (tag === "245") title = title < 0 ? at : title;
    else if (tag === "041") hasCodes = true;
    else if (tag.charCodeAt(0) === 0x31 && !tag.includes("9") && rules.field(tag)) {
      // A repeat of one tag is an error already.
      if (tag === (heading ??= tag)) continue;
      const message = `a record has one 1XX, and this one has ${rules.field(heading)!.title} too`;
      report(at, warning("MULTIPLE_1XX", message));
    }
  }
  if (isAuthority) {
    const message = "the record has no heading (1XX)";
    if (!heading) found.push(lacking(record, "1XX", warning("MISSING_HEADING", message)));
    return;
  }

  const text =
    fixed < 0
      ? ""
      : utf8Text(packed.bytes, fieldStart(packed, fixed), fieldStart(packed, fixed + 1) - 1);
  if (text.length === 40) {
    language = text.slice(35, 38);
    report(fixed, checkDates(text));
    const [at, first] = (hasCodes && firstLanguage(packed)) || [];
    if (first) report(at!, checkLanguage(language, first));
  }
  if (title >= 0)
    for (const finding of checkTitle(packed, title, heading, language)) report(title, finding);
  else if (firstField(packed, "245") < 0) {
    const message = "the record has no 245 (Title statement)";
    found.push(lacking(record, "245", warning("MISSING_TITLE", message)));
  }
}

function checkTitle(
  packed: Packed,
  field: number,
  heading: string | undefined,
  language: string | undefined,
): Finding[] {
  const { bytes } = packed;
  const start = fieldStart(packed, field);
  const findings: Finding[] = [];
  if (String.fromCharCode(bytes[start]!) === "1" && !heading) {
    const message = `indicator 1 (Title added entry) is "1", but without a 1XX the title is the main entry; it should be 0`;
    findings.push(warning("TITLE_INDICATOR", message));
  }
  const proper = subfieldIn(packed, field, "a");
  if (proper) {
    const count = String.fromCharCode(bytes[start + 1]!);
    const fault = checkNonfiling(utf8Text(bytes, proper.start, proper.end), count, language);
    if (fault) findings.push(fault);
  } else if (!subfieldIn(packed, field, "k")) {
    // Archival material may have only a form.
    findings.push(warning("MISSING_TITLE", "245 (Title statement) has no $a (Title)"));
  }
  return findings;
}

/** The first MARC code for the text's language, or else for what is spoken or sung, and its field. */
function firstLanguage(packed: Packed): [field: number, code: string] | undefined {
  for (let at = 0; 2 * at < packed.index.length; at++) {
    if (tagOf(packed.index[2 * at]!) !== "041") continue;
    const field = unpack(packed, at, at + 1)[0]!;
    if (!isDataField(field) || namesSource(field)) continue;
    const first = subfieldValue(field, "a") ?? subfieldValue(field, "d");
    if (first !== undefined) return [at, first.slice(0, 3)];
  }
  return undefined;
}

function checkLanguage(fixed: string, first: string): Finding | undefined {
  if (fixed === first || fixed === "mul") return undefined;
  // Blanks and fill say nothing, and a wrong code is reported as such.
  const [one, other] = [languages().get(fixed), languages().get(first)];
  if (!one || !other || one.label === other.label) return undefined;
  const message = `the first language is ${quote(first)} (${other.label}), but 008/35-37 (Language) is ${quote(fixed)} (${one.label})`;
  return warning("LANGUAGE_MISMATCH", message);
}
