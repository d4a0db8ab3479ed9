import { readFileSync } from "node:fs";
import { Option } from "commander";
import { formats } from "../../hub/full.js";
import { InputWindow } from "../../hub/input.js";
import { normalized, Transform } from "../../hub/transform.js";
import { compileSpec } from "../../marcspec/index.js";
import { utf8Text } from "../../model/bytes.js";
import type { MarcRecord } from "../../model/record.js";
import {
  badDataOptions,
  type CommandSpec,
  FILES,
  outputOption,
  readingOptions,
  writingOptions,
} from "../command.js";
import { RecordOutput } from "../record-output.js";
import { type Run, usageError } from "../run.js";

interface Own {
  readonly where?: string;
  readonly match?: string;
  readonly ignoreCase?: boolean;
  readonly ids?: string;
  readonly invert?: boolean;
}

type Test = (record: MarcRecord) => boolean;

export const filter: CommandSpec = {
  name: "filter",
  summary: "write the records that meet a condition",
  description:
    "A record must meet every condition that is given. --keep and --drop apply after the test.",
  operands: [FILES],
  options: () => [
    new Option("--where <spec>", "the record has a value at this MARCspec"),
    new Option("--match <regex>", "a value at --where matches; without --where, any value"),
    new Option("-i, --ignore-case", "--match ignores case"),
    new Option("--ids <file>", "the 001, or a value at --where, is in this list of one id a line"),
    new Option("-v, --invert", "write the other records"),
    outputOption(),
    ...writingOptions("by the name after -o, else the input's"),
    ...readingOptions(),
    ...badDataOptions(),
  ],
  examples: [
    "marchub filter catalogue.mrc --where '650$a' --match '^Owls' -o owls.mrc",
    "marchub filter catalogue.mrc --where 856 --invert -o offline.xml",
    "marchub filter catalogue.mrc --ids wanted.txt --to mnemonic",
  ],
  async run(run: Run<Own>) {
    const { output: path = "-", invert = false, keep, drop } = run.options;
    const test = compileTest(run.options);
    const fields = new Transform({ keep, drop });
    let output: RecordOutput | undefined;
    let format = formats.iso2709;
    for await (const { reader, records } of run.batches(run.inputs, {
      ...run.options,
      keep: undefined,
      drop: undefined,
    })) {
      for (const record of records) {
        output ??= await RecordOutput.open(run, path, reader.format);
        if (test(record) !== invert) output.write(fields.apply(record), reader);
      }
      format = reader.format ?? format;
      output?.flush();
    }
    (output ?? (await RecordOutput.open(run, path, format))).close();
  },
};

function compileTest({ where, match, ignoreCase, ids }: Own): Test {
  if ((where ?? match ?? ids) === undefined)
    throw usageError("give a condition with --where, --match or --ids");
  const valuesAt = compileSpec(where ?? "001");
  const tests: Test[] = [];
  if (where !== undefined) tests.push((record) => valuesAt(record).length > 0);
  if (match !== undefined) {
    const pattern = compilePattern(match, ignoreCase ? "i" : "");
    const matches: Test =
      where === undefined
        ? (record) => record.matches(pattern)
        : (record) => valuesAt(record).some((value) => pattern.test(value));
    // Keyboards type composed letters, and MARC-8 holds decomposed ones.
    const isComposed = match !== match.normalize("NFD");
    tests.push((record) => matches(record) || (isComposed && matches(normalized(record, "NFC"))));
  }
  if (ids !== undefined) {
    const wanted = readIds(ids);
    tests.push((record) => valuesAt(record).some((value) => wanted.has(value.trim())));
  }
  return (record) => tests.every((test) => test(record));
}

/** Unicode mode gives `\p{…}`, but refuses needless escapes such as `\-` that people type. */
function compilePattern(source: string, flags: string): RegExp {
  let reason = "";
  for (const mode of ["u", ""]) {
    try {
      return new RegExp(source, flags + mode);
    } catch (error) {
      reason = (error as Error).message;
    }
  }
  throw usageError(`--match: ${reason}`);
}

/** Takes the list as editors and spreadsheets save it: with a byte-order mark, in UTF-16, or in quotes. */
function readIds(path: string): Set<string> {
  const window = new InputWindow();
  window.push(readFileSync(path));
  window.end();
  const lines = utf8Text(window.bytes, window.start).split(/[\r\n]+/);
  return new Set(
    lines
      .map((line) =>
        line
          .trim()
          .replace(/^"(.*)"$/, "$1")
          .trim(),
      )
      .filter(Boolean),
  );
}
