/** Writes any format that has a field to a line: the stencil where it can, and else the format's own code. */
import { type Fallback, type Layout, stencilFor } from "../../bytes/stencil.js";
import type { ByteWriter } from "../../model/bytes.js";
import type { Field } from "../../model/field.js";
import {
  CONTROL,
  fieldStart,
  isNumber,
  type Packed,
  TAG_MASK,
  tagKey,
} from "../../model/packed.js";
import { type MarcRecord, packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";
import type { WriteContext } from "../codec.js";
import { endsLikeLeader } from "./joined.js";

export interface LineWriter {
  /** Tells the layout from all others. */
  readonly name: string;
  layout(): Layout;
  /** What the layout has before and after the fields. */
  open(record: MarcRecord): string;
  readonly close: string;
  /** The plain writer. Fields count from 0. */
  field(field: Field, number: number, record: MarcRecord): string;
  /** Whether a field needs the plain writer for a reason that the layout does not show. */
  readonly keeps?: (packed: Packed, field: number) => boolean;
  /** Set if `keeps` holds for no field of a usual record, and so need not be asked there. */
  readonly keepsNothingUsual?: true;
}

const LDR = tagKey("LDR");
const ZEROS = tagKey("000");

/** `label` fills the layout's hole of that name. */
export function fieldWriter(
  writer: LineWriter,
  context: WriteContext,
): (record: MarcRecord, out: ByteWriter, label?: string) => void {
  const stencil = stencilFor(context, writer.name, () => writer.layout());
  const maySkip = writer.keepsNothingUsual && context.options.controlTags === undefined;
  let latest: MarcRecord;
  const fallback = {
    label: undefined as string | undefined,
    keeps: writer.keeps,
    write(packed, field, out) {
      out.text(writer.field(unpack(packed, field, field + 1)[0]!, field, latest));
    },
  } satisfies Fallback;

  return (record, out, label) => {
    latest = record;
    fallback.label = label;
    const packed = packedOf(record);
    fallback.keeps = maySkip && isUsual(packed) ? undefined : writer.keeps;
    if (stencil(record, out, fallback)) return;
    out.text(writer.open(record));
    for (let field = 0; 2 * field < packed.index.length; field++)
      fallback.write(packed, field, out);
    out.text(writer.close);
  };
}

/** Whether each tag is a number above 000 that tells its field's kind, and no field ends as a leader does. */
function isUsual({ bytes, start, index }: Packed): boolean {
  for (let entry = 0; entry < index.length; entry += 2) {
    const key = index[entry]!;
    if (!isNumber(key) || ((key & 0xffff) === 0x3030) !== key >= CONTROL) return false;
    if ((key & TAG_MASK) === ZEROS || endsLikeLeader(bytes, start + index[entry + 1]! - 1))
      return false;
  }
  return true;
}

/** Whether a reader might take the field for one of the other kind, or for a record's start. */
export function misleads(packed: Packed, field: number, context: WriteContext): boolean {
  const key = packed.index[2 * field]!;
  const tag = key & TAG_MASK;
  if (tag === LDR || tag === ZEROS || context.isControlKey(tag) !== key >= CONTROL) return true;
  return endsLikeLeader(packed.bytes, fieldStart(packed, field + 1) - 1);
}
