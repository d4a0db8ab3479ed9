/**
 * What the parts of a record are called, in the Library of Congress's words. UNIMARC has names only
 * for a few fields and for the positions of the leader, and danMARC has none.
 */
import { parseLinkage } from "../marc21/linkage.js";
import { type DataField, type Field, isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import {
  type Codes,
  type FieldRule,
  lookUp,
  type ValueRule,
  CompiledRules,
  unitsOf,
} from "./compile.js";
import { isShipped, kindOf, KIND_NAMES, materialTypes, type RecordKind } from "./kinds.js";
import { shippedSchema } from "./shipped.js";

export interface NamedValue {
  /** Such as `Language`. */
  readonly name: string;
  readonly value: string;
  /** Such as `English`. Undefined for a date, a number, or a code that is not defined. */
  readonly meaning: string | undefined;
  /** The codes in use, if it has a list. Where they are shorter than the value, it holds several. */
  readonly codes?: readonly NamedCode[] | undefined;
}

export type NamedCode = readonly [code: string, name: string];

export interface NamedPosition extends NamedValue {
  /** Such as `06` or `35-37`. */
  readonly range: string;
  readonly start: number;
}

/** Each gives undefined, or an empty list, for what the standard does not define. */
export interface Names {
  /** Such as `MARC 21 authority`. */
  readonly kind: string;
  field(tag: string): string | undefined;
  /** In an 880, the names of subfields and indicators are those of the field that it stands for. */
  subfield(field: DataField, code: string): string | undefined;
  /** The meaning of a coded subfield's value: `Author` for `aut` in $4. */
  meaning(field: DataField, code: string, value: string): string | undefined;
  indicator(field: DataField, number: 1 | 2): NamedValue | undefined;
  leader(): NamedPosition[];
  /** The positions of an 006, 007 or 008 in order, without those undefined or cut off. */
  positions(field: Field): NamedPosition[];
}

const loaded: { [kind in RecordKind]?: CompiledRules } = {};

export function namesFor(record: MarcRecord): Names {
  const kind = kindOf(record);
  const rules = isShipped(kind)
    ? (loaded[kind] ??= new CompiledRules(shippedSchema(kind), false))
    : undefined;
  const ruleOf = (field: DataField): FieldRule | undefined =>
    rules?.field((field.tag === "880" && parseLinkage(field)?.tag) || field.tag);
  return {
    kind: KIND_NAMES[kind],
    field: (tag) => rules?.field(tag)?.own.definition.label,
    subfield: (field, code) => ruleOf(field)?.subfields?.get(code)?.definition.label,
    meaning(field, code, value) {
      const rule = ruleOf(field)?.subfields?.get(code);
      const isOfOtherList = rule?.definition._orSource && field.ind2 === "7";
      return rule && !isOfOtherList ? meaningOf(value, rule) : undefined;
    },
    indicator(field, number) {
      const rule = ruleOf(field)?.indicators[number - 1];
      const [name, value] = [rule?.definition.label, number === 1 ? field.ind1 : field.ind2];
      return rule && name && name !== "Undefined" ? namedValue(name, value, rule) : undefined;
    },
    leader: () => named(record.leader, [rules?.field("LDR")?.own]),
    positions(field) {
      const rule = rules?.field(field.tag);
      if (!rule || isDataField(field)) return [];
      const types = materialTypes(field, record.leader).map((name) => rule.type(name));
      return named(field.value, [rule.own, ...types]);
    },
  };
}

function named(text: string, rules: readonly (ValueRule | undefined)[]): NamedPosition[] {
  return rules
    .flatMap((rule) => rule?.layout ?? [])
    .filter(({ end, rule }) => end <= text.length && !rule.definition._isUndefined)
    .sort((a, b) => a.start - b.start)
    .map(({ range, start, end, rule }) => ({
      range,
      start,
      ...namedValue(rule.definition.label ?? "", text.slice(start, end), rule),
    }));
}

function namedValue(name: string, value: string, rule: ValueRule): NamedValue {
  const { codes } = rule;
  const hasList = codes && !isDate(codes) && codes.ranges.length === 0;
  return {
    name,
    value,
    meaning: meaningOf(value, rule),
    codes: hasList ? inUse(codes) : undefined,
  };
}

const codesInUse = new WeakMap<Codes, NamedCode[]>();

function inUse(codes: Codes): NamedCode[] {
  if (!codesInUse.has(codes)) {
    const current = [...codes.listed].filter(([, { deprecated }]) => !deprecated);
    codesInUse.set(
      codes,
      current.map(([code, { label = "" }]) => [code, label]),
    );
  }
  return codesInUse.get(codes)!;
}

/** A date is a sequence of digits, each of which means only that it is one. */
function isDate({ flagWidth, listed }: Codes): boolean {
  return flagWidth !== undefined && listed.has("9");
}

function meaningOf(value: string, { codes }: ValueRule): string | undefined {
  if (!codes || isDate(codes)) return undefined;
  const units = new Set(unitsOf(value, codes));
  // After other flags, blanks only fill the position.
  if (units.size > 1) units.delete(" ");
  const labels = [...units].map((unit) => lookUp(unit, codes)?.label);
  return labels.length === 0 || labels.includes(undefined) ? undefined : labels.join("; ");
}
