// Files of the line formats as `cat`, a wrong --from and line wrapping leave them.
import { decode, encode } from "marchub";
import { describe, expect, test } from "vitest";
import { chunked, failure, LEADER, lines, outcome, read, titled } from "../support/records.js";

describe.each(["mnemonic", "microlif", "line", "aleph-sequential"])("%s", (format) => {
  const records = ["000000001", "000000002", "000000003"].map((id) => titled(id));

  test.each(["\n", "\r\n"])("files without their last %j are told apart", (end) => {
    const files = records.map((record) => encode(record, format).trimEnd().replaceAll("\n", end));
    const bytes = Buffer.from(files.join(""));
    const result = read(bytes);
    expect(result.records.map(lines)).toEqual(records.map(lines));
    expect(result.codes).toEqual(["BAD_LINE", "BAD_LINE"]);
    expect(outcome(chunked(bytes, 1), { plain: true })).toEqual(outcome([bytes]));
  });

  test("ISO 2709 is not taken for it", () => {
    const { message } = failure(() => decode(encode(records, "iso2709"), { format }));
    expect(message).toContain("it looks like iso2709");
  });
});

test("a leader in a mnemonic value stays there", () => {
  const record = titled("1", `=LDR  ${LEADER}`);
  expect(decode(encode(record, "mrk"), { mode: "strict" })).toEqual([record]);
});

test.each(["(and more) $c Kim", "and more $c Kim"])("line text does not drop %j", (rest) => {
  const { code } = failure(() => decode(`${LEADER}\n001 x1\n245 10 $a Owls\n${rest}\n`));
  expect(code).toBe("BAD_LINE");
});
