import { Readable } from "node:stream";
import {
  convert,
  decode,
  decodeOne,
  detectFormat,
  encode,
  formats,
  MarcError,
  readRecords,
  registerFormat,
  writeRecords,
} from "marchub";
import * as core from "marchub/core";
import { describe, expect, test, vi } from "vitest";
import { RecordReader } from "../../src/hub/reader.js";
import { readSettings } from "../../src/hub/settings.js";
import {
  book,
  chunked,
  failure,
  iso,
  latin1,
  lines,
  outcome,
  read,
  titled,
} from "../support/records.js";

async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const pair = [titled("1", "Сова 🦉"), titled("2")];
const repairable = iso([
  ["001", "x1"],
  ["245", "1$aOwls"],
]);

describe("streams", () => {
  const text = encode(pair, "marcxml");
  const bytes = Buffer.from(text);

  test.each([
    ["a string", () => text],
    ["bytes", () => bytes],
    ["strings cut inside a character", () => text.split("")],
    ["a Node stream", () => Readable.from(chunked(bytes, 5))],
    ["a web stream", () => new Blob([bytes]).stream()],
    [
      "a web stream that is not iterable",
      () => ((stream) => ({ getReader: () => stream.getReader() }))(new Blob([bytes]).stream()),
    ],
    ["a Blob", () => new Blob([bytes])],
  ])("readRecords takes %s", async (_, source) =>
    expect(await all(readRecords(source()))).toEqual(pair),
  );

  test.each(Object.keys(core.formats))(
    "%s gives a record before the source ends, and closes it on break",
    async (format) => {
      let isClosed = false;
      async function* source() {
        try {
          yield encode(pair, format);
          await new Promise(() => {});
        } finally {
          isClosed = true;
        }
      }
      for await (const record of readRecords(source())) {
        expect(record.fields).toEqual(pair[0].fields);
        break;
      }
      expect(isClosed).toBe(true);
    },
  );

  test("a source may reuse its buffer", async () => {
    function* source(buffer = Buffer.alloc(9)) {
      for (const chunk of chunked(bytes, 9)) yield buffer.subarray(0, chunk.copy(buffer));
    }
    expect(await all(readRecords(source()))).toEqual(pair);
  });

  test("writeRecords gives what encode gives", async () => {
    const many = Array(300).fill(book);
    for (const records of [many, Readable.from(many)]) {
      expect(Buffer.concat(await all(writeRecords(records, "json"))).toString()).toBe(
        encode(many, "json"),
      );
    }
  });

  test("the records before a fault are delivered", async () => {
    const records = readRecords(`${repairable}00099nam`, { quiet: true });
    expect((await records.next()).value.value("001")).toBe("x1");
    await expect(records.next()).rejects.toBeInstanceOf(MarcError);
  });
});

