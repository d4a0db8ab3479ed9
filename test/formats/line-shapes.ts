/** The same three records as different programs write them. */
import { decode, encode } from "marchub";

export const RECORDS = decode(
  ["1", "2", "3"]
    .map((id) =>
      [
        "=LDR  00000nam a2200000 a 4500",
        `=001  00000000${id}`,
        "=008  240105s2024\\\\xx",
        "=245  10$aCafé owls :$ba field guide$cKim",
        "=500  \\\\$aA note, of some length",
        "=650  \\0$aOwls$2x\n\n",
      ].join("\n"),
    )
    .join(""),
);

type Change = (text: string) => string;
const same: Change = (text) => text;
const crlf: Change = (text) => text.replaceAll("\n", "\r\n");
const cr: Change = (text) => text.replaceAll("\n", "\r");
const marked = (mark: string) => (text: string) =>
  text.replace(/( ?)\$(\w) /g, (_, blank, code, at) =>
    text[at - 7] === "\n" ? `${blank}${mark.trimStart()}${code}` : `${mark}${code}`,
  );

/** For each: the format, how its text is changed, and the codes that each record then reports. */
export const SHAPES: Record<string, [format: string, change: Change, ...codes: string[]]> = {
  mnemonic: ["mnemonic", same],
  "mnemonic with CRLF": ["mnemonic", crlf],
  "mnemonic with CR": ["mnemonic", cr],
  "mnemonic with no blank lines": ["mnemonic", (text) => text.replaceAll("\n\n", "\n")],
  "mnemonic with =000 and backslashes": [
    "mnemonic",
    (text) => text.replace(/=LDR {2}(.*)/g, (_, leader) => `=000  ${leader.replaceAll(" ", "\\")}`),
  ],
  "mnemonic with =000 after =LDR": ["mnemonic", (text) => text.replace(/=LDR(.*)/g, "$&\n=000$1")],
  "mnemonic with comments": ["mnemonic", (text) => text.replace(/^=/gm, "# seen\n=")],
  "mnemonic with wrapped lines": ["mnemonic", (text) => text.replace(/ (?=field|some)/g, " \n")],
  "mnemonic with blanks after the leader": [
    "mnemonic",
    (text) => text.replaceAll("4500", "4500  "),
  ],
  "mnemonic with tabs": ["mnemonic", (text) => text.replace(/^(=...) {2}/gm, "$1\t")],
  "mnemonic with one blank": ["mnemonic", (text) => text.replace(/^(=...) {2}/gm, "$1 ")],
  "mnemonic with one blank and CRLF": [
    "mnemonic",
    (text) => crlf(text.replace(/^(=...) {2}/gm, "$1 ")),
  ],
  "mnemonic with one blank after all tags but LDR": [
    "mnemonic",
    (text) => text.replace(/^(=\d..) {2}/gm, "$1 "),
  ],
  "indented mnemonic": ["mnemonic", (text) => text.replace(/^=/gm, "  =")],
  "mnemonic without blank indicators": [
    "mnemonic",
    (text) => text.replaceAll("\\\\$", "$"),
    "BAD_INDICATOR",
  ],
  "mnemonic with the 001 first": [
    "mnemonic",
    (text) => text.replace(/(=LDR.*\n)(.*\n)/g, "$2$1").replaceAll("\n\n", "\n"),
    "BAD_LEADER",
  ],
  "line text": ["line", same],
  "line text with CRLF": ["line", crlf],
  "line text with yaz's comments": ["line", (text) => text.replace(/^001/gm, "(Odd length)\n001")],
  "wrapped line text": ["line", (text) => text.replace(/ (?=field|\$c)/g, "\n    ")],
  "line text without blanks": ["line", marked("$")],
  "line text with underscores": ["line", (text) => text.replaceAll("$", "_")],
  "ruby-marc's display": [
    "line",
    (text) =>
      text
        .replace(/^(?=00000)/gm, "LEADER ")
        .replace(/\$.*/g, "$& ")
        .replaceAll("\n\n", "\n"),
  ],
  "MARC::Record's display": [
    "line",
    (text) =>
      marked("\n       _")(text)
        .replace(/^(?=00000)/gm, "LDR ")
        .replace(/^00\d /gm, "$&    ")
        .replaceAll("\n\n", "\n"),
  ],
  "Melinda's text": [
    "line",
    (text) =>
      marked("‡")(text)
        .replace(/^(?=00000)/gm, "LDR    ")
        .replace(/^00\d /gm, "$&   "),
  ],
  Aleph: ["aleph-sequential", same],
  "Aleph with CRLF": ["aleph-sequential", crlf],
  "Aleph without FMT": ["aleph-sequential", (text) => text.replace(/.* FMT .*\n/g, "")],
  "Aleph with long fields": [
    "aleph-sequential",
    (text) =>
      text.replace(/^(.{18})(.*)(?=\$\$c)/gm, (_, head, rest) => `${head}${rest}\n${head}$$9^`),
  ],
  MicroLIF: ["microlif", same],
  "MicroLIF with CR": ["microlif", cr],
  "padded MicroLIF": ["microlif", (text) => text.replaceAll("^\n", "^  \n")],
  CSV: ["csv", same],
  "CSV with CRLF and ldr": ["csv", (text) => crlf(text).replaceAll("LDR", "ldr")],
  "TSV with every cell quoted": [
    "tsv",
    (text) =>
      text.replaceAll('"', "").replace(/^.+/gm, (row) => `"${row.replaceAll("\t", '"\t"')}"`),
  ],
  "TSV with other columns": [
    "tsv",
    (text) => text.replace(/^(.*)\t(.*)$/gm, "$2\tnote\t$1"),
    "EXTRA_DATA",
  ],
};

const DANMARC =
  "001 00 *a1*b999999\n245 00 *aUgler @* høge@0131*åx\n504 00 *aOm sko\n    vens ugler\n$\n";

export function shapeOf(name: string): { format: string; text: string; codes: string[] } {
  if (name === "danMARC2") return { format: "line", text: DANMARC.repeat(3), codes: [] };
  if (name === "danMARC2 with blanks")
    return { format: "line", text: DANMARC.replace(/ ?(?<!@)(\*.)/g, " $1 ").repeat(3), codes: [] };
  const [format, change, ...codes] = SHAPES[name]!;
  return { format, text: change(encode(RECORDS, format) as string), codes };
}
