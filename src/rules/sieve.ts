/**
 * The fast path. Most data fields have only indicators and subfield codes to check, and that can be done
 * on their packed bytes. A sieve only ever says early that a field is sound; the rest are made and checked.
 */
import { fieldStart, type Packed, SUBFIELD_DELIMITER } from "../model/packed.js";
import type { FieldRule, Rule } from "./compile.js";

/** What each byte may be. */
export type Sieve = Uint8Array;
const [FIRST, SECOND, CODE, REPEATS] = [1, 2, 4, 8];
const LINKAGE = 0x36;

/** Without a rule, for a field that may hold anything. Any $6 is held back, for the check of links. */
export function sieveFor(rule?: FieldRule): Sieve {
  const sieve = new Uint8Array(0x100);
  if (rule && rule.required.length > 0) return sieve;
  const [first, second] = rule?.indicators ?? [];
  const always =
    (first ? 0 : FIRST) | (second ? 0 : SECOND) | (rule?.subfields ? 0 : CODE | REPEATS);
  sieve.fill(always, 0x20, 0x7f);
  const allow = (code: string, uses: number) => {
    if (code.length === 1 && code < "\x7f") sieve[code.charCodeAt(0)]! |= uses;
  };
  for (const code of soundCodes(first)) allow(code, FIRST);
  for (const code of soundCodes(second)) allow(code, SECOND);
  for (const [code, { codes, pattern, positions, definition }] of rule?.subfields ?? []) {
    const isFree = !codes && !pattern && positions.length === 0;
    if (
      isFree &&
      !definition.deprecated &&
      (definition._length ?? definition._maxLength) === undefined
    )
      allow(code, definition.repeatable ? CODE | REPEATS : CODE);
  }
  if (!rule?.subfields?.has("9")) allow("9", CODE | REPEATS);
  sieve[LINKAGE]! &= FIRST | SECOND;
  return sieve;
}

function soundCodes(indicator: Rule | undefined): string[] {
  if (!indicator?.codes || indicator.pattern) return [];
  return [...indicator.codes.listed].flatMap(([code, { deprecated }]) => (deprecated ? [] : code));
}

// For each code, the number of the call that last met it, so that nothing has to be cleared.
let metIn: Float64Array | undefined;
let calls = 0;

/** HOT. */
export function passes(sieve: Sieve, packed: Packed, field: number): boolean {
  const { bytes } = packed;
  const start = fieldStart(packed, field);
  const end = fieldStart(packed, field + 1) - 1;
  if (!(sieve[bytes[start]!]! & FIRST) || !(sieve[bytes[start + 1]!]! & SECOND)) return false;
  const met = (metIn ??= new Float64Array(0x100));
  const call = ++calls;
  for (let at = start + 2; at < end; at++) {
    if (bytes[at] !== SUBFIELD_DELIMITER) continue;
    const code = bytes[++at]!;
    if (sieve[code]! & REPEATS) continue;
    if (!(sieve[code]! & CODE) || met[code] === call) return false;
    met[code] = call;
  }
  return true;
}
