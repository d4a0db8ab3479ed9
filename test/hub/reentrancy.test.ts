// Every callback may itself call marchub, on any format. The outer call must give what it gives otherwise.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  convert,
  dataField,
  decode,
  encode,
  formats,
  fromMarcInJson,
  mapSubfields,
  MarcRecord,
  readRecords,
  registerFormat,
  removeSubfield,
  toMarcInJson,
  writeRecords,
} from "marchub";
import { compileEdit } from "marchub/edit";
import { convertFiles, readFiles, writeFile } from "marchub/node";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/files.js";
import { book, bytesOf, fixtureRecords, readable, titled } from "../support/records.js";

const note = (text) => dataField("500", "  ", ["a", text]);

const INNER = ["iso2709", "marcxml", "json", "mnemonic", "line", "aleph-sequential", "yaml", "csv"];
const others = [titled("inner", "Другая книга").append(note("ü $5 <&>")), titled("inner 2")];
const otherInputs = [
  ...INNER.map((format) => bytesOf(others, format)),
  bytesOf(others, "iso2709", { toCharset: "marc-8" }),
  Buffer.from(`\ufeff${encode(others, "marcxml")}`, "utf16le"),
  Buffer.from(encode(titled("inner", "Café à côté"), "mnemonic"), "latin1"),
];
const otherEdit = compileEdit('prefix 245$a "X"\ndelete 500\nadd 590 ## $a "Y"');

/** Uses every scanner and writer, the packers and the charset detector, with other settings than the outer call. */
function useMarchub() {
  const options = { quiet: true, controlTags: "CAT,245" };
  otherInputs.forEach((input, at) => {
    encode(decode(input, { ...options, drop: "500" }).map(otherEdit), "iso2709", options);
    convert(input, { quiet: true, to: INNER[at % INNER.length] });
  });
  fromMarcInJson(toMarcInJson(others[0].remove("500")));
}

/** `run` gets a function that wraps its callbacks. It is run with the callbacks as they are, and then calling marchub. */
async function expectUndisturbed(run) {
  let calls = 0;
  const expected = await run((callback) => callback);
  const found = await run((callback) => (...args) => {
    calls++;
    useMarchub();
    return callback(...args);
  });
  expect(found).toEqual(expected);
  expect(calls).toBeGreaterThan(0);
}

