/** A record reaches to a blank line, or to the next record's leader. */
import { utf8Text } from "../../model/bytes.js";
import type { DecodeContext, Frame, Input } from "../format.js";
import { joinedRecord } from "../shared/line-fields.js";
import { frameLines, isBlankLine, standsAt } from "../shared/lines.js";

const LEADER_LINE = /^\x1a?\s*=(LDR|000)[ \t\xa0](?! ?\{(control|data)\})/;
const CONTROL_LINE = /^=(00[1-9]|FMT) /;
/** Counts only before a control field, and wasm/mnemonic.ts looks for the same. Writers escape it. */
const JOINED_LEADER = /(?<=\S ?)(?:\xef\xbb\xbf)?=LDR {2}[ -~]{20}45[ -~]{2}$/;

export function frameRecord(input: Input, context: DecodeContext): Frame | undefined {
  const { bytes } = input;
  const opening = (start: number, end: number) => utf8Text(bytes, start, Math.min(end, start + 48));
  // Some exports put control fields before the leader.
  let awaitsLeader = CONTROL_LINE.test(opening(input.start, bytes.length));
  return frameLines(input, (start, end) => {
    if (isBlankLine(bytes, start, end)) return true;
    const line = opening(start, end);
    if (LEADER_LINE.test(line) && !awaitsLeader) return true;
    awaitsLeader &&= CONTROL_LINE.test(line);
    return standsAt(bytes, start, "=00") && joinedRecord(input, start, JOINED_LEADER, context);
  });
}
