import { XMLParser } from "fast-xml-parser";
import { decode, formats } from "marchub";
import { describe, expect, test } from "vitest";
import { mutate, MUTATIONS, random, SEED } from "../support/mutate.js";
import {
  book,
  chunked,
  fixtureRecords,
  outcome,
  titled,
  write,
  readable,
} from "../support/records.js";

const samples = [titled("1"), fixtureRecords[1], titled("2", "Сова é & <$>"), book, titled("3")];
const variants = [
  ...readable.map((name) => [name, {}]),
  ["iso2709", { toCharset: "marc-8" }],
  ["marc-in-json", { lines: true }],
  ["marc-in-json", { indent: 1 }],
];
const comparable = ({ records, ...rest }) => JSON.stringify({ records, ...rest }, undefined, 1);

describe.each(variants)("damaged %s %j", (format, options) => {
  const original = Buffer.from(write(samples, format, { ...options, mode: "forgiving" }).output);
  const each = (check) => {
    const next = random(SEED);
    for (let round = 0; round < MUTATIONS; round++) check(mutate(original, next), next);
  };

  test("ends in records or a MarcError, and what was read can be written", { timeout: 0 }, () => {
    each((bytes, next) => {
      const mode = ["strict", "default", "forgiving"][next(3)];
      const { records } = outcome([bytes], { mode, format: next(2) ? format : undefined });
      const to = readable[next(readable.length)];
      const { output, diagnostics } = write(records, to, { mode: "forgiving" });
      const skipped = diagnostics.filter(({ severity }) => severity === "error").length;
      expect(decode(output, { format: to, quiet: true })).toHaveLength(records.length - skipped);
      if (formats[to].mediaType.endsWith("json"))
        expect(JSON.parse(output)).toHaveLength(records.length);
      if (formats[to].mediaType.endsWith("xml")) {
        expect(output).not.toMatch(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/);
        new XMLParser().parse(output, true);
      }
    });
  });

  test("reads the same on the plain path, and in any chunks", { timeout: 0 }, () => {
    each((bytes, next) => {
      const options = { mode: "forgiving", format };
      const whole = outcome([bytes], options);
      const input = JSON.stringify(bytes.toString("latin1"));
      expect(comparable(outcome([bytes], { ...options, plain: true })), input).toBe(
        comparable(whole),
      );
      // The verdict that nothing was in this format quotes as much as had arrived.
      if (whole.records.length === 0) return;
      expect(comparable(outcome(chunked(bytes, 1 + next(90)), options)), input).toBe(
        comparable(whole),
      );
    });
  });
});
