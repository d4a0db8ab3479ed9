import { utf8Text } from "../../model/bytes.js";
import { quote } from "../../model/diagnostic.js";
import type { Subfield } from "../../model/field.js";
import type { CodecDecoder, Found, ReadContext, Window } from "../codec.js";
import type { DraftField } from "../format.js";
import {
  badLine,
  filledLines,
  joinedRecord,
  lineStart,
  splitSubfields,
} from "../text/line-fields.js";
import { frameLines, nextLine, skipFiller } from "../text/lines.js";
import { fmtOf, isPlaceholder, numberFromId, placeholder, SYSTEM_NUMBER_TAG } from "./derived.js";
import { isContinuation, joinLines } from "./long-fields.js";

const LINE = /^\d{9} ([ -~]{3})(.)(.) (\S)(?: (.*))?$/su;
const LINE_RULE =
  "a line has nine digits, a blank, a tag with its indicators, and L between blanks";
export const JOINED_LINE = /\d{9} (?:FMT|LDR|001) {3}L /g;
/** The last two of a run, since a value may end with a dollar sign. */
const DELIMITER = /\$\$([^$])/u;

export function alephDecoder(context: ReadContext): CodecDecoder {
  let position = 0;
  let hasNoted = false;
  return {
    find: (input) => (skipFiller(input) ? frameRecord(input, context) : undefined),
    decode(bytes) {
      position++;
      const lines = filledLines(context.text(bytes));
      const number = lines[0]!.slice(0, 9);
      const fields = readFields(lines, context);
      const leader = takeLeader(fields);
      if (number === numberFromId(fields)) return context.record(leader, fields);
      if (!isPlaceholder(number)) {
        const subfields = [{ code: "a", value: number }];
        fields.push({ tag: SYSTEM_NUMBER_TAG, ind1: " ", ind2: " ", subfields });
      }
      const record = context.record(leader, fields);
      if (isPlaceholder(number) && number !== placeholder(position) && !hasNoted) {
        hasNoted = true;
        const message = `system numbers from ${placeholder(1)} on, such as ${number}, are placeholders and are left out`;
        context.note("SYSTEM_NUMBER", message);
      }
      return record;
    },
  };
}

function keyOf(bytes: Uint8Array, start: number, end: number): { number?: string; tag?: string } {
  const [, number, tag] = /^(\d{9}) (.{0,3})/.exec(lineStart(bytes, start, end)) ?? [];
  return { number, tag };
}

/**
 * A record ends at another number or a second leader. Lines without a number that stand between
 * two records might belong to either, so they are a fault of their own.
 */
function frameRecord(input: Window, context: ReadContext): Found | undefined {
  const { bytes } = input;
  const firstEnd = nextLine(input, input.start);
  if (firstEnd < 0) return undefined;
  const first = keyOf(bytes, input.start, firstEnd);
  let [last, end, endBefore] = [first, firstEnd, firstEnd];
  let hasLeader = first.tag === "LDR";
  const frame = frameLines(input, (lineFrom, lineTo) => {
    const key = keyOf(bytes, lineFrom, lineTo);
    if (key.number === undefined) return false;
    if (key.number !== first.number) return true;
    if (key.tag === "LDR" && hasLeader) {
      if (last.tag === "FMT") end = endBefore;
      return true;
    }
    hasLeader ||= key.tag === "LDR";
    [last, endBefore, end] = [key, end, lineTo];
    return false;
  });
  if (!frame) return undefined;
  if (first.number !== undefined)
    return { end: joinedRecord(input, end, JOINED_LINE, context) || end };
  return { ...frame, fault: badLine(LINE_RULE, utf8Text(bytes, input.start, firstEnd).trimEnd()) };
}

function readFields(lines: readonly string[], context: ReadContext): DraftField[] {
  type Long = { tag: string; ind1: string; ind2: string; lines: Subfield[][] };
  const fields: (Long | { tag: string; value: string })[] = [];
  for (const line of lines) {
    const [, tag, ind1 = "", ind2 = "", script = "", content = ""] = LINE.exec(line) ?? [];
    if (tag === undefined) throw badLine(LINE_RULE, line);
    if (script !== "L")
      context.warn("EXTRA_DATA", `the script code ${quote(script)} is left out`, tag);
    if (tag === "LDR" || context.isControlTag(tag)) {
      const value = content.replaceAll("^", " ");
      if (tag === "001") context.identify(value);
      if (ind1 + ind2 !== "  ")
        context.warn("BAD_INDICATOR", "the indicators of a control field are left out", tag);
      fields.push({ tag, value });
      continue;
    }
    const subfields = splitSubfields(content, DELIMITER);
    const last = fields.at(-1);
    const isSame = last?.tag === tag && "lines" in last && last.ind1 + last.ind2 === ind1 + ind2;
    if (isSame && isContinuation(subfields)) last.lines.push(subfields);
    else fields.push({ tag, ind1, ind2, lines: [subfields] });
  }
  return fields.map((field) =>
    "lines" in field ? { ...field, subfields: joinLines(field.lines) } : field,
  );
}

/** Takes the leader out of `fields`, and with it a FMT before it that only repeats it. */
function takeLeader(fields: DraftField[]): string | undefined {
  const at = fields.findIndex(({ tag }) => tag === "LDR");
  const [first, leader] = [fields[0], fields[at]];
  if (!first || !leader || !("value" in leader)) return undefined;
  fields.splice(at, 1);
  if (first.tag === "FMT" && "value" in first && first.value === fmtOf(leader.value))
    fields.shift();
  return leader.value;
}
