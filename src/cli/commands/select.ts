import { Option } from "commander";
import type { CommandSpec } from "../command.js";
import {
  badDataOptions,
  FILES,
  formulaGuardOption,
  outputOption,
  readingOptions,
} from "../flags.js";
import type { Run } from "../run.js";
import type { SelectFlags } from "../select-run.js";

export const select: CommandSpec = {
  name: "select",
  summary: "write MARCspec columns as a table, a row a record",
  operands: [
    [
      "<specs>",
      "MARCspecs joined by commas, each perhaps after Heading=; quote them for the shell",
    ],
    FILES,
  ],
  options: () => [
    outputOption(),
    new Option(
      "-t, --to <format>",
      "csv, tsv, xlsx, json, jsonl or parquet (default: by the name after -o, else csv)",
    ).helpGroup("Writing:"),
    new Option(
      "--join <text>",
      "what stands between a column's values (default: |, and lists in JSON and Parquet)",
    ).helpGroup("Writing:"),
    new Option("--no-header", "leave out the row of headings").helpGroup("Writing:"),
    formulaGuardOption(),
    ...readingOptions(),
    ...badDataOptions(),
  ],
  examples: [
    "marchub select '001,245$a,008/35-37' catalogue.mrc",
    "marchub select '020$a,650$a' catalogue.mrc --join '; ' -o subjects.tsv",
    "marchub select 'Number=001,Title=245$a,ISBN=020$a' catalogue.mrc -o titles.xlsx",
  ],
  inputs: (operands) => operands.slice(1),
  async run(run: Run<SelectFlags>, [list]) {
    await (await import("../select-run.js")).runSelect(run, list!);
  },
};
