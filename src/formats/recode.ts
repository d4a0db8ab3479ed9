/** Turns a record of a text format into UTF-8, so that a parser or a kernel need know no other charset. */
import {
  BYTE_POINTS,
  DATA,
  DATA_END,
  OUTPUT,
  PAIR_POINTS,
  WINDOW_SIZE,
} from "../bytes/kernel-memory.js";
import { type Kernels, kernelsFor } from "../bytes/kernels.js";
import { type Charset, utf8 } from "../charsets/index.js";
import { isUtf8, utf8Text } from "../model/bytes.js";
import { Packer, STAND_IN } from "../model/packed.js";
import type { ReadContext } from "./codec.js";

const LONGEST_CHARACTER = 4;
const character = new Packer();
/** The code page that the kernel's tables are of. */
let tabled: Charset | undefined;

/** Whether ASCII is always itself in this charset, and a character means the same wherever it stands. */
export function isStateless({ name }: Charset): boolean {
  return !/^(marc-8|iso-5426|iso-2022|danmarc)/.test(name);
}

/**
 * As `context.text`, but gives bytes. They may lie in the kernels' memory, where they last until
 * the next record is read or written. `isValid` is whether the input is valid UTF-8, and
 * `label` is what the record claims.
 */
export function toUtf8(
  bytes: Uint8Array,
  context: ReadContext,
  isValid = isUtf8(bytes),
  label: Charset = utf8,
): Uint8Array {
  const { charsets } = context;
  if (charsets.expectsUtf8 && isValid) return bytes;
  // A code page that was named or declared has no rival but UTF-8.
  const charset =
    charsets.expectsUtf8 || isValid
      ? charsets.choose(bytes, charsets.expectsUtf8 ? label : undefined, { isUtf8: isValid })
      : (charsets.current = charsets.usual);
  return charset === utf8 && isValid ? bytes : recodeFrom(charset, bytes, context);
}

/** The same, from a charset that has been chosen. */
export function recodeFrom(charset: Charset, bytes: Uint8Array, context: ReadContext): Uint8Array {
  const kernels = bytes.length <= WINDOW_SIZE && isStateless(charset) && kernelsFor(context);
  const recoded = kernels && recode(kernels, bytes, charset);
  if (recoded) return recoded;

  const out = new Packer(0);
  const lostAt = charset.decode(bytes, 0, bytes.length, out);
  if (lostAt >= 0) context.charsets.undecodable(charset, bytes[lostAt]!);
  for (let at = 0; out.hasStandIns && at < out.length; at++)
    if (out.bytes[at]! >= STAND_IN) out.bytes[at]! &= 0x1f;
  return out.written();
}

/** The kernel stops at each character that it meets for the first time. Undefined for bytes that are none. */
function recode(kernels: Kernels, source: Uint8Array, charset: Charset): Uint8Array | undefined {
  const { bytes, numbers } = kernels;
  if (tabled !== charset) {
    tabled = charset;
    bytes.fill(0, BYTE_POINTS, BYTE_POINTS + 0x100).fill(0, PAIR_POINTS, PAIR_POINTS + 0x10000);
  }
  bytes.set(source, DATA);
  for (let at = 0, to = OUTPUT; ;) {
    at = kernels.recode(DATA + at, DATA + source.length, to) - DATA;
    to = numbers[DATA_END >> 2]!;
    if (at === source.length) return bytes.subarray(OUTPUT, to);
    const width = decodeCharacter(source, at, charset);
    if (width === 0) return undefined;
    const text = utf8Text(character.written());
    if (text.length === 1 && width <= 2) {
      const first = source[at]! & 0x7f;
      const entry =
        width === 1 ? BYTE_POINTS + 2 * first : PAIR_POINTS + 2 * (256 * first + source[at + 1]!);
      bytes.set([text.charCodeAt(0) & 0xff, text.charCodeAt(0) >> 8], entry);
    }
    bytes.set(character.written(), to);
    to += character.length;
    at += width;
  }
}

/** Decodes one character into `character`, and returns how many bytes it has; or 0. */
function decodeCharacter(source: Uint8Array, at: number, charset: Charset): number {
  for (let width = 1; width <= LONGEST_CHARACTER && at + width <= source.length; width++) {
    character.reset();
    if (charset.decode(source, at, at + width, character) < 0) return width;
  }
  return 0;
}
