import { Option } from "commander";
import { describe, type Diagnostic } from "../../model/diagnostic.js";
import { diagnosticJson } from "../../node/files/logs.js";
import { checkPlan } from "../checks.js";
import type { CommandSpec } from "../command.js";
import { FILES, outputOption, readingOptions } from "../flags.js";
import { Tally } from "../messages.js";
import type { Run } from "../run.js";
import { isTerminal, plural, tell } from "../terminal.js";

interface Own {
  readonly rules?: string | true;
  readonly json?: boolean;
}

export const validate: CommandSpec = {
  name: "validate",
  summary: "list what is wrong with records",
  description:
    "Lists every record that cannot be read or needs a repair, and checks JSON against the schemas. " +
    "With --rules it also checks each record's structure and content. Exits 1 if anything is wrong.",
  operands: [FILES],
  options: () => [
    new Option(
      "--rules [rules]",
      "marc21, an Avram schema file, or structure for the checks that hold in any flavour",
    ),
    new Option("--json", "print the result as JSON"),
    new Option("-q, --quiet", "print only the summary"),
    outputOption(),
    ...readingOptions(),
  ],
  examples: [
    "marchub validate payload.json",
    "marchub validate catalogue.mrc --rules marc21",
    "marchub validate unimarc.mrc --rules unimarc-avram.json --json",
  ],
  async run(run: Run<Own>) {
    const { json, quiet, rules } = run.options;
    const steps = rules === undefined ? [] : [await checkPlan(rules === true ? "marc21" : rules)];
    await run.openText();
    const tally = new Tally();
    let listed = 0;
    const onDiagnostic = (diagnostic: Diagnostic): void => {
      if (diagnostic.severity !== "info") {
        tally.add(diagnostic);
        run.exitCode = 1;
      }
      if (json) run.print(`${listed++ > 0 ? "," : ""}\n${diagnosticJson(diagnostic)}`);
      else if (!quiet) run.print(`${describe(diagnostic)} [${diagnostic.code}]\n`);
    };

    if (json) run.print('{"diagnostics":[');
    const { read: records } = await run.pipe({
      reading: { ...run.options, mode: "forgiving", onDiagnostic },
      schemas: true,
      steps,
      onFatal: (error) => onDiagnostic(error.diagnostic),
    });

    const valid = tally.total === 0;
    if (json)
      run.print(
        `\n],${JSON.stringify({ summary: Object.fromEntries(tally.counts), records, valid }).slice(1)}\n`,
      );
    else if (!valid)
      run.print(
        `${plural(tally.total, "fault")} in ${plural(records, "record")}\n${tally.table()}`,
      );
    else if (!quiet && isTerminal(2)) tell(`No faults in ${plural(records, "record")}.\n`);
  },
};
