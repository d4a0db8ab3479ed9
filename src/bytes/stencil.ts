/**
 * The fast path of the text encoders: one kernel that writes a packed record between fixed pieces
 * of markup. A format describes its markup as a `Layout`. A record that needs more than that, such
 * as a diagnostic or an escaped indicator, is left to the format's plain encoder.
 */
import type { ByteWriter } from "../model/bytes.js";
import { LEADER_LENGTH } from "../model/leader.js";
import { type MarcRecord, packedOf } from "../model/record.js";
import * as memory from "./kernel-memory.js";
import { type Kernels, kernelsFor, toPieces } from "./kernels.js";

/** Placeholders for a layout's markup, each as wide as what replaces it. */
export const LEADER = "\x05".repeat(LEADER_LENGTH);
export const TAG = "\x01\x01\x01";
export const IND1 = "\x02";
export const IND2 = "\x03";
export const CODE = "\x04";

/** What an ASCII character is written as, in at most 8; or undefined to leave the record to the plain path. */
type Escape = (character: string) => string | undefined;

export interface Layout {
  /** Before and after the fields, and between two of them. */
  readonly record: readonly [open: string, close: string, separator: string];
  /** Before and after a control field's value. */
  readonly control: readonly [open: string, close: string];
  /** Before a data field's first value, between two values, and after the last. */
  readonly data: readonly [open: string, between: string, close: string];
  readonly escapeValue: Escape;
  /** Default: as `escapeValue`. */
  readonly escapeControlValue?: Escape;
  /** For the leader, tags and codes. Only a result of one character can be used. */
  readonly escapeName: Escape;
  /** Default: as `escapeName`. */
  readonly escapeIndicator?: Escape;
  /** Flags from kernel-memory.ts for what only the plain path can write. */
  readonly refused?: number;
}

/** Writes a record; or writes nothing and returns false. */
export type Stencil = (record: MarcRecord, out: ByteWriter) => boolean;

const stencils = new Map<string, Stencil>();
/** The setup that the kernels' memory holds. */
let current: Uint8Array | undefined;

/** The stencil of this name, made from `layout` on first use. */
export function stencilFor(
  context: { readonly fast: boolean },
  name: string,
  layout: () => Layout,
): Stencil {
  const kernels = kernelsFor(context);
  if (!kernels) return () => false;
  if (!stencils.has(name)) stencils.set(name, createStencil(kernels, layout()));
  return stencils.get(name)!;
}

function createStencil(kernels: Kernels, layout: Layout): Stencil {
  const { bytes, numbers, stencil } = kernels;
  const setup = toSetup(layout);
  const { refused = 0 } = layout;
  // One byte of data gives at most an empty field's markup, and adds 8 to the index.
  const growth =
    layout.record[2].length +
    Math.max(layout.control.join("").length, layout.data.join("").length, 8);
  const mostData = Math.min(
    (memory.OUTPUT_SIZE - 2 * memory.PIECE_SIZE) / growth,
    (memory.DATA - memory.INDEX) / 8 - 16,
  );

  return (record, out) => {
    const packed = packedOf(record);
    const { index } = packed;
    const { leader } = record;
    const size = packed.end - packed.start;
    if (packed.hasStandIns || size === 0 || size > mostData) return false;
    if (current !== setup) bytes.set((current = setup), memory.STENCIL);
    for (let at = 0; at < LEADER_LENGTH; at++) bytes[memory.LEADER + at] = leader.charCodeAt(at);
    for (let at = 0; at < index.length; at++) numbers[(memory.INDEX >> 2) + at] = index[at]!;
    bytes.set(packed.bytes.subarray(packed.start, packed.end), memory.DATA);
    const end = stencil(index.length / 2, size, refused);
    if (end >= 0) out.append(bytes.subarray(memory.OUTPUT, end));
    return end >= 0;
  };
}

/** The pieces and tables as they lie in the kernels' memory, from `STENCIL` on. */
function toSetup(layout: Layout): Uint8Array {
  const {
    escapeValue,
    escapeControlValue = escapeValue,
    escapeName,
    escapeIndicator = escapeName,
  } = layout;
  const setup = new Uint8Array(memory.STENCIL_END - memory.STENCIL);
  const table = (address: number) => setup.subarray(address - memory.STENCIL);
  setup.set(
    toPieces(
      [...layout.record, ...layout.control, ...layout.data],
      [LEADER, TAG, IND1, IND2, CODE],
    ),
  );

  for (const [address, escape] of [
    [memory.NAMES, escapeName],
    [memory.INDICATORS, escapeIndicator],
  ] as const) {
    const names = table(address);
    for (let byte = 0x20; byte < 0x7f; byte++) {
      const text = escape(String.fromCharCode(byte));
      if (text?.length === 1) names[byte] = text.charCodeAt(0);
    }
  }
  const stops = table(memory.STOPS);
  for (const [address, escape] of [
    [memory.VALUE_ESCAPES, escapeValue],
    [memory.CONTROL_ESCAPES, escapeControlValue],
  ] as const) {
    const escapes = table(address);
    for (let byte = 0; byte < 0x100; byte++) {
      const character = String.fromCharCode(byte);
      const text = byte < 0x80 ? (escape(character) ?? "") : character;
      for (let at = 0; at < text.length; at++) escapes[16 * byte + at] = text.charCodeAt(at);
      escapes[16 * byte + 8] = text.length;
      if (address === memory.VALUE_ESCAPES && (byte < 0x20 || text !== character))
        stops[byte & 0xf]! |= 1 << (byte >> 4);
    }
  }
  return setup;
}
