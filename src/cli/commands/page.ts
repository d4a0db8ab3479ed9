import { InvalidArgumentError, Option } from "commander";
import type { CommandSpec } from "../command.js";
import { outputOption } from "../flags.js";
import type { PageFlags } from "../page.js";
import type { Run } from "../run.js";

export const page: CommandSpec = {
  name: "page",
  summary: "serve the page that does the work in a browser, or save it as one file",
  description:
    "The page reads, checks, searches, edits and converts records, and sends nothing anywhere. Without -o it is served to this computer alone, until Ctrl+C.",
  operands: [],
  options: () => [
    new Option(
      "--port <n>",
      "the port on 127.0.0.1; 0 is any (default: 8709, or any if that is taken)",
    )
      .argParser(port)
      .conflicts("output"),
    outputOption("write the page as one file, which works with no server and no network"),
  ],
  examples: ["marchub page -o marchub.html"],
  run: async (run: Run<PageFlags>) => (await import("../page.js")).runPage(run),
};

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("It has to be a whole number from 0 to 65535.");
}
