import { Option } from "commander";
import type { CommandSpec } from "../command.js";
import { serverOptions } from "../flags.js";
import type { SearchFlags } from "../remote/search-run.js";
import type { Run } from "../run.js";

export const search: CommandSpec = {
  name: "search",
  summary: "fetch the records that an SRU server finds",
  operands: [["<url>", "the server's base URL"]],
  readsServer: true,
  options: () => [
    new Option("--query <cql>", "the query").conflicts(["index", "values", "notFound"]),
    new Option("--index <name>", "the index in which to look up --values, such as bath.isbn"),
    new Option("--values <file>", "values, one a line"),
    new Option("--not-found <file>", "list the values that find no record"),
    new Option("--record-schema <name>", "the server's name for MARCXML (default: marcxml)"),
    ...serverOptions(),
  ],
  examples: [
    "marchub search https://example.org/sru --query 'dc.title = owls' --limit 50 -o owls.mrc",
    "marchub search https://example.org/sru --index bath.isbn --values isbns.txt -o found.mrc",
  ],
  run: async (run: Run<SearchFlags>) => (await import("../remote/search-run.js")).runSearch(run),
};
