/** Counts the records that the Library of Congress's MARC21slim.xsd refuses, by the first reason for each. */
import { type Field, isDataField } from "../../model/field.js";
import { CONTROL, isNumber, type Packed, TAG_MASK, tagOf } from "../../model/packed.js";
import { type MarcRecord, packedOf } from "../../model/record.js";
import type { WriteContext } from "../codec.js";

/** The schema's subfield codes. Tags, which are checked apart, have no other characters either. */
export const SCHEMA_CODE = /[!-?A-{}~]/;
const LEADER = /^[\d ]{5}[\da-z ][\da-z][\da-z ]{3}[2 ]{2}[\d ]{5}[\da-z ]{3}(4500| {4})$/i;
const CONTROL_TAG = /^00[1-9A-Za-z]$/;
const DATA_TAG = /^(?!00)([\dA-Z]{3}|[\da-z]{3})$/;

const refusal = (what: string, advice: string) =>
  `LC's schema for MARCXML will refuse ${what}; ${advice}`;
const ALLOWED = "marcxchange has a schema that allows more";
const NOWHERE = "so will that of marcxchange";
const BAD_LEADER = refusal("the leader, as it does UNIMARC's", ALLOWED);
const BAD_TAG = refusal("a tag", ALLOWED);
const BAD_INDICATOR = refusal("an indicator", ALLOWED);
const BAD_CODE = refusal("a subfield code", ALLOWED);
const BAD_ORDER = refusal("a control field after a data field", NOWHERE);
const NO_SUBFIELD = refusal("a data field without subfields", NOWHERE);

export class SchemaCheck {
  private readonly context: Pick<WriteContext, "tally">;
  private fault: string | undefined;

  constructor(context: Pick<WriteContext, "tally">) {
    this.context = context;
  }

  /** Checks all of a record but its codes, and returns whether that is sound. */
  begin(record: MarcRecord): boolean {
    this.fault = LEADER.test(record.leader) ? faultOfFields(packedOf(record)) : BAD_LEADER;
    return this.fault === undefined;
  }

  /** For at least each field with a code other than `SCHEMA_CODE`. */
  field(field: Field): void {
    if (isDataField(field) && field.subfields.some(({ code }) => !SCHEMA_CODE.test(code)))
      this.fault ??= BAD_CODE;
  }

  end(): void {
    if (this.fault !== undefined) this.context.tally("NOT_VALID_MARCXML", this.fault);
  }
}

/** HOT. */
function faultOfFields({ bytes, start, index }: Packed): string | undefined {
  for (
    let entry = 0, at = start, hasData = false;
    entry < index.length;
    at = start + index[entry + 1]!, entry += 2
  ) {
    const key = index[entry]!;
    const isControl = key >= CONTROL;
    const isUsual =
      isNumber(key) && isControl === ((key & 0xffff) === 0x3030) && (key & TAG_MASK) !== 0x303030;
    if (!isUsual && !(isControl ? CONTROL_TAG : DATA_TAG).test(tagOf(key))) return BAD_TAG;
    if (isControl) {
      if (hasData) return BAD_ORDER;
      continue;
    }
    hasData = true;
    if (!isIndicator(bytes[at]!) || !isIndicator(bytes[at + 1]!)) return BAD_INDICATOR;
    if (start + index[entry + 1]! === at + 3) return NO_SUBFIELD;
  }
  return undefined;
}

function isIndicator(byte: number): boolean {
  return byte === 0x20 || (byte >= 0x30 && byte <= 0x39) || (byte >= 0x61 && byte <= 0x7a);
}
