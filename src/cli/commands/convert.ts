import { Option } from "commander";
import { convertInto } from "../../node/convert-files.js";
import { writerFor } from "../../node/write-file.js";
import {
  badDataOptions,
  type CommandSpec,
  count,
  FILES,
  outputOption,
  readingOptions,
  writingOptions,
} from "../command.js";
import type { Run } from "../run.js";

export const convert: CommandSpec = {
  name: "convert",
  summary: "convert records to another format",
  operands: [FILES],
  options: () => [
    outputOption(),
    ...writingOptions("by the name after -o"),
    ...readingOptions(),
    new Option("--threads <n>", "threads for a large file (default: one a core, at most 4)")
      .argParser(count)
      .helpGroup("Reading:"),
    ...badDataOptions(),
  ],
  examples: [
    "marchub convert catalogue.mrc -o catalogue.xml",
    "marchub convert catalogue.mrc --to mnemonic",
    "marchub convert a.mrc.gz b.xml -o all.jsonl.gz",
    "marchub convert old.mrc --charset windows-1251 -o new.mrc",
    "marchub convert damaged.mrc --forgiving --rejects bad.mrc --report log.jsonl -o good.mrc",
  ],
  async run(run: Run) {
    const writer = writerFor(run.options.output ?? "-", run.options);
    await convertInto(run.inputs, writer, await run.open(writer.format), run.options, (batch) =>
      run.afterBatch(batch),
    );
  },
};
