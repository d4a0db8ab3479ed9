/** The sizes of ISO 2709 as MARC uses it, and its numbers. */

export const ENTRY_LENGTH = 12;
export const MAX_RECORD_LENGTH = 99_999;
export const MAX_FIELD_LENGTH = 9_999;
/** Where the leader has the base address of data. */
export const BASE_ADDRESS = 12;

/** A field's data in the record's bytes, without its terminator. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The number in `width` digits at `at`, or -1. */
export function numberAt(bytes: Uint8Array, at: number, width: number): number {
  let value = 0;
  for (const end = at + width; at < end; at++) {
    const digit = bytes[at]! - 0x30;
    if (!(digit >= 0 && digit <= 9)) return -1;
    value = value * 10 + digit;
  }
  return value;
}
