/** The changes that `keep`, `drop`, `fixDoubleEncoding` and `normalize` ask for. */
import { isDataField } from "../model/field.js";
import { oneOf } from "../model/option-values.js";
import { digitSlot, fieldStart, Packer, TAG_MASK, tagOf } from "../model/packed.js";
import { fromPacked, type MarcRecord, packedOf } from "../model/record.js";
import { compileTagSelector, splitTags, type TagFilter } from "../model/selector.js";
import { mendTwiceEncoded } from "../model/twice-encoded.js";
import { unpack } from "../model/unpack.js";
import type { Step } from "./step.js";

export interface Changes {
  readonly keep?: TagFilter;
  readonly drop?: TagFilter;
  readonly fixDoubleEncoding?: boolean;
  readonly normalize?: "nfc" | "nfd";
}

const packer = new Packer();

export class Transform implements Step {
  private readonly isWanted: ((tag: string) => boolean) | undefined;
  private readonly numbered: (boolean | undefined)[] = [];
  private readonly lettered = new Map<number, boolean>();
  private readonly mends: boolean;
  private readonly form: string | undefined;

  constructor({ keep, drop, fixDoubleEncoding = false, normalize }: Changes) {
    this.mends = fixDoubleEncoding;
    const form = typeof normalize === "string" ? normalize.toLowerCase() : normalize;
    this.form = oneOf("normalize", form, ["nfc", "nfd"])?.toUpperCase();
    if (keep === undefined && drop === undefined) return;
    const isKept = keep === undefined ? () => true : compileFilter(keep);
    const isDropped = drop === undefined ? () => false : compileFilter(drop);
    this.isWanted = (tag) => Boolean(isKept(tag) && !isDropped(tag));
    this.numbered.length = 0x1000;
  }

  wants(key: number): boolean {
    if (!this.isWanted) return true;
    const slot = digitSlot(key);
    if (slot >= 0) return (this.numbered[slot] ??= this.isWanted(tagOf(key)));
    if (!this.lettered.has(key)) this.lettered.set(key, this.isWanted(tagOf(key)));
    return this.lettered.get(key)!;
  }

  apply(record: MarcRecord): MarcRecord {
    if (this.isWanted) record = this.filter(record);
    if (this.mends) record = respelled(record, (value) => mendTwiceEncoded(value) ?? value);
    return this.form ? normalized(record, this.form) : record;
  }

  private filter(record: MarcRecord): MarcRecord {
    const packed = packedOf(record);
    const count = packed.index.length / 2;
    let first = 0;
    packer.reset();
    for (let field = 0; field < count; field++) {
      if (this.wants(packed.index[2 * field]! & TAG_MASK)) continue;
      packer.copyFields(packed, first, field);
      first = field + 1;
    }
    if (first === 0) return record;
    packer.copyFields(packed, first, count);
    return fromPacked(record.leader, packer.finish());
  }
}

function compileFilter(filter: TagFilter): (tag: string) => boolean {
  if (typeof filter === "function") return filter;
  return compileTagSelector(typeof filter === "string" ? splitTags(filter) : filter);
}

/** The record with every value in a Unicode normalization form, such as `"NFC"`. */
export function normalized(record: MarcRecord, form: string): MarcRecord {
  return respelled(record, (value) => value.normalize(form));
}

/** The record with each value as `change` gives it. Only fields with text beyond ASCII are looked at. */
function respelled(record: MarcRecord, change: (value: string) => string): MarcRecord {
  const packed = packedOf(record);
  const { bytes, end, index } = packed;
  let [field, copied] = [0, 0];
  packer.reset();
  for (let at = packed.start; at < end; at++) {
    if (bytes[at]! < 0x80) continue;
    while (fieldStart(packed, field + 1) <= at) field++;
    const old = unpack(packed, field, field + 1)[0]!;
    packer.copyFields(packed, copied, field);
    packer.field(
      isDataField(old)
        ? {
            ...old,
            subfields: old.subfields.map(({ code, value }) => ({ code, value: change(value) })),
          }
        : { ...old, value: change(old.value) },
    );
    copied = field + 1;
    at = fieldStart(packed, copied) - 1;
  }
  if (copied === 0) return record;
  packer.copyFields(packed, copied, index.length / 2);
  return fromPacked(record.leader, packer.finish());
}
