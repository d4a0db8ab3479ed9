/**
 * The fast path for MARC-in-JSON. Listing the keys of an object such as `{ "245": … }` is slow,
 * and ajv's code does it four times for each; this does it once. It only ever says yes early.
 */
import { isObject } from "../formats/payload/dialects.js";
import { isCharacter, isList } from "../model/field.js";
import { isLeader } from "../model/leader.js";

export function isPlainlyValid(record: unknown): boolean {
  if (!isObject(record) || Object.keys(record).length !== 2) return false;
  const { leader, fields } = record;
  if (!isLeader(leader) || !isList(fields)) return false;
  for (const field of fields) {
    if (!isObject(field)) return false;
    const tag = onlyKey(field);
    if (!/^[\dA-Za-z]{3}$/.test(tag)) return false;
    const content = field[tag];
    if (typeof content !== "string" && !isDataField(content)) return false;
  }
  return true;
}

function isDataField(content: unknown): boolean {
  if (!isObject(content) || Object.keys(content).length !== 3) return false;
  const { ind1, ind2, subfields } = content;
  if (!isCharacter(ind1) || !isCharacter(ind2) || !isList(subfields)) return false;
  for (const subfield of subfields) {
    if (!isObject(subfield)) return false;
    const code = onlyKey(subfield);
    if (!isCharacter(code) || typeof subfield[code] !== "string") return false;
  }
  return subfields.length > 0;
}

function onlyKey(object: object): string {
  const keys = Object.keys(object);
  return keys.length === 1 ? keys[0]! : "";
}
