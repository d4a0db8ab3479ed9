/**
 * A record between two steps. It stays in packed form: a step unpacks only what it looks into, and
 * the rest is copied as bytes within one buffer that all drafts share. So a draft can be read only
 * until it, or any other, is changed.
 */
import type { Field } from "../../model/field.js";
import { insertionPoint } from "../../model/order.js";
import { fieldStart, pack, type Packed, Packer, tagOf } from "../../model/packed.js";
import { fromPacked, type MarcRecord, packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";

/** The leader's number among the fields. */
export const LEADER = -1;

/** Fields `from` up to `to` give way to `field`, if there is one. */
export interface FieldEdit {
  readonly from: number;
  readonly to: number;
  readonly field: Packed | undefined;
}

/** Bytes `from` up to `to` of `packed.bytes`, which lie within field `number`, give way to `text`. */
export interface TextEdit {
  readonly number: number;
  readonly from: number;
  readonly to: number;
  /** Bytes are in packed form. */
  readonly text: string | Uint8Array;
}

/** Holds the draft that is being changed, and after it the one that is being made. */
const desk = new Packer();
const single = new Packer();

/** A field in the form in which a draft takes it. A step whose field is always the same packs it once. */
export function packField(field: Field): Packed {
  single.reset();
  single.field(field);
  return single.finish();
}

export class Draft {
  private constructor(
    readonly leader: string,
    readonly packed: Packed,
    private made?: MarcRecord,
  ) {}

  static of(record: MarcRecord): Draft {
    return new Draft(record.leader, packedOf(record), record);
  }

  get record(): MarcRecord {
    if (this.made) return this.made;
    const { bytes, start, end, index, hasStandIns } = this.packed;
    const own =
      bytes === desk.bytes
        ? pack(bytes.subarray(start, end), index as number[], hasStandIns)
        : this.packed;
    return (this.made = fromPacked(this.leader, own));
  }

  /** The leader comes as a control field, marked so that a stray field with its tag is not taken for it. */
  field(number: number): Field {
    if (number === LEADER) return { tag: "LDR", value: this.leader, isLeader: true } as Field;
    return unpack(this.packed, number, number + 1)[0]!;
  }

  withLeader(leader: string): Draft {
    return leader === this.leader ? this : new Draft(leader, this.packed);
  }

  /** HOT. The edits are in record order. */
  withFields(edits: readonly FieldEdit[]): Draft {
    if (edits.length === 0) return this;
    const { packed } = this;
    const old = packed.index;
    let size = old.length;
    for (const { from, to, field } of edits) size += (field ? 2 : 0) - 2 * (to - from);
    const index = new Array<number>(size);
    const offset = this.layOut();
    const start = desk.length;
    for (let at = 0, next = 0, entry = 0; at <= edits.length; at++) {
      const edit = at < edits.length ? edits[at] : undefined;
      const last = edit ? edit.from : old.length / 2;
      if (next < last) {
        const from = fieldStart(packed, next);
        const shift = desk.length - start - (from - packed.start);
        repeat(offset + from, offset + fieldStart(packed, last));
        for (let source = 2 * next; source < 2 * last; source += 2) {
          index[entry++] = old[source]!;
          index[entry++] = old[source + 1]! + shift;
        }
      }
      if (!edit) break;
      next = edit.to;
      if (!edit.field) continue;
      desk.copy(edit.field.bytes, edit.field.start, edit.field.end);
      desk.hasStandIns ||= edit.field.hasStandIns;
      index[entry++] = edit.field.index[0]!;
      index[entry++] = desk.length - start;
    }
    return this.next(start, index);
  }

  /** HOT. The edits are in record order. */
  withTexts(edits: readonly TextEdit[]): Draft {
    if (edits.length === 0) return this;
    const { packed } = this;
    const index = packed.index.slice();
    const offset = this.layOut();
    const start = desk.length;
    let next = packed.start;
    let entry = 2 * edits[0]!.number + 1;
    let shift = 0;
    for (const { number, from, to, text } of edits) {
      for (; entry < 2 * number; entry += 2) index[entry]! += shift;
      repeat(offset + next, offset + from);
      if (typeof text === "string") desk.value(text);
      else desk.append(text);
      next = to;
      shift = desk.length - start - (next - packed.start);
    }
    for (; entry < index.length; entry += 2) index[entry]! += shift;
    repeat(offset + next, offset + packed.end);
    return this.next(start, index);
  }

  /** Adds fields of one tag where `insertOrdered` would. */
  withNew(fields: readonly Packed[]): Draft {
    if (fields.length === 0) return this;
    const { index } = this.packed;
    const tags = new Array<string>(index.length / 2);
    for (let number = 0; number < tags.length; number++) tags[number] = tagOf(index[2 * number]!);
    const at = insertionPoint(tags, tagOf(fields[0]!.index[0]!));
    const edits: FieldEdit[] = [];
    for (const field of fields) edits.push({ from: at, to: at, field });
    return this.withFields(edits);
  }

  /** Makes this draft's bytes all that is on the desk. Returns what to add to its positions to find them there. */
  private layOut(): number {
    const { bytes, start, end, hasStandIns } = this.packed;
    if (bytes === desk.bytes) {
      desk.length = end - start;
      bytes.copyWithin(0, start, end);
    } else {
      desk.reset();
      desk.copy(bytes, start, end);
    }
    desk.hasStandIns = hasStandIns;
    return -start;
  }

  private next(start: number, index: number[]): Draft {
    const { bytes, length: end, hasStandIns } = desk;
    return new Draft(this.leader, { bytes, start, end, index, hasStandIns });
  }
}

/** Appends a stretch of the desk to the desk. Unlike a copy from another buffer, this makes no view. */
function repeat(from: number, to: number): void {
  desk.reserve(to - from);
  desk.bytes.copyWithin(desk.length, from, to);
  desk.length += to - from;
}
