/** A record reaches to a blank line, or to the next record's leader. */
import { utf8Text } from "../../model/bytes.js";
import type { Found, ReadContext, Window } from "../codec.js";
import { joinedRecord } from "../text/line-fields.js";
import { frameLines, isBlankLine, standsAt } from "../text/lines.js";

const LEADER_LINE = /^\x1a?\s*(=(LDR|000)[ \t\xa0](?! ?\{(control|data)\})|LDR {2}\d{5})/;
const CONTROL_LINE = /^=(00[1-9]|FMT) /;
/** Counts only before a control field, and wasm/mnemonic.ts looks for the same. Writers escape it. */
const JOINED_LEADER = /(?:\xef\xbb\xbf)?=(?:LDR|000) {2}[ -~]{20}45[ -~]{2}$/;

export function frameRecord(input: Window, context: ReadContext): Found | undefined {
  const { bytes } = input;
  const opening = (start: number, end: number) => utf8Text(bytes, start, Math.min(end, start + 48));
  // Some exports put control fields before the leader, and then those before the next are its own.
  const leadsWithControls = CONTROL_LINE.test(opening(input.start, bytes.length));
  let awaitsLeader = leadsWithControls;
  let controlsStart: number | undefined;
  return frameLines(input, (start, end) => {
    if (isBlankLine(bytes, start, end)) return true;
    const line = opening(start, end);
    if (LEADER_LINE.test(line) && !awaitsLeader) return controlsStart ?? true;
    const isControl = CONTROL_LINE.test(line);
    awaitsLeader &&= isControl;
    controlsStart =
      isControl && leadsWithControls && !awaitsLeader ? (controlsStart ?? start) : undefined;
    if (!line.startsWith("=00")) return false;
    // A leader has "45" four from its end, before a line end of one to three bytes.
    const mayFollowLeader = [5, 6, 7].some((back) => standsAt(bytes, start - back, "45"));
    return mayFollowLeader && joinedRecord(input, start, JOINED_LEADER, context);
  });
}
