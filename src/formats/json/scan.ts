/** The fast path: runs the kernel in wasm/json, and puts its remarks into the plain path's words. */
import {
  BEYOND_ASCII,
  FOUND,
  LINE_COUNT,
  NOT_UTF8,
  OUTPUT,
  REFERENCE,
  REMARK_COUNT,
} from "../../bytes/kernel-memory.js";
import { type Scanner, scannerFor } from "../../bytes/scanner.js";
import { byteText, utf8Text } from "../../model/bytes.js";
import { pack, tagOf } from "../../model/packed.js";
import { fromPacked, type MarcRecord } from "../../model/record.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { checkVersion, Mending, RECORD } from "../payload/mending.js";
import { parseJson, warnOfRawControl } from "../payload/parse-json.js";
import { readPayload } from "../payload/read.js";
import { toUtf8 } from "../recode.js";
import { repairIndicator, repairTag } from "../repair.js";
import * as terms from "./kernel-terms.js";

export type Scan = (input: Window) => Found | undefined;

/** The flags that call for no more work on a record. */
const HARMLESS = terms.IRREGULAR | terms.REREAD | terms.PASSED_OVER;

/** Takes records in any of the kernel's `dialects`; with `onlyValid`, those that pass the schema. */
export function jsonScanner(context: ReadContext, dialects: number[], onlyValid = false): Scan {
  const scanner = scannerFor(context);
  if (!scanner) return () => undefined;
  const { scanJson } = scanner.kernels;
  let [dialect] = dialects as [number];

  const recode = (bytes: Uint8Array, found: number): MarcRecord => {
    const utf8 = toUtf8(bytes, context, !(found & NOT_UTF8));
    return (
      scanAside(scanner, utf8, dialect, context) ||
      readPayload(parseJson(utf8Text(utf8), context), context)
    );
  };

  return (input) => {
    const shift = scanner.load(input);
    const start = input.start + shift;
    let last = scanJson(start, dialect);
    for (let at = 0; last < 0 && at < dialects.length; at++) {
      if (dialects[at] === dialect) continue;
      last = scanJson(start, dialects[at]!);
      if (last >= 0) dialect = dialects[at]!;
    }
    if (last < 0 || isTooDeep(scanner.result(terms.DEEPEST), context)) return undefined;
    const end = last - shift;
    const flags = scanner.result(terms.FLAGS);
    const lines = flags & terms.REREAD ? undefined : scanner.result(LINE_COUNT);
    const found = scanner.result(FOUND);
    const isForeign = context.charsets.expectsUtf8
      ? found & NOT_UTF8
      : found & (BEYOND_ASCII | REFERENCE) || flags & terms.RAW_CONTROL;
    const isTidy = !isForeign && !(flags & ~HARMLESS) && scanner.result(REMARK_COUNT) === 0;
    if (onlyValid && (!isTidy || flags & terms.IRREGULAR)) return undefined;
    const { start: first, bytes } = input;
    const record = isTidy
      ? fromPacked(scanner.leader(), pack(scanner.data(), scanner.index(false)!, false))
      : () => (isForeign ? recode(bytes.subarray(first, end), found) : mend(scanner, context));
    return { end, record, lines };
  };
}

/** Reads one record from valid UTF-8 that is not in the input's window, if the kernel takes it. */
export function scanAside(
  scanner: Scanner,
  utf8: Uint8Array,
  dialect: number,
  context: ReadContext,
): MarcRecord | false {
  const end = scanner.loadAside(utf8);
  return end >= 0 && scanner.kernels.scanJson(OUTPUT, dialect) === end && mend(scanner, context);
}

function isTooDeep(depth: number, context: ReadContext): boolean {
  try {
    context.checkDepth(depth);
    return false;
  } catch {
    return true;
  }
}

/** The record of the latest scan, with its repairs made and reported. */
function mend(scanner: Scanner, context: ReadContext): MarcRecord {
  const { bytes } = scanner.kernels;
  const flags = scanner.result(terms.FLAGS);
  const index = scanner.index(false)!;
  const mending = new Mending(context);
  const pointersEnd = scanner.result(terms.POINTERS_END);
  const isWorded = context.isHeard && pointersEnd > terms.POINTERS;
  const pointers = isWorded ? utf8Text(bytes, terms.POINTERS, pointersEnd).split("\n") : [];
  let leader: unknown = flags & terms.NO_LEADER ? undefined : scanner.leader();
  let version: unknown = flags & terms.NO_VERSION ? undefined : [1];
  let said = 0;

  if (flags & terms.RAW_CONTROL) warnOfRawControl(context);
  scanner.eachRemark((marked, field, a, b) => {
    const kind = marked & ~terms.OF_RECORD;
    if (kind <= terms.NOT_MARC) {
      if (!isWorded) return;
      const pointer = pointers[said++]!;
      if (kind !== marked) field = RECORD;
      if (kind === terms.EXTRA_KEY) mending.extraKey(field, pointer);
      else if (kind === terms.NUMBER) mending.number(field, pointer, byteText(bytes, a, b));
      else if (kind === terms.NOT_MARC) mending.notMarc(pointer);
      else mending.keyCount(field, pointer, kind === terms.CODES ? "subfield" : "field", a);
    } else if (kind === terms.ODD_INDICATOR) {
      if (a === 0 && !context.isHeard) return;
      bytes[b] = repairIndicator(asciiOf(a), tagOf(index[2 * field]!), mending).charCodeAt(0);
    } else if (kind === terms.SHORT_TAG) repairTag(asciiOf(a), mending);
    else if (kind === terms.ODD_LEADER) leader = JSON.parse(utf8Text(bytes, a, b));
    else version = JSON.parse(utf8Text(bytes, a, b));
  });
  checkVersion(version, mending);
  const packed = pack(scanner.data(), index, (flags & terms.STAND_INS) !== 0);
  return mending.finish(
    leader,
    packed,
    (flags & terms.LEADER_FIELD) !== 0,
    (flags & terms.ODD_NAMES) !== 0,
  );
}

/** The text that the kernel keeps in a number, its first byte lowest. */
function asciiOf(number: number): string {
  return number === 0 ? "" : String.fromCharCode(number & 0xff) + asciiOf(number >>> 8);
}
