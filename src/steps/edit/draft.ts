/** A record between two steps. It stays in packed form, so a step unpacks only what it looks into. */
import type { Field } from "../../model/field.js";
import { insertionPoint } from "../../model/order.js";
import {
  fieldAt,
  FieldCursor,
  type FieldSplice,
  type Packed,
  spliceFields,
  spliceText,
  type TextSplice,
} from "../../model/packed/index.js";
import { fromPacked, type MarcRecord, packedOf } from "../../model/record.js";

/** The leader's number among the fields. */
export const LEADER = -1;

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
    return (this.made ??= fromPacked(this.leader, this.packed));
  }

  /** The leader comes as a control field, marked so that a stray field with its tag is not taken for it. */
  field(number: number): Field {
    if (number === LEADER) return { tag: "LDR", value: this.leader, isLeader: true } as Field;
    return fieldAt(this.packed, number).field();
  }

  withLeader(leader: string): Draft {
    return leader === this.leader ? this : new Draft(leader, this.packed);
  }

  withFields(splices: readonly FieldSplice[]): Draft {
    return splices.length === 0 ? this : new Draft(this.leader, spliceFields(this.packed, splices));
  }

  withTexts(splices: readonly TextSplice[]): Draft {
    return splices.length === 0 ? this : new Draft(this.leader, spliceText(this.packed, splices));
  }

  /** Adds fields of one tag where `insertOrdered` would. */
  withNew(fields: Packed): Draft {
    if (fields.count === 0) return this;
    const cursor = new FieldCursor(this.packed);
    const at = insertionPoint(
      this.packed.count,
      (number) => cursor.moveTo(number).tag,
      fieldAt(fields, 0).tag,
    );
    return this.withFields([{ from: at, to: at, fields }]);
  }
}
