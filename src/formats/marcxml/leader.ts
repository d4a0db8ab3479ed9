/** Finds a record's leader, wherever its exporter has put it. */
import { MarcError } from "../../model/diagnostic.js";
import { DEFAULT_LEADER, LEADER_LENGTH } from "../../model/leader.js";
import { CONTROL, type Packed, Packer, tagKey } from "../../model/packed.js";
import { fromPacked, type MarcRecord } from "../../model/record.js";
import { unpack } from "../../model/unpack.js";
import type { ControlField } from "../../model/field.js";
import { mendBlanks, NO_BREAK_SPACE } from "../blanks.js";
import type { ReadContext } from "../codec.js";
import { repairLeader, warnOfOddNames } from "../repair.js";
import { attributesOf, tokenAt } from "../xml/markup.js";

export const LDR = tagKey("LDR") | CONTROL;
const LEADER_KEYS = ["LDR", "ldr", "000"].map((tag) => tagKey(tag) | CONTROL);
/** The attributes that stand for positions of the leader in oai_marc. */
const POSITIONS = {
  status: 5,
  type: 6,
  level: 7,
  ctlType: 8,
  charEnc: 9,
  encLvl: 17,
  catForm: 18,
  lrRqrd: 19,
};

const packer = new Packer();

/** A record as either path has read it. */
export interface Draft {
  /** The text of each leader element. */
  readonly leaders: readonly string[];
  readonly packed: Packed;
  /** False if all indicators and codes are known to be ASCII. */
  readonly mayHaveOddNames: boolean;
  /** The record's element, in UTF-8. */
  readonly source: Uint8Array;
}

export function toRecord(
  { leaders, packed, mayHaveOddNames, source }: Draft,
  context: ReadContext,
): MarcRecord {
  let leader = leaders.join("");
  if (leaders.length > 1 && leader.length > LEADER_LENGTH)
    throw new MarcError(
      "BAD_LEADER",
      "the record has two leaders: two records may have run together",
    );
  const { index } = packed;
  const taken: number[] = [];
  for (let field = 0, isMissing = !leader.trim(); 2 * field < index.length; field++) {
    const key = index[2 * field]!;
    if (isMissing ? !LEADER_KEYS.includes(key) : key !== LDR) continue;
    const { value } = unpack(packed, field, field + 1)[0] as ControlField;
    if (isMissing ? !isLikeLeader(value) : blanked(value) !== blanked(leader)) continue;
    if (isMissing) leader = value;
    isMissing = false;
    taken.push(field);
  }
  if (!leader.trim()) leader = fromAttributes(source);

  const record = fromPacked(repairLeader(leader, context), without(packed, taken));
  if (mayHaveOddNames) warnOfOddNames(record, context);
  return leader.includes(NO_BREAK_SPACE) ? mendBlanks(record, context, NO_BREAK_SPACE) : record;
}

/** Whether it is near enough to be repaired. Anything else stays a field. */
function isLikeLeader(value: string): boolean {
  return Math.abs(value.trim().length - LEADER_LENGTH) <= 10;
}

function blanked(leader: string): string {
  return leader.replace(/[-^#\\\xa0]/g, " ");
}

function without(packed: Packed, fields: readonly number[]): Packed {
  if (fields.length === 0) return packed;
  packer.reset();
  let next = 0;
  for (const field of [...fields, packed.index.length / 2]) {
    packer.copyFields(packed, next, field);
    next = field + 1;
  }
  return packer.finish();
}

function fromAttributes(source: Uint8Array): string {
  const attributes = attributesOf(tokenAt(source, 0)?.source ?? "");
  if (attributes.get("type")?.length !== 1 || !attributes.has("level")) return "";
  const leader = [...DEFAULT_LEADER];
  for (const [name, at] of Object.entries(POSITIONS))
    leader[at] = attributes.get(name)?.[0] ?? leader[at]!;
  return leader.join("");
}
