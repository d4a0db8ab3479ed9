import type { ReadOptions } from "../formats/options.js";
import { formats } from "../hub/full.js";
import { consoleReporter } from "../hub/policy.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { readBatches, sourceList } from "./batches.js";
import type { FileSource } from "./input.js";

export interface FileRecords extends AsyncIterableIterator<MarcRecord> {
  /** The file that the latest record came from. Undefined before the first, and for a stream without a path. */
  readonly filename: string | undefined;
  /** Returns and clears the diagnostics so far: the first thousand, and then one that counts the rest. */
  warnings(): Diagnostic[];
}

const MOST_WARNINGS = 1000;

/** Reads files and streams one after another, each in its own format, gzipped or not. */
export function readFiles(
  sources: FileSource | readonly FileSource[],
  options: ReadOptions = {},
): FileRecords {
  const report = options.onDiagnostic ?? (options.quiet ? undefined : consoleReporter());
  let gathered: Diagnostic[] = [];
  let dropped = 0;
  const onDiagnostic = (diagnostic: Diagnostic): void => {
    if (gathered.length < MOST_WARNINGS) gathered.push(diagnostic);
    else dropped++;
    report?.(diagnostic);
  };
  const extras = {
    filename: undefined as string | undefined,
    warnings(): Diagnostic[] {
      const message = `${dropped} more were not kept; call warnings() more often, or pass onDiagnostic`;
      const all = gathered.concat(
        dropped > 0 ? [{ code: "TOO_MANY_WARNINGS", severity: "info", message }] : [],
      );
      [gathered, dropped] = [[], 0];
      return all;
    },
  };
  async function* read(): AsyncGenerator<MarcRecord, void> {
    for await (const { reader, records } of readBatches(sourceList(sources), formats, {
      ...options,
      onDiagnostic,
    })) {
      result.filename = reader.file;
      for (const record of records) yield record;
    }
  }
  const result: AsyncGenerator<MarcRecord, void> & typeof extras = Object.assign(read(), extras);
  return result;
}
