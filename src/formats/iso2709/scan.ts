/** The fast path: wasm/iso2709.ts checks a record's structure, and this deals with its charset. */
import { type Charset, marc8, utf8 } from "../../charsets/index.js";
import { unimarcCodedData } from "../../model/flavour.js";
import { pack, type Packed, Packer, TAG_MASK, tagOf } from "../../model/packed.js";
import { fromPacked } from "../../model/record.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { BEYOND_ASCII, C0_CONTROL, FOUND, NOT_UTF8, REFERENCE } from "../../bytes/kernel-memory.js";
import type { Scanner } from "../../bytes/scanner.js";
import { charsetLabel, markUnicode, replacesAscii } from "./labels.js";

const packer = new Packer();

export function scanRecord(
  scanner: Scanner,
  input: Window,
  context: ReadContext,
): Found | undefined {
  const shift = scanner.load(input);
  const last = scanner.kernels.scanIso2709(input.start + shift, scanner.limit);
  const index = last < 0 ? undefined : scanner.index(true);
  if (!index) return undefined;

  const end = last - shift;
  const found = scanner.result(FOUND);
  const stated = scanner.leader();
  const raw = pack(scanner.data(), index, false);
  const coded = unimarcCodedData(stated, raw);
  const label = charsetLabel(stated, coded);
  const leader = markUnicode(stated, coded);
  // Plain ASCII is the same in every charset, but for MARC-8's references.
  const isAscii = (found & (BEYOND_ASCII | C0_CONTROL)) === 0;
  if (isAscii && replacesAscii(stated, coded)) return undefined;
  if (isAscii && label && !context.charsets.isNamed) context.charsets.current = label;
  const isReady = isAscii
    ? context.charsets.current !== marc8 || (found & REFERENCE) === 0
    : (found & (NOT_UTF8 | C0_CONTROL)) === 0 && label === utf8 && context.charsets.expectsUtf8;
  if (isReady) return { end, record: fromPacked(leader, raw) };
  const record = () => {
    const charset = isAscii
      ? marc8
      : context.charsets.choose(raw.bytes.subarray(raw.start, raw.end), label);
    return fromPacked(leader, transcode(raw, charset, context));
  };
  return { end, record };
}

function transcode(raw: Packed, charset: Charset, context: ReadContext): Packed {
  const { bytes, index } = raw;
  packer.reset();
  for (let entry = 0, start = raw.start; entry < index.length; entry += 2) {
    const key = index[entry]!;
    const end = raw.start + index[entry + 1]!;
    // The first field is kept for now in any case: it is usually the 001 that diagnostics name.
    if (entry === 0 || context.wants(key & TAG_MASK)) {
      const lostAt = charset.decode(bytes, start, end - 1, packer);
      if (lostAt >= 0) context.charsets.undecodable(charset, bytes[lostAt]!, tagOf(key));
      packer.endField(key);
    }
    start = end;
  }
  return packer.finish();
}
