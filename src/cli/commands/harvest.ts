import { Option } from "commander";
import type { CommandSpec } from "../command.js";
import { serverOptions } from "../flags.js";
import type { HarvestFlags } from "../remote/harvest-run.js";
import type { Run } from "../run.js";

export const harvest: CommandSpec = {
  name: "harvest",
  summary: "fetch records from an OAI-PMH repository",
  operands: [["<url>", "the repository's base URL"]],
  readsServer: true,
  options: () => [
    new Option("--set <set>", "only this set"),
    new Option("--since <date>", "only records changed on or after this day or time, in UTC"),
    new Option("--until <date>", "only those changed on or before it"),
    new Option("--prefix <name>", "the metadataPrefix (default: that of the MARC format)"),
    new Option("--deleted <file>", "list the identifiers of deleted records"),
    new Option(
      "--state <file>",
      "keep the date of this harvest, and ask only for what is new",
    ).conflicts(["limit", "skip"]),
    new Option("--list <what>", "list what the repository has, and harvest nothing").choices([
      "formats",
      "sets",
    ]),
    ...serverOptions(),
  ],
  examples: [
    "marchub harvest https://example.org/oai --set books -o books.mrc",
    "marchub harvest https://example.org/oai --state state.json --deleted gone.txt -o new.mrc",
  ],
  run: async (run: Run<HarvestFlags>) => (await import("../remote/harvest-run.js")).runHarvest(run),
};
