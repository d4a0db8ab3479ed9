import type { CommandSpec } from "../command.js";
import { badDataOptions, FILES, readingOptions } from "../flags.js";
import type { Run } from "../run.js";

export const count: CommandSpec = {
  name: "count",
  summary: "print the number of records",
  operands: [FILES],
  options: () => [...readingOptions(), ...badDataOptions()],
  examples: ["marchub count catalogue.mrc", "marchub count --forgiving dumps/*.gz"],
  async run(run: Run) {
    await run.openText();
    run.print(`${(await run.pipe()).passed}\n`);
  },
};
