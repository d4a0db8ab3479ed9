// Files of the line formats as `cat`, a wrong --from and line wrapping leave them.
import { controlField, decode, encode } from "marchub";
import { describe, expect, test } from "vitest";
import {
  chunked,
  failure,
  LEADER,
  lines,
  outcome,
  read,
  titled,
  write,
} from "../support/records.js";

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

  test("a value that ends like a record's first line starts no record", () => {
    const firstLine = encode(records[1], format).split("\n")[0].replace(/\^$/, "");
    const record = titled("1", `Owls^\`${firstLine}`);
    const both = [record, record.append(controlField("005", "2026"))];
    const { output, codes } = write(both, format);
    const copies = decode(output, { mode: "strict" });
    expect(copies.map(({ tags }) => tags)).toEqual(both.map(({ tags }) => tags));
    if (format === "mnemonic") expect([copies, codes]).toEqual([both, []]);
    else expect(codes).toContain("BAD_CHARACTER");
  });

  test("ISO 2709 is not taken for it", () => {
    const { message } = failure(() => decode(encode(records, "iso2709"), { format }));
    expect(message).toContain("it looks like iso2709");
  });
});

test.each(["(and more) $c Kim", "and more $c Kim"])("line text does not drop %j", (rest) => {
  const { code } = failure(() => decode(`${LEADER}\n001 x1\n245 10 $a Owls\n${rest}\n`));
  expect(code).toBe("BAD_LINE");
});
