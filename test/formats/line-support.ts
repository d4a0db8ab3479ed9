/** What the tests of the text formats beyond the core share. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import {
  decode,
  decodeOne,
  detectFormat,
  type Diagnostic,
  encode,
  formats,
  MarcError,
  MarcRecord,
  type ReadOptions,
  readRecords,
  type WriteOptions,
} from "marchub";
import { expect, it } from "vitest";

export const LEADER = "00000nam a2200000   4500";
export const fixture = (name: string) =>
  readFileSync(new URL(`../../fixtures/${name}`, import.meta.url), "utf8");
export const book = decodeOne(fixture("book.mrk"));

/** A record from lines of mnemonic text. */
export const recordOf = (...lines: string[]) => decodeOne([`=LDR  ${LEADER}`, ...lines].join("\n"));
/** A record's fields as lines of mnemonic text. */
export const linesOf = (record: MarcRecord | undefined) =>
  String(record).trimEnd().split("\n").slice(1);

export function read(input: string | Uint8Array, options: ReadOptions = {}) {
  const diagnostics: Diagnostic[] = [];
  const records = decode(input, { ...options, onDiagnostic: (found) => diagnostics.push(found) });
  return { records, diagnostics, codes: diagnostics.map(({ code }) => code) };
}

export function write(records: MarcRecord[], format: string, options: WriteOptions = {}) {
  const codes: string[] = [];
  const text = encode(records, format, {
    ...options,
    onDiagnostic: ({ code }) => codes.push(code),
  });
  return { text: text as string, codes };
}

const SYNTAX = [
  ...[
    "$",
    "$$",
    "$$a",
    " $a ",
    " $5",
    "_",
    "_a",
    "*",
    "^",
    "^^",
    "`",
    "^`",
    "9",
    "a",
    "n",
    " ",
    "    ",
  ],
  ...[
    "\n",
    "\r",
    "\r\n",
    "\t",
    "\0",
    "\x1a",
    "\x1b",
    "\x1f",
    "\x85",
    "\xa0",
    "\u2028",
    "\ufeff",
    "\uffff",
    "🦉",
  ],
  ...[
    '"',
    "'",
    "=",
    "-",
    ",",
    ";",
    "\\",
    "#",
    "(",
    ": ",
    "\n---\n",
    "BK",
    "000000007",
    "900000002",
  ],
  ...[
    `\nLDR${LEADER}^\n`,
    `\n${LEADER}\n`,
    "\nrecord,field,tag,ind1,ind2,code,value\n",
    "\n2,0,LDR,,,,x\n",
  ],
];
const anyCharacter = fc.string({ unit: "binary", minLength: 1, maxLength: 1 });
const ascii = (length: number) =>
  fc.string({ unit: "grapheme-ascii", minLength: length, maxLength: length });
const character = fc.oneof(
  { weight: 12, arbitrary: fc.constantFrom(..."a9b0") },
  { weight: 3, arbitrary: fc.constantFrom(...SYNTAX.filter((text) => [...text].length === 1)) },
  { weight: 1, arbitrary: anyCharacter },
);
const value = fc
  .array(fc.oneof(fc.constantFrom(...SYNTAX), character), { maxLength: 4 })
  .map((parts) => parts.join(""));
const tag = (...usual: string[]) =>
  fc.oneof(
    { weight: 20, arbitrary: fc.constantFrom(...usual) },
    {
      weight: 1,
      arbitrary: fc.oneof(
        ascii(3),
        fc.constantFrom("LDR", "000", "001", "FMT", "245", "tag", " 1 "),
      ),
    },
  );
