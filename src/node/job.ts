/** Runs the pipeline on files and streams, on several threads where that pays. */
import type { Codec } from "../formats/codec.js";
import type { Signal } from "../formats/options.js";
import { readSettings } from "../hub/settings.js";
import { formatNamed } from "../hub/table.js";
import type { Counts } from "../model/counts.js";
import type { MarcError } from "../model/diagnostic.js";
import { InputReader, type Progress } from "../pipeline/input-reader.js";
import type { OpenInput } from "../pipeline/input.js";
import type { RecordOutput } from "../pipeline/output.js";
import { Pipeline } from "../pipeline/pipeline.js";
import { buildStep, type StepPlan } from "../pipeline/steps.js";
import type { Step } from "../steps/step.js";
import type { TransformOptions } from "../steps/transform.js";
import type { FileSource } from "./files/input.js";
import { openInputs, type ShardOptions } from "./files/inputs.js";
import { formats, tableForReading } from "./formats.js";
import { ParallelReader } from "./parallel/parallel-reader.js";
import { threadCount, type ThreadOptions } from "./parallel/thread-count.js";

/** What `convertFiles` can do to each record on its way. */
export interface ConversionOptions {
  /** Converts UNIMARC to MARC 21 first; `keep` and `drop` name MARC 21 tags. Default: false. */
  readonly toMarc21?: boolean | undefined;
}

export interface Job {
  readonly inputs: readonly FileSource[];
  /** In place of `openInputs`, for sources that are not MARC. */
  readonly open?: (sources: readonly FileSource[]) => AsyncIterable<OpenInput>;
  readonly reading: ShardOptions & ThreadOptions & ConversionOptions;
  /** Whether JSON is checked against the schemas too. */
  readonly schemas?: boolean;
  /** Plans can run on any thread. A built step, and all after it, run on the main thread. */
  readonly steps?: readonly (StepPlan | Step)[];
  /** A function gets the first record's format. Without an output, records are only counted. */
  readonly output?: RecordOutput | ((format: Codec) => Promise<RecordOutput>);
  /** Whether the run writes a file, which is then no input even if it lies in an input folder. */
  readonly isOutput?: (path: string) => boolean;
  readonly afterBatch?: (progress: Progress) => Promise<void>;
  /** With this, bad data that would end the run ends only its input. */
  readonly onFatal?: (error: MarcError) => void;
  /** Ends the run with some error. It is not among `reading`, which is sent to other threads. */
  readonly signal?: Signal | undefined;
}

export interface JobSummary {
  /** Records met in the input, unreadable ones included. */
  readonly read: number;
  /** Records that came out of the last step. */
  readonly passed: number;
  /** What each step has counted. */
  readonly counts: readonly Counts[];
}

export async function runJob(job: Job): Promise<JobSummary> {
  if (job.reading.toMarc21) return runConverted(job);
  const { inputs, reading, schemas = false, steps = [], output, onFatal, isOutput, signal } = job;
  const settings = readSettings(await tableForReading(schemas), reading);
  const formatOf = (name = inputReader.reader?.format?.name ?? "iso2709") =>
    formatNamed(formats, name);
  const pipeline = await Pipeline.create(
    steps,
    typeof output === "function" ? (name) => output(formatOf(name)) : output,
  );
  const inputReader: InputReader = new InputReader(settings, {
    onFatal,
    runSink: pipeline.runSink,
  });

  const threads = await threadCount(reading);
  const source =
    threads === 1 || holdsFunction(reading)
      ? inputReader
      : new ParallelReader(inputReader, pipeline, { inputs, reading, schemas, steps, threads });
  const opened =
    job.open?.(inputs) ??
    openInputs(inputs, {
      ...settings.framing,
      shard: reading.shard,
      http: reading,
      isOutput,
      signal,
    });
  const afterBatch = () => {
    signal?.throwIfAborted();
    return job.afterBatch?.(inputReader.progress);
  };
  const batches = source.batches(opened);
  try {
    await pipeline.run(batches, afterBatch, settings.policy.onDiagnostic);
  } finally {
    // If an input fails as it is closed, the parallel reader still offers its queue, and has
    // not stopped its workers.
    await batches.return();
  }
  return { read: inputReader.count, passed: pipeline.chain.passed, counts: pipeline.counts };
}

/** Runs a `toMarc21` job. The conversion needs whole records, so `keep` and `drop` follow it. */
async function runConverted(job: Job): Promise<JobSummary> {
  const { keep, drop, ...reading } = job.reading;
  const trim = { kind: "transform", keep, drop } as const;
  const first = [{ kind: "toMarc21" } as const, holdsFunction(trim) ? await buildStep(trim) : trim];
  const steps = [...first, ...(job.steps ?? [])];
  const summary = await runJob({ ...job, reading: { ...reading, toMarc21: false }, steps });
  return { ...summary, counts: summary.counts.slice(first.length) };
}

/** A function cannot be sent to another thread. */
function holdsFunction({ keep, drop }: TransformOptions): boolean {
  return typeof keep === "function" || typeof drop === "function";
}