describe("the policy", () => {
  test("a diagnostic says what and where", () => {
    expect(read(repairable + repairable).diagnostics[1]).toEqual({
      code: "BAD_INDICATOR",
      severity: "warning",
      message: expect.stringContaining("indicator"),
      recordNumber: 2,
      recordId: "x1",
      tag: "245",
      byteOffset: repairable.length,
    });
  });

  test("a loss in writing is placed in the input", () => {
    const diagnostics = [];
    const input = encode([titled("1"), titled("2", "\x1b")], "mrk");
    convert(input, { to: "xml", onDiagnostic: (found) => diagnostics.push(found) });
    expect(diagnostics).toMatchObject([
      { recordNumber: 2, line: 5, byteOffset: input.lastIndexOf("=LDR") },
    ]);
  });

  test("offsets and rejects are those of a UTF-16 source", () => {
    const utf16 = (text) => Buffer.from(text, "utf16le").toString("latin1");
    const good = `\ufeff${JSON.stringify(pair[0])}\n`;
    const { diagnostics, rejects } = outcome([latin1(utf16(`${good}{"é"}\n`))], {
      mode: "forgiving",
    });
    expect([diagnostics[0].byteOffset, rejects]).toEqual([2 * good.length, [utf16('{"é"}')]]);
  });

  test("without onDiagnostic the console gets the first few, made safe", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const input = iso([
      ["001", "\x1b[2J"],
      ["245", "1$aOwls"],
    ]).repeat(50);
    decode(input, { quiet: true });
    expect(warn).not.toHaveBeenCalled();
    decode(input);
    expect(warn).toHaveBeenCalledTimes(6);
    expect(warn.mock.calls[0][0]).toContain("{U+001B}[2J");
    warn.mockRestore();
  });

  test("half a surrogate pair in a string is reported", () => {
    expect(read(encode(titled("1", "X"), "mrk").replace("X", "\ud800")).codes).toEqual([
      "BAD_CHARACTER",
    ]);
  });

  test.each([
    ["title,author\nOwls,Kim\n", undefined, "title,author"],
    ["PK\x03\x04....", undefined, "zip"],
    ["title,author\nOwls,Kim\n", "iso2709", "not iso2709"],
    [encode(pair, "json"), "iso2709", "looks like marc-in-json"],
    [encode(pair, "xml"), "json", "looks like marcxml"],
  ])(
    "input in no known format, or another, is an error even when forgiving",
    (input, format, words) => {
      expect(
        failure(() => decode(input, { format, mode: "forgiving", quiet: true })),
      ).toMatchObject({ code: "NOT_MARC", message: expect.stringContaining(words) });
    },
  );

  test("empty input holds no records", () => {
    expect([decode(""), decode("\ufeff \r\n"), decode("[]"), detectFormat("")]).toEqual([
      [],
      [],
      [],
      undefined,
    ]);
    expect(failure(() => decodeOne("")).code).toBe("NOT_ONE_RECORD");
    expect(failure(() => decodeOne(encode(pair, "mrk"))).code).toBe("NOT_ONE_RECORD");
  });

  test.each([
    [() => decode("", { mode: "lenient" }), "forgiving"],
    [() => decode("", { charset: "klingon" }), "klingon"],
    [() => decode("", { normalize: "nfkc" }), "nfc"],
    [() => decode(7), "Uint8Array"],
    [() => encode(book, "marcxlm"), "did you mean marcxml"],
    [() => encode(book, "constructor"), "no known format"],
    [() => encode(book.toJSON(), "xml"), "fromMarcInJson"],
    [() => encode(book, "xml", { toCharset: "marc-8" }), "iso2709"],
  ])("a wrong argument is named: %s", (act, words) =>
    expect(failure(act).message).toContain(words),
  );
});

describe("options", () => {
  test.each(Object.keys(core.formats))("keep and drop in %s", (format) => {
    const tags = (options) => decodeOne(encode(book, format), options).tags.join();
    expect(tags({ keep: "001, 6XX" })).toBe("001,650");
    expect(tags({ keep: ["2..", "7XX"], drop: "264" })).toBe("245,700");
    expect(tags({ keep: (tag) => tag > "800" })).toBe("856");
  });

  test("a fault in a dropped field does not count", () => {
    expect(lines(decodeOne(repairable, { drop: "245", mode: "strict" }))).toEqual(["=001  x1"]);
  });

  test("normalize leaves a code apart from a leading mark", () => {
    const input = encode(titled("1", "\u0301e\u0301"), "json");
    expect(decodeOne(input, { normalize: "nfc" }).get("245").subfields).toEqual([
      { code: "a", value: "\u0301é" },
    ]);
    expect(encode(titled("1", "é"), "mrk", { normalize: "nfd" })).toContain("e\u0301");
  });
});

