import { error, type Finding, locate, warning } from "../model/check.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { type Field, isDataField } from "../model/field.js";
import { unimarcCodedData } from "../model/flavour.js";
import { assertRecord, type MarcRecord, packedOf } from "../model/record.js";
import { isBibliographic } from "./material.js";
import type { AvramSchema } from "./rules/avram.js";
import { bibliographicSchema } from "./rules/bibliographic.js";
import { compileRules, type Rules } from "./rules/compile.js";
import { checkWhole, fieldChecker } from "./rules/fields.js";
import { linkChecker } from "./rules/links.js";
import { checkNumbers } from "./rules/numbers.js";

let shipped: Rules | undefined;
let compiled: WeakMap<AvramSchema, Rules> | undefined;

/**
 * Checks a record against an Avram schema, by default that of MARC 21 bibliographic records, and
 * checks its ISBNs, ISSNs and 880 links. A schema is read once, so later changes to it go unseen.
 * Throws `BAD_RULES` for a malformed one. Structural faults are left to `checkRecord`.
 */
export function lint(record: MarcRecord, given?: AvramSchema | "marc21"): Diagnostic[] {
  // `records.flatMap(lint)` passes an index.
  const schema = given === "marc21" || typeof given === "number" ? undefined : given;
  const { leader, fields } = assertRecord(record);
  const isUnimarc = unimarcCodedData(leader, packedOf(record)) !== undefined;
  const isMarc21Bibliographic = !isUnimarc && isBibliographic(leader);
  const rules = schema === undefined ? isMarc21Bibliographic && shippedRules() : rulesOf(schema);

  const general = rules ? checkWhole(record, rules) : [];
  if (isUnimarc && !rules) {
    const message = "the record is UNIMARC, so the MARC 21 rules were not applied; pass its schema";
    general.push(warning("NOT_MARC21", message));
  }
  const checks = [(field: Field) => checkNumbers(field, isUnimarc)];
  if (rules) checks.unshift(fieldChecker(leader, rules));
  if (isMarc21Bibliographic) checks.unshift(checkLength);
  if (!isUnimarc) checks.push(linkChecker(record));

  const diagnostics = locate(record, general);
  fields.forEach((field, index) => {
    for (const check of checks) {
      for (const diagnostic of locate(record, check(field), index)) diagnostics.push(diagnostic);
    }
  });
  return diagnostics;
}

function shippedRules(): Rules {
  return (shipped ??= compileRules(bibliographicSchema()));
}

function rulesOf(schema: AvramSchema): Rules {
  compiled ??= new WeakMap();
  const rules = compiled.get(schema) ?? compileRules(schema);
  compiled.set(schema, rules);
  return rules;
}

function checkLength(field: Field): Finding[] {
  const length = field.tag === "008" ? 40 : field.tag === "006" ? 18 : undefined;
  if (length === undefined || isDataField(field) || field.value.length === length) return [];
  const message = `${field.tag} has ${field.value.length} characters, not ${length}`;
  return [error("WRONG_LENGTH", message)];
}