async function gather(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const outer = [book, titled("2", "Les étoiles filantes").append(note("a\x0bb")), titled("3"), book];
const isNote = (tag) => tag.startsWith("5");
const variants = [...readable.map((format) => [format, {}]), ["iso2709", { toCharset: "marc-8" }]];

describe.each(variants)("%s %j", (format, writing) => {
  const input = bytesOf(outer, format, writing);
  const quiet = { format, quiet: true };

  test.each(["keep", "drop"])("%s", (option) =>
    expectUndisturbed((wrap) => [
      decode(input, { ...quiet, [option]: wrap(isNote) }),
      convert(input, { ...quiet, to: "iso2709", [option]: wrap(isNote) }),
      bytesOf(outer, format, { ...writing, [option]: wrap(isNote) }),
    ]),
  );

  test("onDiagnostic and onReject", () =>
    expectUndisturbed((wrap) => {
      const heard = [];
      const options = {
        format,
        mode: "forgiving",
        onDiagnostic: wrap((found) => heard.push(found)),
        onReject: wrap((bytes) => heard.push(Buffer.from(bytes))),
      };
      const damaged = Buffer.from(
        input.toString("latin1").replace("toiles", "t\xffiles"),
        "latin1",
      );
      const cutOff = damaged.subarray(0, -40);
      return [decode(cutOff, options), convert(cutOff, { ...options, to: "marcxml" }), heard];
    }));

  test("the loop over a stream, and its source", () =>
    expectUndisturbed(async (wrap) => {
      const pass = wrap((value) => value);
      function* chunks() {
        yield pass(input.subarray(0, input.length >> 1));
        yield pass(input.subarray(input.length >> 1));
      }
      const records = [];
      for await (const record of readRecords(chunks(), quiet)) records.push(pass(record));
      return records;
    }));
});

test.each(Object.keys(formats))("writing %s: onDiagnostic, and the list of records", (format) =>
  expectUndisturbed(async (wrap) => {
    const heard = [];
    const options = { mode: "forgiving", onDiagnostic: wrap((found) => heard.push(found)) };
    function* records() {
      for (const record of [...outer, ...fixtureRecords]) yield wrap((each) => each)(record);
    }
    const chunks = await gather(writeRecords(records(), format, options));
    return [encode(records(), format, options), chunks, heard];
  }),
);

test("the callbacks of the functions for files", () =>
  expectUndisturbed(async (wrap) => {
    const folder = scratchFolder({ "in.mrc": bytesOf(outer, "iso2709") });
    const [input, xml, parquet] = ["in.mrc", "a.xml", "b.parquet"].map((name) =>
      join(folder, name),
    );
    const codes = [];
    const onDiagnostic = wrap(({ code }) => codes.push(code));
    await convertFiles(input, xml, { onDiagnostic });
    await writeFile(parquet, readFiles(xml, { drop: wrap(isNote) }), { keep: wrap(Boolean) });
    return [readFileSync(xml, "utf8"), await gather(readFiles(parquet)), codes];
  }));

test("the callbacks of a record and of a field", () =>
  expectUndisturbed((wrap) => {
    const [record] = decode(bytesOf(book, "iso2709"));
    const isTitle = wrap(({ tag }) => tag === "245");
    const visited = [];
    record.eachSubfield(wrap((...parts) => visited.push(parts)));
    return [
      visited,
      record.getAll(isTitle),
      record.remove(isTitle),
      record.getAll({ tag: "245", ind1: wrap(Boolean), subfields: { a: wrap(Boolean) } }),
      record.update(
        "245",
        wrap((field) => [field, note("new")]),
      ),
      mapSubfields(
        record.get("245"),
        wrap(({ value }) => value.toUpperCase()),
      ),
      removeSubfield(
        record.get("245"),
        wrap(({ code }) => code === "a"),
      ),
    ];
  }));

test("getters and iterators in what is handed over", () =>
  expectUndisturbed((wrap) => {
    const watched = (value) =>
      typeof value === "object"
        ? new Proxy(value, { get: wrap((target, key) => watched(target[key])) })
        : value;
    const record = titled("1").append(note("one"));
    const copy = (value) => watched(JSON.parse(JSON.stringify(value)));
    return [
      MarcRecord.from(copy({ ...record })),
      record.append(copy(note("two"))),
      fromMarcInJson(copy(record)),
    ];
  }));

test("a table of an edit script", () =>
  expectUndisturbed((wrap) => {
    const entries = new Map([["Owls", "Eulen"]]);
    const table = { [Symbol.iterator]: wrap(() => entries[Symbol.iterator]()) };
    const script = 'delete 001\nlookup 245$a in "titles"\nadd 590 ## $a "Z"';
    return compileEdit(script, { tables: { titles: table } })(titled("1"));
  }));

test("the functions of a registered format", async () => {
  let wrapped = (callback) => callback;
  const call = (callback) => wrapped(callback)();
  registerFormat({
    name: "titles",
    extensions: [".titles"],
    mediaType: "text/plain",
    lossless: false,
    detect: (head) => call(() => head.startsWith("TITLE ")),
    decoder: (context) => ({
      find: ({ bytes, start }) =>
        call(() => (bytes.includes(10, start) ? { end: bytes.indexOf(10, start) + 1 } : undefined)),
      decode(bytes) {
        const value = call(() => context.text(bytes)).slice(6, -1);
        return call(() => context.record(book.leader, [note(value)]));
      },
    }),
    encoder: () => ({
      encode(record, out) {
        call(() => out.text("TITLE "));
        call(() => out.text(`${record.value("245", "a")}\n`));
      },
    }),
  });
  await expectUndisturbed((wrap) => {
    wrapped = (callback) => {
      // The inner calls detect their formats too, and so ask this one.
      const outerWrap = wrapped;
      return () => {
        wrapped = (inner) => inner;
        const result = wrap(callback)();
        wrapped = outerWrap;
        return result;
      };
    };
    const text = convert(bytesOf(outer, "iso2709"), { to: "titles" });
    return [text, convert(text, { to: "marcxml", quiet: true })];
  });
});

test("a keep function that decodes with drop leaves the outer record its own 001", () => {
  const keep = (tag) => (decode(otherInputs[0], { drop: "500" }), tag !== "650");
  const [record] = decode(bytesOf(book, "iso2709"), { keep });
  expect(record.fields).toEqual(book.remove("650").fields);
});
