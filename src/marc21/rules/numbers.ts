/** Checks ISBNs and ISSNs, in the subfields that are meant for valid ones. */
import { error, type Finding } from "../../model/check.js";
import { quote } from "../../model/diagnostic.js";
import type { Field } from "../../model/field.js";
import { subfieldValues } from "../../model/subfields.js";
import { leadingNumber } from "../identifiers.js";

type Places = ReadonlyMap<string, readonly [kind: "ISBN" | "ISSN", codes: string]>;

const MARC21: Places = new Map([
  ["020", ["ISBN", "a"]],
  ["022", ["ISSN", "al"]],
  ["023", ["ISSN", "a"]],
]);
const UNIMARC: Places = new Map([
  ["010", ["ISBN", "a"]],
  ["011", ["ISSN", "af"]],
]);

const FORMS = {
  ISBN: { form: /^(\d{9}[\dX]|97[89]\d{10})$/, size: "10 digits, or 13 from 978 or 979", to: "z" },
  ISSN: { form: /^\d{7}[\dX]$/, size: "8 digits", to: "y" },
} as const;

export function checkNumbers(field: Field, isUnimarc: boolean): Finding[] {
  const [kind, codes] = (isUnimarc ? UNIMARC : MARC21).get(field.tag) ?? [];
  if (kind === undefined) return [];
  const { form, size, to } = FORMS[kind];
  const advice = `an incorrect ${kind} belongs in $${isUnimarc ? "z" : to}`;
  return subfieldValues(field, codes).flatMap((text) => {
    const number = leadingNumber(text) ?? "";
    const digit = form.test(number) ? checkDigit(number) : undefined;
    if (digit !== undefined && number.endsWith(digit)) return [];
    const fault = digit === undefined ? `is not ${size}` : `should have the check digit ${digit}`;
    return error(`INVALID_${kind}`, `${kind} ${quote(text)} ${fault}; ${advice}`);
  });
}

/** The last character that a number of 8, 10 or 13 should have. */
function checkDigit(number: string): string {
  const isEan = number.length === 13;
  const modulus = isEan ? 10 : 11;
  let sum = 0;
  for (let at = 0; at < number.length - 1; at++) {
    sum += Number(number[at]) * (isEan ? 1 + 2 * (at % 2) : number.length - at);
  }
  return "0123456789X".charAt((modulus - (sum % modulus)) % modulus);
}
