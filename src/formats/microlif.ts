/** MicroLIF: `24510_aOwls_cKim^` for each field, and a backtick after the record's last. */
import { utf8Text } from "../model/bytes.js";
import { MarcError } from "../model/diagnostic.js";
import { isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import type {
  Codec,
  CodecDecoder,
  CodecEncoder,
  ReadContext,
  Window,
  WriteContext,
} from "./codec.js";
import type { DraftField } from "./format.js";
import {
  badLine,
  filledLines,
  joinedRecord,
  joinSubfields,
  leaderCharset,
  lineFields,
  type LineRules,
  lineStart,
  splitSubfields,
} from "./text/line-fields.js";
import { frameLines, nextLine, skipFiller, standsAt } from "./text/lines.js";

const BACKTICK = 0x60;
const HEADER_WIDTH = 80;
const JOINED_LEADER = /(?<=\^`)LDR.{24}\^?$/g;

const RULES: LineRules = {
  name: "MicroLIF",
  badCode: /[^a-z\d]/gu,
  spareCode: "a",
  opening: JOINED_LEADER,
  // An address still works with its underscores in percent-encoding.
  defuse: (value) => value.replace(/_(?=[a-z\d])/g, /^https?:\/\//.test(value) ? "%5F" : "\ufffd"),
  defused: '"_" before a small letter or a digit, and writes U+FFFD, or %5F in a URL',
};

function microlifDecoder(context: ReadContext): CodecDecoder {
  let endsInput = false;
  return {
    find(input) {
      if (!skipHeaders(input)) return undefined;
      const { bytes } = input;
      const frame = frameLines(
        input,
        (start, end) =>
          followsBacktick(bytes, start) ||
          lineStart(bytes, start, end).startsWith("LDR") ||
          joinedRecord(input, end, JOINED_LEADER, context),
      );
      endsInput = frame?.end === bytes.length;
      return frame;
    },
    decode(bytes) {
      const text = context.text(bytes, leaderCharset(bytes, "LDR".length));
      return decodeRecord(filledLines(text), endsInput, context);
    },
  };
}

function followsBacktick(bytes: Uint8Array, at: number): boolean {
  // A bound keeps a run of blank lines linear; beyond it, the next leader ends the record.
  const limit = Math.max(0, at - HEADER_WIDTH);
  while (at > limit && bytes[at - 1]! <= 0x20) at--;
  return bytes[at - 1] === BACKTICK;
}

/** A header is free text before a leader. Files joined with `cat` have several. */
function skipHeaders(input: Window): boolean {
  const { bytes } = input;
  while (skipFiller(input)) {
    const end = nextLine(input, input.start);
    if (end < 0) break;
    if (standsAt(bytes, input.start, "LDR")) return true;
    const line = utf8Text(bytes, input.start, end).trimEnd();
    if (/[\^`]$/.test(line)) return true;
    if (!/MicroLIF/i.test(line)) {
      const ahead = { ...input, start: end };
      if ((!skipFiller(ahead) || ahead.start + 3 > bytes.length) && !input.final) break;
      if (!standsAt(bytes, ahead.start, "LDR")) return true;
    }
    input.start = end;
  }
  return false;
}

function decodeRecord(lines: string[], endsInput: boolean, context: ReadContext): MarcRecord {
  let leader: string | undefined;
  const fields: DraftField[] = [];
  let hasCarets = false;
  let isClosed = false;
  for (const line of lines) {
    const tag = line.slice(0, 3);
    if (!/^[\dA-Za-z]{3}$/.test(tag)) throw badLine("a line starts with a tag", line);
    const [ending] = /\^`?[ \t\x1a]*$/.exec(line) ?? [""];
    if (!ending) context.warn("BAD_TERMINATOR", "the line does not end with ^", tag);
    hasCarets ||= ending !== "";
    isClosed = ending.includes("`");
    const content = line.slice(3, line.length - ending.length);
    if (tag === "LDR") leader = content;
    else if (context.isControlTag(tag)) fields.push({ tag, value: content });
    else fields.push(dataField(tag, content));
    if (tag === "001") context.identify(content);
  }
  if (!isClosed && hasCarets) {
    if (endsInput) throw new MarcError("CUT_OFF", "the record is cut off before its closing ^`");
    context.warn("BAD_TERMINATOR", "the record does not end with ^`, and may be cut off");
  }
  return context.record(leader, fields);
}

function dataField(tag: string, content: string): DraftField {
  // Indicators that an editor dropped show in a delimiter that comes too early.
  const isWhole = /^.{2}(_[a-z\d]|$)/su.test(content);
  const [head, ind1, ind2] = (isWhole ? /^(.)(.)/su : /^([^_])?([^_])?/su).exec(content)!;
  return { tag, ind1, ind2, subfields: splitSubfields(content.slice(head.length), /_([a-z\d])/) };
}

function microlifEncoder(context: WriteContext): CodecEncoder {
  return {
    ...(!context.single && { header: `${"MicroLIF".padEnd(HEADER_WIDTH)}\n` }),
    encode(record, out) {
      const lines = lineFields(record, RULES, context).map((field) =>
        isDataField(field)
          ? field.tag + field.ind1 + field.ind2 + joinSubfields(field, "_")
          : field.tag + field.value,
      );
      out.text(`${[`LDR${record.leader}`, ...lines].join("^\n")}^\`\n`);
    },
  };
}

export const microlif = {
  name: "microlif",
  extensions: [".lif"],
  mediaType: "text/plain",
  description: "The text that book vendors send to school libraries",
  lossless: false,
  detect: (head: string, complete: boolean): boolean =>
    /^\s*(?:\S.*[\r\n]+)?LDR(?:.{24}\^|\d{5}.{19}[\r\n])/.test(head) ||
    (complete && /^MicroLIF\s*$|^LDR.{24}\^`?$/m.test(head)),
  decoder: microlifDecoder,
  encoder: microlifEncoder,
  writesAlike: true,
} as const satisfies Codec;
