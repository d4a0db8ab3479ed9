import { Option } from "commander";
import { csvRow } from "../../formats/csv/cells.js";
import { compileSpec, splitSpecs } from "../../marcspec/index.js";
import {
  badDataOptions,
  type CommandSpec,
  FILES,
  formulaGuardOption,
  outputOption,
  readingOptions,
} from "../command.js";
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
    const style = { delimiter: to === "tsv" ? "\t" : ",", formulaGuard } as const;
    const specs = splitSpecs(list!);
    const selectors = specs.map(compileSpec);
    await run.openText();
    if (header) run.print(csvRow(specs, style));
    await run.each((record) =>
      run.print(
        csvRow(
          selectors.map((values) => values(record).join(join)),
          style,
        ),
      ),
    );
  },
};
