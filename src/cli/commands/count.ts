import { badDataOptions, type CommandSpec, FILES, readingOptions } from "../command.js";
import type { Run } from "../run.js";

export const count: CommandSpec = {
  name: "count",
  summary: "print the number of records",
  operands: [FILES],
  options: () => [...readingOptions(), ...badDataOptions()],
  examples: ["marchub count catalogue.mrc", "marchub count --forgiving dumps/*.gz"],
  async run(run: Run) {
    await run.openText();
    let records = 0;
    await run.each(() => void records++);
    run.print(`${records}\n`);
  },
};
