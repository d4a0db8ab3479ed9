import { type Records, trackPlace } from "../hub/latest-place.js";
import { checkOptions } from "../hub/option-names.js";
import type { RecordReader } from "../hub/reader.js";
import { readSettings } from "../hub/settings.js";
import { stoppable } from "../hub/stoppable.js";
import { consoleReporter, type Diagnostic } from "../model/diagnostic.js";
import type { MarcRecord } from "../model/record.js";
import { InputReader } from "../pipeline/input-reader.js";
import { openInputs, type ShardOptions } from "./files/inputs.js";
import { type LogOptions, Logs } from "./files/logs.js";
import { FilePlan } from "./files/plan.js";
import { adoptSources, type FileSources, releaseSources, sourcePaths } from "./files/sources.js";
import { formats } from "./formats.js";

/** The options of `readFiles`. */
export interface ReadFilesOptions extends ShardOptions, LogOptions {}

/** The records of `readFiles`, for `for await`. */
export interface FileRecords extends Records {
  /** The latest record's file. Undefined before the first, and for a stream without a path. */
  readonly filename: string | undefined;
  /** Returns and clears the diagnostics so far: at most 1,000, and one that counts the rest. */
  warnings(): Diagnostic[];
}

const MOST_WARNINGS = 1000;

interface ReaderFiles extends LogOptions {
  readonly paths: string[];
  /** Gives up the logs, as the reader's own signal would. */
  readonly abort: () => void;
}

/** The files that each result of `readFiles` reads and writes, which `writeFile` must spare. */
export const filesOfReaders = new WeakMap<object, ReaderFiles>();

/**
 * Reads files, folders, archives, URLs and streams one after another, each in its own format, gzipped or
 * not. `signal`, `break` and `return()` stop the read, close the sources and remove temporary files.
 *
 * @throws A `MarcError` at once for a misspelled option. The loop throws a `MarcError` for bad data
 * or a wrong option, Node's own error for a file that cannot be opened, or the signal's reason.
 * @example
 * ```ts
 * import { writeFileSync } from "node:fs";
 * import { readFiles } from "marchub/node";
 *
 * writeFileSync("owls.mrk", "=LDR  00000nam a2200000 i 4500\n=001  x1\n");
 * const records = readFiles("owls.mrk");
 * for await (const record of records) {
 *   record.value("001"); // => "x1"
 *   records.place?.file; // => "owls.mrk"
 * }
 * ```
 */
export function readFiles(sources: FileSources, options: ReadFilesOptions = {}): FileRecords {
  const { signal } = checkOptions(options, true);
  const inputs = adoptSources(sources);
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
  const files = new FilePlan(signal);
  const logs = new Logs(files);
  // This interrupts the inputs, at `return()` as well as at an abort.
  const stopping = new AbortController();
  let current: RecordReader;
  let failure: unknown;
  let keepsLogs = true;

  async function* read(): AsyncGenerator<Iterable<MarcRecord>, void> {
    try {
      files.reads(sourcePaths(inputs), "records");
      await logs.open(options);
      const settings = readSettings(formats, logs.attach({ ...options, onDiagnostic }));
      const reader = new InputReader(settings);
      const opening = {
        shard: options.shard,
        http: options,
        isOutput: files.isOutput,
        signal: stopping.signal,
      };
      const opened = openInputs(inputs, { ...settings.framing, ...opening });
      for await (const { records } of reader.batches(opened)) {
        current = reader.reader!;
        result.filename = current.file;
        yield records;
      }
    } catch (error) {
      if (!stopping.signal.aborted) throw (failure = error);
    } finally {
      if (keepsLogs) await logs.commit(failure);
      else logs.abort();
    }
  }
  function abort(): void {
    keepsLogs = false;
    logs.abort();
  }
  async function close(isAborted?: boolean, error?: unknown): Promise<void> {
    failure = error;
    stopping.abort();
    releaseSources(inputs);
    if (isAborted) abort();
    await batches.return();
  }

  const batches = read();
  const nextBatch = async () => (await batches.next()).value ?? undefined;
  const result = Object.assign(
    stoppable(nextBatch, close, signal, (record) => note(record, current)),
    extras,
  );
  const note = trackPlace(result);
  const { report: reportPath, rejects } = options;
  filesOfReaders.set(result, { paths: sourcePaths(inputs), report: reportPath, rejects, abort });
  return result;
}
