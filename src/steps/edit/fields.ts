/** Changes a record in its packed form: only the fields that a step looks into are unpacked. */
import { assertField, type Field, isDataField } from "../../model/field.js";
import { assertLeader } from "../../model/leader.js";
import { interleave } from "../../model/order.js";
import { Packer, tagOf } from "../../model/packed.js";
import { fromPacked, type MarcRecord, packedOf } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";
import { LEADER, type Picked, type Target } from "./target.js";

const packer = new Packer();

export function fieldAt(record: MarcRecord, number: number): Field {
  if (number === LEADER) return { tag: "LDR", value: record.leader };
  return unpack(packedOf(record), number, number + 1)[0]!;
}

/** Puts what `change` returns in each picked field's place: the same field, another, or none. */
export function changeFields(
  record: MarcRecord,
  target: Target,
  change: (field: Field, parts: Picked["parts"]) => Field | undefined,
): MarcRecord {
  let { leader } = record;
  const changes: Change[] = [];
  for (const { number, parts } of target.pick(packedOf(record))) {
    const field = fieldAt(record, number);
    const changed = change(field, parts);
    if (changed === field) continue;
    if (number !== LEADER) changes.push({ from: number, to: number + 1, field: changed });
    else if (changed && !isDataField(changed)) leader = assertLeader(changed.value);
  }
  return spliced(record, changes, leader);
}

/** Removes fields without looking into them. */
export function removeFields(record: MarcRecord, target: Target): MarcRecord {
  const picked = target.pick(packedOf(record));
  return spliced(
    record,
    picked.map(({ number }) => ({ from: number, to: number + 1, field: undefined })),
  );
}

/** Adds fields where `insertOrdered` would. */
export function insertFields(record: MarcRecord, fields: readonly Field[]): MarcRecord {
  if (fields.length === 0) return record;
  const { index } = packedOf(record);
  const tags: string[] = [];
  for (let at = 0; at < index.length; at += 2) tags.push(tagOf(index[at]!));
  const changes: Change[] = [];
  let next = 0;
  for (const part of interleave(tags, fields)) {
    if (typeof part === "number") next = part + 1;
    else changes.push({ from: next, to: next, field: part });
  }
  return spliced(record, changes);
}

/** The same for fields that are equal but for their Unicode form. */
export function identity(field: Field): string {
  const content = isDataField(field)
    ? [field.ind1, field.ind2, field.subfields.map(({ code, value }) => [code, value.normalize()])]
    : field.value.normalize();
  return field.tag + JSON.stringify(content);
}

/** Fields `from` up to `to` give way to `field`. */
interface Change {
  readonly from: number;
  readonly to: number;
  readonly field: Field | undefined;
}

function spliced(record: MarcRecord, changes: readonly Change[], leader = record.leader) {
  const packed = packedOf(record);
  if (changes.length === 0) return leader === record.leader ? record : fromPacked(leader, packed);
  let next = 0;
  packer.reset();
  for (const { from, to, field } of changes) {
    packer.copyFields(packed, next, from);
    if (field) packer.field(assertField(field));
    next = to;
  }
  packer.copyFields(packed, next, packed.index.length / 2);
  return fromPacked(leader, packer.finish());
}
