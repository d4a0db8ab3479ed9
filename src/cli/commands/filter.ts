import { readFileSync } from "node:fs";
import { Option } from "commander";
import { InputWindow } from "../../hub/window.js";
import { utf8Text } from "../../model/bytes.js";
import type { CommandSpec } from "../command.js";
import { badDataOptions, FILES, outputOption, readingOptions, writingOptions } from "../flags.js";
import { recordOutput } from "../outputs.js";
import { type Run, usageError } from "../run.js";

interface Own {
  readonly where?: string;
  readonly match?: string;
  readonly ignoreCase?: boolean;
  readonly ids?: string;
  readonly invert?: boolean;
}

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
    const { where, match, ignoreCase, ids, invert, keep, drop } = run.options;
    if ((where ?? match ?? ids) === undefined)
      throw usageError("give a condition with --where, --match or --ids");
    const listed = ids === undefined ? undefined : readIds(ids);
    await run.pipe({
      reading: { ...run.options, keep: undefined, drop: undefined },
      steps: [
        { kind: "match", where, match, ignoreCase, ids: listed, invert },
        { kind: "transform", keep, drop },
      ],
      output: (format) => recordOutput(run, format),
    });
  },
};

/** Takes the list as editors and spreadsheets save it: with a byte-order mark, in UTF-16, or in quotes. */
function readIds(path: string): string[] {
  const window = new InputWindow();
  window.push(readFileSync(path));
  window.end();
  const lines = utf8Text(window.bytes, window.start).split(/[\r\n]+/);
  return lines
    .map((line) =>
      line
        .trim()
        .replace(/^"(.*)"$/, "$1")
        .trim(),
    )
    .filter(Boolean);
}
