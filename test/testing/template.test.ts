import fc from "fast-check";
import { decodeOne, MarcRecord } from "marchub";
import { marc, marcArbitraries, marcSerializer } from "marchub/testing";
import { expect, test, vi } from "vitest";

test("reads indented text, with backslashes for blanks and no leader", () => {
  const warn = vi.spyOn(console, "warn");
  const record = marc`
    # A comment
    =001  a\b

      =650  \0$aOwls {dollar}5 \`$z${2026}
  `;
  expect(record).toEqual(
    MarcRecord.builder()
      .control("001", "a b")
      .data("650", " 0", ["a", "Owls $5 `", "z", "2026"])
      .build(),
  );
  expect(warn).not.toHaveBeenCalled();
});

test("keeps any interpolated value as text, in Unicode and MARC-8 records alike", () => {
  const pieces = ["$a", "{dollar}", "{", "\\", "\n=500  ", "\r", " ", "&#x41;", "\x1b", "\u0301"];
  const unit = fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 2 }));
  const property = fc.property(fc.string({ unit }), fc.constantFrom("a", " "), (text, coding) => {
    const record = marc`
      =LDR  00000nam ${coding}2200000   4500
      =001  ${text}
      =245  10$a${text}$b{${text}}x
    `;
    expect(record.values("001")).toEqual([text]);
    expect(record.values("245", "a")).toEqual([text]);
    if (text) expect(record.values("245", "b")).toEqual([`{${text}}x`]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("interpolates a leader, a tag, indicators and a code", () => {
  const leader = "00000c${\\a2200000   450 ";
  expect(marc`
    =LDR  ${leader}
    =${650}  ${" 0"}$${"x"}Owls
  `).toEqual(MarcRecord.builder(leader).data("650", " 0", ["x", "Owls"]).build());
});

test.each([
  [() => marc`245  10$aOwls`, "starts with ="],
  [() => marc`=245  1$aOwls`, "indicator is missing"],
  [() => marc`=LDR  short`, "not 24 printable"],
  [() => marc`=${"500  \\\\$a"}x`, "a tag is three"],
  [() => marc`=245  10$a${undefined as never}`, "not undefined"],
  [() => marc`=008  2026\${"x"}`, "turns the interpolation off"],
])("refuses a slip: %#", (write, words) => {
  expect(write).toThrow(words);
});

test("a snapshot is mnemonic text", () => {
  expect.addSnapshotSerializer(marcSerializer);
  const record = marc`=245  10$a${"Owls "}`;
  expect(record).toMatchInlineSnapshot(`
    =LDR  00000nam a2200000   4500
    =245  10$aOwls{U+0020}
  `);
  expect([record]).toMatchInlineSnapshot(`
    [
      MarcRecord {
        =LDR  00000nam a2200000   4500
        =245  10$aOwls{U+0020}
      },
    ]
  `);
});

test("a snapshot holds the whole record, even when trimmed", () => {
  const property = fc.property(marcArbitraries(fc).hostileRecord, (record) => {
    const text = marcSerializer.serialize(record, { indent: "  " }, "").trim();
    expect(decodeOne(text, { format: "mnemonic" }).fields).toEqual(record.fields);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
