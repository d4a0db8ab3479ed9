/**
 * Some exporters write a stand-in for each blank of the leader, the fixed fields and the indicators.
 * The leader gives it away, since none of them is a code there. Under a sound leader they are data.
 */
import { utf8Bytes } from "../model/bytes.js";
import { quote, type Reporter } from "../model/diagnostic.js";
import { blankStandIn } from "../model/leader.js";
import { FieldCursor, pack } from "../model/packed/index.js";
import { fromPacked, type MarcRecord, packedOf } from "../model/record.js";
import { flavourOfPacked } from "../model/signs.js";

export const NO_BREAK_SPACE = "\xa0";
const BLANK = 0x20;
/** UNIMARC's coded fields in which a hyphen may join dates or sign a number. */
const RANGES = ["122", "123", "131"];

const messages = new Map<string, string>();

/**
 * The record with blanks for what its leader shows to stand for them. A record's leader cannot hold a
 * no-break space, so whoever has replaced those names it as `standIn`.
 */
export function mendBlanks(
  record: MarcRecord,
  reporter: Reporter,
  standIn = blankStandIn(record.leader),
): MarcRecord {
  if (standIn === undefined) return record;
  if (!messages.has(standIn)) {
    const name = standIn === NO_BREAK_SPACE ? "a no-break space" : quote(standIn);
    const where = "there, in the fixed fields and in the indicators";
    messages.set(standIn, `the leader has ${name} for a blank, which is read as one ${where}`);
  }
  reporter.warn("BLANK_STAND_IN", messages.get(standIn)!);

  const leader = record.leader.replace(/[-^#\\]/g, " ");
  const hasBlanks = (record.leader.slice(5, 12) + record.leader.slice(17, 23)).includes(" ");
  const packed = packedOf(record);
  const isUnimarc = flavourOfPacked(leader, packed) === "unimarc";
  const [first, second] = standIn === NO_BREAK_SPACE ? utf8Bytes(standIn) : [standIn.charCodeAt(0)];
  const mended = pack((packer) => {
    packer.hasEscapedDelimiters = packed.hasEscapedDelimiters;
    for (const cursor = new FieldCursor(packed); cursor.next();) {
      const { bytes, end, tag, isControl } = cursor;
      let at = cursor.start;
      let isFixed = isFixedField(tag, isControl, isUnimarc);
      // A hyphen is also a code, and whoever wrote true blanks had no need of a stand-in.
      if (isFixed && standIn === "-")
        isFixed =
          !hasBlanks && !RANGES.includes(tag) && !bytes.subarray(at + 2, end).includes(BLANK);
      for (let left = isFixed ? Infinity : isControl ? 0 : 2; left > 0 && at < end; left--) {
        const isStandIn = bytes[at] === first && (second === undefined || bytes[at + 1] === second);
        if (isStandIn && second !== undefined) at++;
        packer.byte(isStandIn ? BLANK : bytes[at]!);
        for (at++; (bytes[at]! & 0xc0) === 0x80 && at < end;) packer.byte(bytes[at++]!);
      }
      packer.copy(bytes, at, end);
      packer.endField(cursor.key, isControl);
    }
  });
  return fromPacked(leader, mended);
}

function isFixedField(tag: string, isControl: boolean, isUnimarc: boolean): boolean {
  if (isControl) return tag >= "006" && tag <= "008";
  return isUnimarc && (tag === "100" || (tag >= "105" && tag <= "141"));
}
