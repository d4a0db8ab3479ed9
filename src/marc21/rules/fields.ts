/** Checks a record's fields against compiled rules. */
import { error, type Finding, warning } from "../../model/check.js";
import { visible } from "../../model/diagnostic.js";
import { type ControlField, type DataField, type Field, isDataField } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";
import { parseLinkage } from "../linkage.js";
import { materialTypes } from "../material.js";
import type { ElementRule, FieldRule, Rules, Schedule } from "./compile.js";
import { checkValue } from "./values.js";

/** MARC 21 and UNIMARC leave tags with a 9 to local use, and library systems add lettered ones. */
export function isLocalTag(tag: string): boolean {
  return /9|^[A-Za-z]/.test(tag);
}

/** What is wrong with the leader, and which fields are missing. */
export function checkWhole(record: MarcRecord, { rules, required }: Rules): Finding[] {
  const leaderRule = rules.get("LDR");
  const missing = required.filter((tag) => tag !== "LDR" && !record.tags.includes(tag));
  return [
    ...(leaderRule ? checkValue(record.leader, leaderRule, "leader") : []),
    ...missing.map((tag) => error("MISSING_FIELD", `field ${tag} is required`)),
  ];
}

/** A function to call with each field of one record, in order. */
export function fieldChecker(leader: string, { rules }: Rules): (field: Field) => Finding[] {
  const seen = new Set<string>();
  return (field) => {
    const { tag } = field;
    const rule = rules.get(tag);
    if (!rule && isLocalTag(tag)) return [];
    const findings = checkUse(rule, seen.has(tag), "FIELD", `field ${tag}`);
    seen.add(tag);
    if (!rule || rule.isObsolete) return findings;
    if (!isDataField(field)) return [...findings, ...checkControlField(field, rule, leader)];
    return findings.concat(
      tag === "880" ? checkAlternate(field, rules) : checkDataField(field, rule),
    );
  };
}

function checkUse(
  rule: ElementRule | undefined,
  isRepeat: boolean,
  kind: "FIELD" | "SUBFIELD",
  name: string,
): Finding[] {
  if (!rule) return [error(`UNKNOWN_${kind}`, `${name} is not defined`)];
  if (rule.isObsolete) return [warning(`OBSOLETE_${kind}`, `${name} is obsolete`)];
  if (isRepeat && !rule.isRepeatable)
    return [error(`REPEATED_${kind}`, `${name} is not repeatable`)];
  return [];
}

function checkControlField(field: ControlField, rule: FieldRule, leader: string): Finding[] {
  const { tag, value } = field;
  const findings = checkValue(value, rule, tag);
  for (const type of materialTypes(field, leader)) {
    const typeRule = rule.types.get(type);
    if (!typeRule) continue;
    // The later positions of an 007 are optional.
    const positions = typeRule.positions.filter(({ end }) => end <= value.length);
    findings.push(...checkValue(value, { ...typeRule, positions }, tag));
  }
  return findings;
}

/** An 880 has the indicators and subfields of the field that it stands for. */
function checkAlternate(field: DataField, rules: Rules["rules"]): Finding[] {
  const tag = parseLinkage(field)?.tag;
  const rule = tag === undefined ? undefined : rules.get(tag);
  if (!rule) return [];
  return checkDataField(field, rule).map((finding) => ({
    ...finding,
    message: `as a ${tag}, ${finding.message}`,
  }));
}

function checkDataField(field: DataField, { ind1, ind2, subfields }: FieldRule): Finding[] {
  return [
    ...(ind1 ? checkValue(field.ind1, ind1, "indicator 1", "INDICATOR") : []),
    ...(ind2 ? checkValue(field.ind2, ind2, "indicator 2", "INDICATOR") : []),
    ...(subfields ? checkSubfields(field, subfields) : []),
  ];
}

function checkSubfields(field: DataField, { rules, required }: Schedule<ElementRule>): Finding[] {
  const findings: Finding[] = [];
  const seen = new Set<string>();
  for (const { code, value } of field.subfields) {
    const rule = rules.get(code);
    // $9 is local, and an 880 has a $6 even if the field that it stands for has none.
    if (!rule && (code === "9" || (code === "6" && field.tag === "880"))) continue;
    const name = `subfield $${rule ? code : visible(code)}`;
    findings.push(...checkUse(rule, seen.has(code), "SUBFIELD", name));
    if (rule) findings.push(...checkValue(value, rule, name));
    seen.add(code);
  }
  for (const code of required) {
    if (!seen.has(code)) findings.push(error("MISSING_SUBFIELD", `subfield $${code} is required`));
  }
  return findings;
}