const indicator = fc.oneof(fc.constant(" "), character);
const field = fc.oneof(
  fc.record({ tag: tag("001", "008", "FMT"), value }),
  fc.record({
    tag: tag("245", "010", "SYS"),
    ind1: indicator,
    ind2: indicator,
    subfields: fc.array(fc.record({ code: character, value }), { maxLength: 3 }),
  }),
);
export const anyRecord = fc
  .record({
    // Reading takes these signs in a leader for blanks.
    leader: fc.oneof(
      fc.constant(LEADER),
      ascii(24).map((leader) => leader.replace(/[-^#\\]/g, ".")),
    ),
    fields: fc.array(field, { maxLength: 3 }),
  })
  .map((parts) => MarcRecord.from(parts));

const numRuns = Number(process.env.FUZZ_RUNS ?? 1500);

/** The tests that hold for each of these formats. */
export function itBehavesAsAFormat(format: string): void {
  const { extensions, lossless, isCrosswalk: isSummary } = formats[format]!;

  it("writes the book as expected, and detects it", () => {
    const expected = fixture(`expected/book${extensions[0]}`);
    expect(write([book], format, { mode: "strict" }).text).toBe(expected);
    expect(detectFormat(expected)).toBe(format);
    if (!isSummary) expect(read(expected)).toMatchObject({ records: [book], codes: [] });
  });

  it("reads an empty list, and outputs joined with cat", () => {
    expect(read(write([], format).text, { format }).records).toEqual([]);
    const { text } = write([book], format);
    const [record] = read(text).records;
    expect(read(`${text}\ufeff${text}${text}`, { mode: "strict" }).records).toEqual([
      record,
      record,
      record,
    ]);
  });

  it("returns any record equal or says why not, and lets no text forge another", () => {
    const property = fc.property(fc.array(anyRecord, { minLength: 1, maxLength: 3 }), (records) => {
      const found: Diagnostic[] = [];
      const text = encode(records, format, {
        mode: "forgiving",
        onDiagnostic: (one) => found.push(one),
      });
      const reports = (at: number) => found.filter(({ recordNumber }) => recordNumber === at + 1);
      const written = [...records.keys()].filter((at) =>
        reports(at).every(({ severity }) => severity !== "error"),
      );
      const { records: back, codes } = read(text, { format });
      expect(codes.filter((code) => !["NOT_ASCII", "SYSTEM_NUMBER"].includes(code))).toEqual([]);
      expect(back).toHaveLength(written.length);
      if (back.length > 0) expect(detectFormat(text)).toBe(format);
      if (lossless) expect(found).toEqual([]);
      if (isSummary) return;
      for (const [place, at] of written.entries()) {
        expect(back[place]!.fields.map(({ tag }) => tag)).toEqual(
          records[at]!.fields.map(({ tag }) => tag),
        );
        if (reports(at).length === 0) expect(back[place]!.equals(records[at]!)).toBe(true);
      }
    });
    fc.assert(property, { seed: 5, numRuns });
  });

  it("reads damaged input alike in any chunks, and fails only with a MarcError", async () => {
    const { text } = write(
      [recordOf("=001  1", "=245  10$aOwls,$bé"), recordOf("=500  \\\\$aTwo"), recordOf()],
      format,
    );
    const edit = fc.tuple(
      fc.nat(text.length),
      fc.nat(12),
      fc.constantFrom("", "<", "&", "[", ...SYNTAX),
    );
    const outcome = async (chunks: Uint8Array[]) => {
      const found: unknown[] = [];
      const onDiagnostic = (one: Diagnostic) => found.push(one);
      try {
        for await (const record of readRecords(chunks, { format, mode: "forgiving", onDiagnostic }))
          found.push(String(record));
      } catch (error) {
        if (!(error instanceof MarcError)) throw error;
        return error.code;
      }
      return found;
    };
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 3 }), async (edits) => {
      const damaged = edits.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        text,
      );
      const bytes = new TextEncoder().encode(damaged);
      const [whole, bytewise] = [
        await outcome([bytes]),
        await outcome(Array.from(bytes, (byte) => Uint8Array.of(byte))),
      ];
      // Whether input without one sound record is called foreign depends on how much the hub has seen.
      if (whole !== "NOT_MARC" && bytewise !== "NOT_MARC") expect(bytewise).toEqual(whole);
    });
    await fc.assert(property, { seed: 5, numRuns: Math.ceil(numRuns / 3) });
  });
}

/** Damages the middle one of three records, and expects the other two to be read. */
export function expectOnlyMiddleLost(
  format: string,
  from: string | RegExp,
  to: string,
  code: string,
): void {
  const records = ["One", "Two", "Three"].map((title, at) =>
    recordOf(`=001  ${at + 1}`, `=245  00$a${title}`, "=500  \\\\$aNote"),
  );
  const { text } = write(records, format);
  const [first, , third] = read(text).records;
  expect(
    read(
      text.replace(from, () => to),
      { format, mode: "forgiving" },
    ),
  ).toMatchObject({ records: [first, third], codes: [code] });
}
