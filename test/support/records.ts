import fc from "fast-check";
import {
  controlField,
  dataField,
  decode,
  decodeOne,
  encode,
  formats,
  MarcError,
  MarcRecord,
} from "marchub";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import { fixture, fixtureNames } from "./files.js";

/** The names of the formats that can be read. */
export const readable = Object.keys(formats).filter((name) => !formats[name].isWriteOnly);

export const LEADER = "00000nam a2200000 a 4500";
export const fixtureRecords = fixtureNames.map((name) => decodeOne(fixture(name), { quiet: true }));
export const book = decodeOne(fixture("book.mrk"));

/** A small record with this 001 and title. */
export const titled = (id: string, title = "Owls") =>
  MarcRecord.builder(LEADER).control("001", id).data("245", "10", ["a", title]).build();

/** A record's fields as mnemonic lines. */
export const lines = (record) => record.toString().split("\n").slice(1, -1);

export const latin1 = (text: string) => Buffer.from(text, "latin1");

/** ISO 2709 made by the standard's rules from `[tag, data]` pairs, in which `$` is the delimiter and a character is a byte. */
export function iso(fields: string[][], leader = LEADER): string {
  const data = fields.map(([, content]) => `${content.replaceAll("$", "\x1f")}\x1e`);
  const pad = (number, width) => String(number).padStart(width, "0");
  const directory = fields
    .map(([tag], at) => tag + pad(data[at].length, 4) + pad(data.slice(0, at).join("").length, 5))
    .join("");
  const base = 25 + directory.length;
  const length = base + data.join("").length + 1;
  return `${pad(length, 5)}${leader.slice(5, 12)}${pad(base, 5)}${leader.slice(17)}${directory}\x1e${data.join("")}\x1d`;
}

/** Decodes, and gives the diagnostics too. */
export function read(input, options = {}) {
  const diagnostics = [];
  const records = decode(input, { ...options, onDiagnostic: (found) => diagnostics.push(found) });
  return {
    records,
    diagnostics,
    codes: diagnostics.map(({ code }) => code),
    ids: records.map((record) => record.value("001")),
  };
}

export function write(records, format, options = {}) {
  const diagnostics = [];
  const output = encode(records, format, {
    ...options,
    onDiagnostic: (found) => diagnostics.push(found),
  });
  return { output, diagnostics, codes: diagnostics.map(({ code }) => code) };
}

/** The diagnostic of the MarcError that `act` throws. */
export function failure(act) {
  try {
    act();
  } catch (error) {
    if (error instanceof MarcError) return error.diagnostic;
    throw error;
  }
  throw new Error("nothing was thrown");
}

/** All that reading these chunks gives: records, diagnostics, rejects, and the error that ended it. */
export function outcome(chunks, options = {}) {
  const result = { records: [], diagnostics: [], rejects: [], error: undefined };
  const reader = new RecordReader(
    readSettings(formats, {
      ...options,
      onDiagnostic: (found) => result.diagnostics.push(found),
      onReject: (bytes) => result.rejects.push(Buffer.from(bytes).toString("latin1")),
    }),
  );
  try {
    for (const chunk of chunks)
      for (const record of reader.read(chunk)) result.records.push(record);
    for (const record of reader.finish()) result.records.push(record);
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    result.error = error.diagnostic;
  }
  return result;
}

export function chunked(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

// prettier-ignore
const TRICKY = [
  " ", "$", "\\", "{", "}", "{dollar}", "{acute}", "{U+0041}", "{control}", "&", "&#x41;", "&#X41;", "&amp;", "<", ">", "]]>",
  '"', "'", "\n", "\r", "\r\n", "\t", "\0", "\x1b", "\x1d", "\x1e", "\x1f", "\x7f", "\x85", "\u2028", "\ufeff", "\ufffe", "\uffff",
  "=", "#", "^", "_", "`", ",", "é", "e\u0301", "梟", "𠮷", "=LDR  ", "</record>",
];

/** `hostile` allows all that a record can hold; otherwise only what every core format carries. */
export function records(hostile: boolean) {
  const isCarried = (text) => hostile || !/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/.test(text);
  const piece = fc.oneof(
    fc.string(),
    fc.constantFrom(...TRICKY),
    fc.string({ unit: "binary", maxLength: 3 }),
  );
  const text = fc.array(piece, { maxLength: 4 }).map((pieces) => pieces.filter(isCarried).join(""));
  const oddName = fc.constantFrom(
    ...TRICKY.filter(
      (piece) => [...piece].length === 1 && (hostile || (isCarried(piece) && piece <= "~")),
    ),
  );
  const name = fc.oneof({ arbitrary: fc.constantFrom(..."abcz019 "), weight: 12 }, oddName);
  const anyTag = fc.oneof(
    fc.stringMatching(/^[ -~]{3}$/),
    fc.constantFrom("LDR", "000", "001", "245", "FMT"),
  );
  const tag = (...usual) =>
    hostile
      ? fc.oneof({ arbitrary: fc.constantFrom(...usual), weight: 6 }, anyTag)
      : fc.constantFrom(...usual);
  const field = fc.oneof(
    fc
      .tuple(tag("001", "005", "008", "00A", "FMT"), text)
      .map(([tag, value]) => controlField(tag, value)),
    fc
      .tuple(
        tag("010", "100", "245", "650", "880", "CAT"),
        name,
        name,
        fc.array(fc.tuple(name, text), { maxLength: 4 }),
      )
      .map(([tag, ind1, ind2, subfields]) => dataField(tag, ind1 + ind2, subfields)),
  );
  // A reader mends a leader that holds a stand-in for blanks.
  const leader = fc
    .tuple(
      fc.stringMatching(/^[ -"$-,.-[\]_-~]{4}$/),
      fc.constantFrom("a", " "),
      fc.stringMatching(/^[ -"$-,.-[\]_-~]{3}$/),
      fc.constantFrom("00", "0 ", "e0"),
    )
    .map(([type, charset, level, end]) => `00000${type}${charset}2200000${level}45${end}`);
  return fc
    .record({ leader, fields: fc.array(field, { maxLength: 6 }) })
    .map((init) => MarcRecord.from(init));
}

/** Records in a format, as bytes, without whatever it cannot hold. */
export const bytesOf = (records, format, options?) =>
  Buffer.from(encode(records, format, { quiet: true, mode: "forgiving", ...options }));
