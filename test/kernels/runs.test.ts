// A conversion hands runs of records from a scanner to a writer. It must give what the plain path gives.
import { convert, decode, encode, formats, MarcError, MarcRecord } from "marchub";
import { afterEach, describe, expect, test, vi } from "vitest";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import { FieldCursor } from "../../src/model/packed/index.js";
import { packedOf } from "../../src/model/record.js";
import { marchub, scratchFolder } from "../support/files.js";
import { mutate, MUTATIONS, random, SEED } from "../support/mutate.js";
import { book, bytesOf, fixtureRecords, titled } from "../support/records.js";

const SOURCES = ["iso2709", "marcxml", "json", "jsonl", "marc-hash", "mnemonic"];
const TARGETS = [...SOURCES, "line", "yaml", "turbomarc", "csv"];
const many = Array.from({ length: 3000 }, (_, at) =>
  at % 3 ? titled(`n${at}`) : book.remove("001").insertOrdered({ tag: "001", value: `n${at}` }),
);

/** All that a conversion gives. Without a listener, repaired records stay in their runs. */
function converted(input, options) {
  const result = { output: undefined, diagnostics: [], error: undefined };
  const listener = options.quiet ? {} : { onDiagnostic: (found) => result.diagnostics.push(found) };
  try {
    result.output = Buffer.from(convert(input, { ...options, ...listener })).toString("latin1");
  } catch (error) {
    if (!(error instanceof MarcError)) throw error;
    result.error = error.diagnostic;
  }
  return result;
}

function expectAsPlain(input, options) {
  expect(converted(input, options), JSON.stringify(options)).toEqual(
    converted(input, { ...options, plain: true }),
  );
}

afterEach(() => vi.restoreAllMocks());

describe.each(SOURCES)("from %s", (format) => {
  const input = bytesOf(many, format);

  test.each(TARGETS)("to %s makes no MarcRecord", (to) => {
    const expected = bytesOf(decode(input), to);
    const freeze = vi.spyOn(Object, "freeze");
    const output = convert(input, { to });
    const made = freeze.mock.calls.filter(([value]) => value instanceof MarcRecord);
    freeze.mockRestore();
    expect(Buffer.from(output).equals(expected)).toBe(true);
    // Some encoders make a sample record, and a reader may need one where a piece of input ends.
    expect(made.length).toBeLessThan(many.length / 200);
  });

  test("a range and a limit on size hold inside a run", () => {
    const few = bytesOf(many.slice(1, 40), format);
    for (const range of [{ skip: 7 }, { limit: 11 }, { skip: 5, limit: 1 }, { limit: 0 }])
      expectAsPlain(few, { to: "jsonl", ...range });
    expect(converted(few, { to: "jsonl", maxRecordSize: 600 }).error).toMatchObject({
      code: "RECORD_TOO_LARGE",
      recordNumber: 3,
    });
  });

  test("damage among sound records gives what the plain path gives", () => {
    const next = random(SEED);
    const original = bytesOf([...many.slice(0, 4), ...fixtureRecords, ...many.slice(0, 4)], format);
    for (let round = 0; round < MUTATIONS; round++) {
      expectAsPlain(mutate(original, next), {
        format,
        to: TARGETS[next(TARGETS.length)],
        mode: ["strict", "default", "forgiving", "forgiving"][next(4)],
        quiet: next(2) === 0,
      });
    }
  });

  test("a record that is kept holds on to at most 16 KiB", () => {
    const sizes = decode(input).map(
      (record) => new FieldCursor(packedOf(record)).bytes.buffer.byteLength,
    );
    expect(Math.max(...sizes)).toBeLessThanOrEqual(16 << 10);
  });

  test("threads write the same", () => {
    const cwd = scratchFolder({ input: bytesOf([...many, ...many, ...many], format) });
    const run = (threads) =>
      marchub(["convert", "input", "-t", "json", "--threads", threads], { cwd }).out;
    expect(JSON.parse(run("2"))).toHaveLength(3 * many.length);
    expect(run("2") === run("1")).toBe(true);
  });
});

test("a run throws once another reader has taken the kernels' memory", () => {
  const input = bytesOf(many, "iso2709");
  const reader = new RecordReader(readSettings(formats, {}));
  reader.runSink = (run) => {
    expect(run.record(0).equals(many[0])).toBe(true);
    decode(input);
    return run.length;
  };
  expect(() => [...reader.read(input)]).toThrow(/after another scan/);
});

test("a run throws once its own reader has scanned again", () => {
  const reader = new RecordReader(readSettings(formats, {}));
  const runs = [];
  reader.runSink = (run, count) => (runs.push(run), count);
  expect([...reader.read(bytesOf(many.slice(0, 30), "iso2709"))]).toEqual([]);
  expect(() => runs[0].record(0)).toThrow(/after another scan/);
});

test("a record that a sink has left is still known to have come in MARC-8", () => {
  const reader = new RecordReader(readSettings(formats, {}));
  reader.runSink = () => 0;
  const charsets = new Set();
  const input = bytesOf(many.slice(0, 30), "iso2709", { toCharset: "marc-8" });
  for (const record of reader.read(input)) charsets.add(`${reader.charset} ${record.leader[9]}`);
  expect([...charsets]).toEqual(["marc-8 a"]);
});

test("UTF-16 reads the same on both paths, also with broken pairs", () => {
  const next = random(SEED);
  const pieces = ["a", "Owls of Europe, ", "é", "梟", "𠮷", "\ud842", "\udfb7", "\uffff"];
  for (let round = 0; round < MUTATIONS; round++) {
    const value = Array.from({ length: next(12) }, () => pieces[next(pieces.length)]).join("");
    const xml = encode([titled("1", "VALUE"), book], "marcxml").replace("VALUE", value);
    const bytes = Buffer.from(`\ufeff${xml}`, "utf16le");
    expectAsPlain(next(2) ? bytes : bytes.swap16(), { to: "jsonl", mode: "forgiving" });
  }
});
