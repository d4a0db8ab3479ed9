import { Option } from "commander";
import { writeSettings } from "../../hub/settings.js";
import { RecordWriter } from "../../hub/writer.js";
import { splitSpecs } from "../../marcspec/index.js";
import { EncodedOutput } from "../../node/pipeline/output.js";
import { buildTarget } from "../../node/pipeline/plans.js";
import type { CommandSpec } from "../command.js";
import {
  badDataOptions,
  FILES,
  formulaGuardOption,
  outputOption,
  readingOptions,
} from "../flags.js";
import { type Run, usageError } from "../run.js";

export const select: CommandSpec = {
  name: "select",
  summary: "print MARCspec columns as CSV or TSV, a row a record",
  operands: [["<specs>", "MARCspecs joined by commas; quote them for the shell"], FILES],
  options: () => [
    outputOption(),
    new Option(
      "-t, --to <format>",
      "csv or tsv (default: tsv for a name ending in .tsv, else csv)",
    ).helpGroup("Writing:"),
    new Option("--join <text>", "what stands between a column's values")
      .default("|")
      .helpGroup("Writing:"),
    new Option("--no-header", "leave out the row of specs").helpGroup("Writing:"),
    formulaGuardOption(),
    ...readingOptions(),
    ...badDataOptions(),
  ],
  examples: [
    "marchub select '001,245$a,008/35-37' catalogue.mrc",
    "marchub select '020$a,650$a' catalogue.mrc --join '; ' -o subjects.tsv",
  ],
  inputs: (operands) => operands.slice(1),
  async run(run: Run<{ readonly join: string; readonly header: boolean }>, [list]) {
    const { output = "", join, header, formulaGuard = true } = run.options;
    const to = run.options.to?.toLowerCase() ?? (/\.tsv(\.gz)?$/i.test(output) ? "tsv" : "csv");
    if (to !== "csv" && to !== "tsv") throw usageError(`select writes csv or tsv, not ${to}`);
    const specs = splitSpecs(list!);
    const delimiter = to === "tsv" ? "\t" : ",";
    const headings = header ? specs : undefined;
    const target = { kind: "columns", specs, headings, join, delimiter, formulaGuard } as const;
    const writer = new RecordWriter(await buildTarget(target), writeSettings({}));
    await run.pipe({
      output: new EncodedOutput(writer, await run.open(), { target, options: {} }),
    });
  },
};
