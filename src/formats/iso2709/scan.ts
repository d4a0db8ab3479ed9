/** The fast path: wasm/iso2709.ts reads a directory that agrees with the data, and surveys that data. */
import * as memory from "../../bytes/kernel-memory.js";
import type { Scanner } from "../../bytes/scanner.js";
import { CONTROL, pack, type Packed, TAG_MASK } from "../../model/packed.js";
import { fromPacked } from "../../model/record.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { decodeFields, UNSURVEYED, verbatimCharset } from "./decode.js";
import { MISMATCH } from "./directory.js";
import { labelOf, markUnicode } from "./labels.js";
import { checkLeader } from "./leader.js";

const ODD = memory.ODD_SHAPE | memory.ODD_DELIMITER;
const WRONG = memory.WRONG_NUMBER | memory.WRONG_DIRECTORY;

export function scanRecord(
  scanner: Scanner,
  input: Window,
  context: ReadContext,
): Found | undefined {
  const { bytes, start } = input;
  const shift = scanner.load(input);
  const last = scanner.kernels.scanIso2709(start + shift, scanner.limit);
  return last < 0 ? undefined : scanned(scanner, bytes, start, last - shift, context);
}

/** The same for one record that stands apart from the input. */
export function scanApart(
  scanner: Scanner,
  bytes: Uint8Array,
  context: ReadContext,
): Found["record"] {
  const end = scanner.loadAside(bytes);
  if (end < 0 || scanner.kernels.scanIso2709(memory.OUTPUT, end) !== end) return undefined;
  return scanned(scanner, bytes, 0, bytes.length, context).record;
}

function scanned(
  scanner: Scanner,
  bytes: Uint8Array,
  start: number,
  end: number,
  context: ReadContext,
): Found {
  const index = scanner.index(false)!;
  let found = scanner.result(memory.FOUND);
  for (let entry = 0; entry < index.length; entry += 2) {
    const key = index[entry]!;
    if (key >= CONTROL && !context.isControlKey(key & TAG_MASK)) found |= memory.ODD_SHAPE;
  }
  const stated = scanner.leader();
  const raw = pack(scanner.data(), index, false);
  const label = labelOf(stated, raw);
  const isSound = (found & ODD) === 0 && stated.charCodeAt(11) <= 0x32;
  const charset = isSound ? verbatimCharset(label, found, context) : undefined;
  if (charset) context.charsets.current = charset;
  const ready = charset && fromPacked(markUnicode(stated, label), raw);
  if (ready && (found & WRONG) === 0) return { end, record: ready };

  const record = () => {
    if (found & memory.WRONG_DIRECTORY) context.warn("BAD_DIRECTORY", MISMATCH);
    else if (found & memory.WRONG_NUMBER) {
      const data = { start: end - 1 - start - (raw.end - raw.start), end: end - 1 - start };
      checkLeader(bytes.subarray(start, end), data, true, context);
    }
    return ready ?? decodeFields(stated, raw, found, context, label);
  };
  return { end, record };
}

/** The flags for fields that the plain path has located. */
export function survey(scanner: Scanner | undefined, { bytes, start, end, index }: Packed): number {
  if (!scanner || end - start > memory.WINDOW_SIZE) return UNSURVEYED;
  const { kernels } = scanner;
  kernels.bytes.set(bytes.subarray(start, end), memory.DATA);
  const found = kernels.surveyIso2709(memory.DATA, memory.DATA + end - start, index.length / 2);
  return found | memory.ODD_SHAPE;
}