describe("limits", () => {
  /** Feeds `piece` for ever, and gives the error and how much was taken. */
  function endless(start, piece, options = {}) {
    let size = 0;
    const chunk = Buffer.from(piece.repeat(Math.ceil(65536 / piece.length)));
    function* chunks() {
      for (yield Buffer.from(start); ; yield chunk) size += chunk.length;
    }
    return {
      code: outcome(chunks(), { mode: "forgiving", maxRecordSize: 1 << 20, ...options }).error.code,
      size,
    };
  }

  test.each([
    ["iso2709", "00100nam a2200037 a 4500245000900000\x1e", "x"],
    ["marcxml", `${encode(book, "xml").slice(0, 200)}`, "x"],
    ["marcxml", "<collection><!--", "x"],
    ["marc-in-json", '{"leader":"', "x"],
    ["mnemonic", "=LDR  ", "x"],
    ["mnemonic", "", "=500  \\\\$ax\n"],
  ])("an endless record in %s is refused", (format, start, piece) => {
    const { code, size } = endless(start, piece, { format });
    expect(code).toBe("RECORD_TOO_LARGE");
    expect(size).toBeLessThan(1.2 * (1 << 20));
  });

  test.each([
    ["marc-in-json", "", "["],
    ["marc-in-json", '{"leader":"x","fields":', '{"a":'],
    ["marcxml", "", "<a>"],
  ])("endless nesting in %s is refused", (format, start, piece) => {
    const { code, size } = endless(start, piece, { format });
    expect(code).toBe("TOO_DEEP");
    expect(size).toBeLessThan(70_000);
  });

  test("tiny chunks make a decoder search each byte only a few times", () => {
    let searched = 0;
    const find = (input) => ((searched += input.bytes.length - input.start), undefined);
    const reader = new RecordReader(
      readSettings({ slow: { name: "slow", decoder: () => ({ find }) } }, { format: "slow" }),
    );
    const size = 1 << 20;
    for (let at = 0, byte = Buffer.from("x"); at < size; at++) reader.read(byte).next();
    expect(searched).toBeLessThan(6 * size);
  });
});

test("a registered format joins every table", () => {
  const ids = {
    name: "ids",
    aliases: ["id-list"],
    extensions: [".ids"],
    mediaType: "text/plain",
    lossless: false,
    detect: (head) => head.startsWith("id:"),
    decoder: (context) => ({
      find: ({ bytes, start }) =>
        ((at) => (at < 0 ? undefined : { end: at + 1 }))(bytes.indexOf(0x3b, start)),
      decode: (bytes) =>
        context.record(book.leader, [{ tag: "001", value: context.text(bytes).slice(3, -1) }]),
    }),
    encoder: () => ({ encode: (record, out) => out.text(`id:${record.value("001")};`) }),
  };
  registerFormat(ids);
  expect([formats.ids, core.formats.ids]).toEqual([ids, ids]);
  expect(core.convert("id:1;id:2;", { to: "ID-LIST" })).toBe("id:1;id:2;");
  expect(failure(() => decode("id:1;id:2")).code).toBe("CUT_OFF");
  expect(
    failure(() => registerFormat({ ...ids, name: "other", aliases: ["xml"] })).message,
  ).toContain("taken");
});

test("an option under a flag's name is followed or refused, never ignored", () => {
  const bytes = encode(book, "iso2709");
  expect(failure(() => decode(bytes, { from: "json" })).code).toBe("NOT_MARC");
  expect(failure(() => convert(bytes, { format: "json", to: "xml" })).code).toBe("NOT_MARC");
  for (const options of [{ strict: true }, { forgiving: true }, { rejects: "a" }, { report: "a" }])
    expect(failure(() => decode(bytes, options)).code).toBe("BAD_OPTION");
  expect(failure(() => encode(book, "json", { indent: "\t" })).code).toBe("BAD_OPTION");
});

test("a named format reads a first record without a leader, in any chunks", () => {
  const xml = Buffer.from(encode([book], "marcxchange").replace(/<leader>.*/, ""));
  for (const chunks of [[xml], chunked(xml, 5)])
    expect(outcome(chunks, { format: "marcxchange" }).records.map(lines)).toEqual([lines(book)]);
});

test("the table can be looped over, but not changed", () => {
  expect([...formats].map(({ name }) => name)).toEqual(Object.keys(formats));
  expect(() => delete formats.csv).toThrow(TypeError);
});

test("one record is streamed as it is encoded", async () => {
  const chunks = [];
  for await (const chunk of writeRecords(book, "json")) chunks.push(chunk);
  expect(Buffer.concat(chunks).toString()).toBe(encode(book, "json"));
});

test.each(["marc-in-json", "marc-hash"])("%s lines are detected past a bad first one", (format) => {
  const text = encode([book, book], format, { lines: true }).slice(60);
  expect(detectFormat(text)).toBe(format);
  expect(read(text, { mode: "forgiving" }).records).toEqual([book]);
});
