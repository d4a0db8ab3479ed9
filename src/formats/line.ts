/** Line text: `245 10 $a Owls $c Kim`, as yaz-marcdump, MARC::Moose, marcjs and ruby-marc print it. */
import { isDataField } from "../model/field.js";
import type { MarcRecord } from "../model/record.js";
import type { Codec, CodecDecoder, CodecEncoder, ReadContext, WriteContext } from "./codec.js";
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
import { frameLines, isBlankLine, skipToContent, standsAt } from "./text/lines.js";

/** yaz prints its warnings in parentheses. */
const COMMENT = "(";
const RUBY_LEADER = "LEADER ";
const LEADER_LINE = /^(\d{5}|LEADER )/;
const JOINED_LEADER = /(?:LEADER |(?<=\S))\d{5}[a-z]{2}.{3}22.{8}45..$/g;
/** A leader whose blank length went with the white space before the record. */
const SHORT_LEADER = /^[a-z]{2}.{3}22.{8}45.{1,2}$/;

/**
 * For each mark that yaz takes: with blanks round the code, and without. A letter at the very end
 * is the code of an empty subfield that an editor trimmed; a digit there is more likely a price.
 */
const DELIMITERS: Readonly<Record<string, readonly [spaced: RegExp, tight: RegExp]>> = {
  $: [/ \$(\S)(?: |(?<=[a-z])$)/u, /\$([\dA-Za-z])/],
  _: [/ _(\S)(?: |(?<=[a-z])$)/u, /_([\dA-Za-z])/],
  "*": [/ \*(\S)(?: |(?<=[a-z])$)/u, /\*([\dA-Za-z])/],
};

const RULES: LineRules = {
  name: "line text",
  badInControlValue: /(?<=^.. )\$(?=\S )/gsu,
  badCode: /\s/g,
  opening: JOINED_LEADER,
  // This is text for people, and "US $5 each" still reads the same.
  defuse: (value) => value.replace(/( \$\S)(?: |$)/gu, "$1\u00a0"),
  defused: 'a "$" and one character between blanks, and writes a no-break space after them',
  kindByShape: true,
};

function lineDecoder(context: ReadContext): CodecDecoder {
  return {
    find(input) {
      if (!skipToContent(input, COMMENT)) return undefined;
      const { bytes } = input;
      return frameLines(
        input,
        (start, end) =>
          isBlankLine(bytes, start, end) ||
          LEADER_LINE.test(lineStart(bytes, start, end)) ||
          (standsAt(bytes, start, "00") && joinedRecord(input, start, JOINED_LEADER, context)),
      );
    },
    decode(bytes) {
      const text = context.text(bytes, leaderCharset(bytes, 0));
      return decodeRecord(joinWrapped(filledLines(text)), context);
    },
  };
}

function joinWrapped(lines: readonly string[]): string[] {
  const joined: string[] = [];
  for (const line of lines) {
    if (line.startsWith("    ") && joined.length > 1) joined.push(joined.pop()! + line.slice(3));
    // A line that goes on after its parenthesis is more likely part of a field, and must not vanish.
    else if (!line.startsWith(COMMENT) || / \$[a-z] /.test(line)) joined.push(line);
  }
  return joined;
}

function decodeRecord(lines: readonly string[], context: ReadContext): MarcRecord {
  const leader = leaderOf(lines[0] ?? "");
  const isRuby = lines[0]?.startsWith(RUBY_LEADER);
  const fields = lines.slice(leader === undefined ? 0 : 1).map((line): DraftField => {
    const [, tag, content = ""] = /^([\dA-Za-z]{3})(?: (.*))?$/s.exec(line) ?? [];
    // A word of three small letters opens a wrapped line, unless indicators and subfields follow.
    const isWord = /^[a-z]{3} (?!.. ?[$_*]| *$|.. *$)/su.test(line) && !context.isControlTag(tag!);
    if (tag === undefined || isWord)
      throw badLine("a field's line starts with a tag and a blank", line);
    // danMARC has subfields in 00X.
    if (context.isControlTag(tag) && !/^.. \$\S /su.test(content)) {
      if (tag === "001") context.identify(content);
      return { tag, value: content };
    }
    // ruby-marc puts a blank after every value.
    return otherField(tag, isRuby ? content.replace(/ $/, "") : content);
  });
  return context.record(leader, fields);
}

function leaderOf(line: string): string | undefined {
  if (SHORT_LEADER.test(line)) line = `     ${line}`;
  else if (line.startsWith(RUBY_LEADER)) line = line.slice(RUBY_LEADER.length);
  else if (!LEADER_LINE.test(line)) return undefined;
  // Editors trim the blank that ends a UNIMARC leader, and leave others after it.
  return /^.{20}45/.test(line) ? line.trimEnd().padEnd(24) : line;
}

function otherField(tag: string, content: string): DraftField {
  if (/^.{0,2} *$/su.test(content)) {
    const [ind1 = " ", ind2 = " "] = content;
    return { tag, ind1, ind2, subfields: [] };
  }
  const match =
    /^(.)(.) ?(?=([$_*])\S( |$)?)/su.exec(content) ?? /^(\w)?()? ?(?=(\$)\w( )?)/.exec(content);
  if (!match) {
    // yaz prints a control field under any tag in this way.
    if (/\D/.test(tag)) return { tag, value: content };
    const [head = "", ind1, ind2] = /^([\d ])([\d ]) /.exec(content) ?? [];
    const subfields = splitSubfields(content.slice(head.length), DELIMITERS.$![0]);
    return { tag, ind1, ind2, subfields };
  }
  const [head, ind1, ind2, mark, blank] = match;
  const [spaced, tight] = DELIMITERS[mark!]!;
  const text = content.slice(head.length);
  // A blank after the first code but none before it is no tool's style, so any may be missing.
  const isMixed = blank && /^\S\S$/.test(head);
  const delimiter = isMixed ? new RegExp(` ?${tight.source} ?`) : blank ? spaced : tight;
  const subfields = splitSubfields(blank ? ` ${text}` : text, delimiter);
  return { tag, ind1, ind2, subfields };
}

function lineEncoder(context: WriteContext): CodecEncoder {
  return {
    encode(record, out) {
      // Readers know a leader by the five digits of its length, which say nothing about the record.
      let text = `${record.leader.replace(/^(?!\d{5}).{5}/, "00000")}\n`;
      for (const field of lineFields(record, RULES, context)) {
        const content = isDataField(field)
          ? field.ind1 + field.ind2 + joinSubfields(field, " $", " ")
          : field.value;
        text += `${field.tag} ${content}\n`;
      }
      out.text(`${text}\n`);
    },
  };
}

const OPENING =
  /^(?:\s|\(.*[\r\n])*(?:LEADER .{23}|\d{5}.{18,19} *(?:\r\n|\n|\r(?!\n))(?:\w{3}\s|[(\r\n]))/;

export const line = {
  name: "line",
  aliases: ["text"],
  extensions: [".line", ".txt"],
  mediaType: "text/plain",
  description: "The display of yaz-marcdump; reads ruby-marc's too",
  lossless: false,
  detect: (head: string, complete: boolean): boolean =>
    OPENING.test(head) ||
    (complete && /^\d{3} [\d ]{2} \$\w /m.test(head) && !/^\s*[<[{]/.test(head)),
  decoder: lineDecoder,
  encoder: lineEncoder,
  writesAlike: true,
} as const satisfies Codec;
