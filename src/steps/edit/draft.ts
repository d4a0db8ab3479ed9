/**
 * A record between two steps. It stays in packed form: a step unpacks only what it looks into, and
 * copies the rest as bytes from one buffer to the other. So a draft can be read only until the one
 * made from it is changed in turn.
 */
import type { Field } from "../../model/field.js";
import { insertionPoint } from "../../model/order.js";
import { fieldStart, pack, type Packed, Packer, tagOf } from "../../model/packed.js";
import { fromPacked, type MarcRecord, packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";

/** The leader's number among the fields. */
export const LEADER = -1;

/** Fields `from` up to `to` give way to `field`. */
export interface FieldEdit {
  readonly from: number;
  readonly to: number;
  readonly field: Field | undefined;
}

/** Bytes `from` up to `to`, which lie within field `number`, give way to `text`. */
export interface TextEdit {
  readonly number: number;
  readonly from: number;
  readonly to: number;
  /** Bytes are in packed form. */
  readonly text: string | Uint8Array;
}

const packers = [new Packer(), new Packer()] as const;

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
    const own = pack(bytes.subarray(start, end), index as number[], hasStandIns);
    return (this.made = fromPacked(this.leader, own));
  }

  field(number: number): Field {
    if (number === LEADER) return { tag: "LDR", value: this.leader };
    return unpack(this.packed, number, number + 1)[0]!;
  }

  withLeader(leader: string): Draft {
    return leader === this.leader ? this : new Draft(leader, this.packed);
  }

  /** The edits are in record order. */
  withFields(edits: readonly FieldEdit[]): Draft {
    if (edits.length === 0) return this;
    const { packed } = this;
    const old = packed.index;
    let size = old.length;
    for (const { from, to, field } of edits) size += (field ? 2 : 0) - 2 * (to - from);
    // HOT. Growing the index by `push`, as the packer does, would take most of the time.
    const index = new Array<number>(size);
    const packer = this.sparePacker();
    for (let at = 0, next = 0, entry = 0; at <= edits.length; at++) {
      const edit = at < edits.length ? edits[at] : undefined;
      const last = edit ? edit.from : old.length / 2;
      if (next < last) {
        const shift = packer.length - (fieldStart(packed, next) - packed.start);
        packer.copy(packed.bytes, fieldStart(packed, next), fieldStart(packed, last));
        for (let source = 2 * next; source < 2 * last; source += 2) {
          index[entry++] = old[source]!;
          index[entry++] = old[source + 1]! + shift;
        }
      }
      if (edit?.field) {
        packer.field(edit.field);
        index[entry++] = packer.index.at(-2)!;
        index[entry++] = packer.length;
      }
      if (edit) next = edit.to;
    }
    return this.from(packer, index);
  }

  /** The edits are in record order. */
  withTexts(edits: readonly TextEdit[]): Draft {
    if (edits.length === 0) return this;
    const { bytes, start, end } = this.packed;
    const index = this.packed.index.slice();
    const packer = this.sparePacker();
    let [next, entry] = [start, 1];
    for (const { number, from, to, text } of edits) {
      for (; entry < 2 * number; entry += 2) index[entry]! += packer.length - (next - start);
      packer.copy(bytes, next, from);
      if (typeof text === "string") packer.value(text);
      else packer.append(text);
      next = to;
    }
    for (; entry < index.length; entry += 2) index[entry]! += packer.length - (next - start);
    packer.copy(bytes, next, end);

    return this.from(packer, index);
  }

  /** Adds fields of one tag where `insertOrdered` would. */
  withNew(fields: readonly Field[]): Draft {
    if (fields.length === 0) return this;
    const { index } = this.packed;
    const tags = new Array<string>(index.length / 2);
    for (let number = 0; number < tags.length; number++) tags[number] = tagOf(index[2 * number]!);
    const at = insertionPoint(tags, fields[0]!.tag);
    return this.withFields(fields.map((field) => ({ from: at, to: at, field })));
  }

  private sparePacker(): Packer {
    const packer = packers[this.packed.bytes === packers[0].bytes ? 1 : 0];
    packer.reset();
    return packer;
  }

  private from({ bytes, length, hasStandIns }: Packer, index: number[]): Draft {
    hasStandIns ||= this.packed.hasStandIns;
    return new Draft(this.leader, { bytes, start: 0, end: length, index, hasStandIns });
  }
}
