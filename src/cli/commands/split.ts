import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { Option } from "commander";
import type { Format } from "../../formats/format.js";
import { formats } from "../../hub/full.js";
import { formatNamed } from "../../hub/table.js";
import { isAnInput } from "../../node/convert-files.js";
import { isLinesName } from "../../node/write-file.js";
import {
  badDataOptions,
  type CommandSpec,
  count,
  FILES,
  outputOption,
  readingOptions,
  writingOptions,
} from "../command.js";
import { RecordOutput, wantsLines } from "../record-output.js";
import { type Run, usageError } from "../run.js";

export const split: CommandSpec = {
  name: "split",
  summary: "write files of N records each",
  description: "Prints the name of each file once it is whole.",
  operands: [FILES],
  options: () => [
    new Option("-n, --records <n>", "how many records go in a file")
      .argParser(count)
      .makeOptionMandatory(),
    outputOption(
      "the files' name, which gets a number: out/part.xml gives out/part-00001.xml (default: part)",
    ),
    ...writingOptions("by the name after -o, else the input's"),
    ...readingOptions(),
    ...badDataOptions(),
  ],
  examples: [
    "marchub split catalogue.mrc --records 10000",
    "marchub split catalogue.mrc -n 500 -o out/batch.xml.gz",
  ],
  async run(run: Run<{ readonly records: number }>) {
    const { records: size, output: name = "part", to } = run.options;
    await run.openText(undefined, "-");
    let format: Format | undefined = to === undefined ? undefined : formatNamed(formats, to);
    let part: { path: string; output: RecordOutput } | undefined;
    let number = 0;
    const close = (): void => {
      part?.output.close();
      if (part) run.print(`${part.path}\n`);
      part = undefined;
    };
    for await (const { reader, records } of run.batches()) {
      for (const record of records) {
        if (!part) {
          format ??= reader.format!;
          const { extensions } = format;
          const extension =
            (wantsLines(run) ? extensions.find(isLinesName) : undefined) ?? extensions[0] ?? "";
          const path = numberedName(name, ++number, extension);
          if (isAnInput(path, run.inputs))
            throw usageError(
              `${path} is an input, and would be written over; give another name with -o`,
            );
          makeFolder(dirname(path));
          part = { path, output: await RecordOutput.open(run, path, format) };
        }
        part.output.write(record, reader);
        if (part.output.writer.count >= size) close();
      }
    }
    close();
  },
};

/** Node's own recursive `mkdir` loops for ever where a file system answers ENOENT, as /proc does. */
function makeFolder(path: string): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another shard's run may have made it meanwhile.
    if (!existsSync(path)) throw error;
  }
}

function numberedName(name: string, number: number, usualExtension: string): string {
  const [, stem, extension] = /^(.*?)((?:\.[a-z][a-z\d]*)*)$/is.exec(name)!;
  const base = /(^|[\\/])$/.test(stem!) ? `${stem}part` : stem;
  return `${base}-${String(number).padStart(5, "0")}${extension || usualExtension}`;
}
