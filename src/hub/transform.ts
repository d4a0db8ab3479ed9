/** The changes that options ask for between decoding and encoding. */
import type { CommonOptions, TagFilter } from "../formats/options.js";
import { type Field, isDataField } from "../model/field.js";
import { Packer, TAG_MASK, tagOf } from "../model/packed.js";
import { fromPacked, MarcRecord, packedOf } from "../model/record.js";
import { compileTagSelector } from "../model/selector.js";
import { oneOf } from "./policy.js";

export class Transform {
  private readonly isWanted: ((tag: string) => boolean) | undefined;
  private readonly verdicts = new Map<number, boolean>();
  private readonly form: string | undefined;
  private packer: Packer | undefined;

  constructor({ keep, drop, normalize }: CommonOptions) {
    const form = typeof normalize === "string" ? normalize.toLowerCase() : normalize;
    this.form = oneOf("normalize", form, ["nfc", "nfd"])?.toUpperCase();
    if (keep === undefined && drop === undefined) return;
    const isKept = keep === undefined ? () => true : compileFilter(keep);
    const isDropped = drop === undefined ? () => false : compileFilter(drop);
    this.isWanted = (tag) => isKept(tag) && !isDropped(tag);
  }

  wants(key: number): boolean {
    if (!this.isWanted) return true;
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) this.verdicts.set(key, (verdict = this.isWanted(tagOf(key))));
    return verdict;
  }

  apply(record: MarcRecord): MarcRecord {
    if (this.isWanted) record = this.filter(record);
    return this.form ? normalized(record, this.form) : record;
  }

  private filter(record: MarcRecord): MarcRecord {
    const packed = packedOf(record);
    const packer = (this.packer ??= new Packer());
    packer.reset();
    for (let field = 0; 2 * field < packed.index.length; field++) {
      if (this.wants(packed.index[2 * field]! & TAG_MASK)) packer.copyField(packed, field);
    }
    return fromPacked(record.leader, packer.finish());
  }
}

function compileFilter(filter: TagFilter): (tag: string) => boolean {
  if (typeof filter === "function") return filter;
  return compileTagSelector(typeof filter === "string" ? splitTags(filter) : filter);
}

export function splitTags(list: string): string[] {
  return list.split(",").map((tag) => tag.trim());
}

/** The record with every value in a Unicode normalization form, such as `"NFC"`. */
export function normalized(record: MarcRecord, form: string): MarcRecord {
  const { bytes, start, end } = packedOf(record);
  let at = start;
  while (at < end && bytes[at]! < 0x80) at++;
  if (at === end) return record;
  const fields = record.fields.map((field): Field => {
    if (!isDataField(field)) return { ...field, value: field.value.normalize(form) };
    const subfields = field.subfields.map(({ code, value }) => ({
      code,
      value: value.normalize(form),
    }));
    return { ...field, subfields };
  });
  return MarcRecord.from({ leader: record.leader, fields });
}
