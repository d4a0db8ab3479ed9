/** One run of a command: its inputs, its output, and where its diagnostics go. */
import { existsSync, statSync } from "node:fs";
import type { Format } from "../formats/format.js";
import { readSettings } from "../hub/settings.js";
import { formatOfName } from "../hub/table.js";
import { utf8Bytes } from "../model/bytes.js";
import { type Diagnostic, MarcError } from "../model/diagnostic.js";
import type { Sink } from "../model/sink.js";
import { openInputs } from "../node/files/inputs.js";
import { Logs } from "../node/files/logs.js";
import { formats } from "../node/formats.js";
import { type Job, runJob, type JobSummary } from "../node/job.js";
import { threadCount } from "../node/parallel/thread-count.js";
import { isBadData } from "../pipeline/errors.js";
import { type Batch, InputReader, type Progress } from "../pipeline/input-reader.js";
import { isHttpUrl } from "../remote/url.js";
import type { Flags } from "./flags.js";
import { Messages, withFlags } from "./messages.js";
import { isTerminal, paintMnemonic, printErr, terminalSink } from "./terminal.js";
import { delayOptimizing } from "./v8-flags.js";
import { openEncoded, isLinesName } from "../node/encoding.js";
import { FilePlan } from "../node/files/plan.js";
import { checkOutputName } from "../node/output-names.js";

/**
 * What `-o` names: the inputs' own `records`, which may replace an input, or a `pattern` for the
 * names of several files. A command with `none` has no `-o`, and a flag for each of its outputs.
 */
export type OutputKind = "records" | "pattern" | "none";

export function usageError(message: string): MarcError {
  return new MarcError("BAD_OPTION", message);
}

interface TextOutput {
  /** Default: plain text. */
  readonly format?: "json" | "html" | undefined;
  /** Adds colour on a terminal. */
  readonly decorate?: (text: string) => string;
  readonly path?: string;
}

export class Run<OwnFlags = unknown> {
  /** The flags as the library's options, with this run's callbacks. */
  readonly options: Flags & OwnFlags;
  readonly inputs: readonly string[];
  readonly files = new FilePlan();
  exitCode = 0;

  private readonly isInputImplied: boolean;
  private readonly messages: Messages;
  private readonly logs = new Logs(this.files, withFlags);
  private readonly cleanups: (() => void)[] = [];
  private printer: Sink | undefined;
  private unprinted = "";
  private toTerminal = false;

  constructor(flags: Flags & OwnFlags, inputs: readonly string[]) {
    this.inputs = inputs.length > 0 ? inputs : ["-"];
    this.isInputImplied = inputs.length === 0;
    this.messages = new Messages(flags.quiet ?? false);
    this.options = this.logs.attach({
      ...flags,

      mode: flags.strict ? "strict" : flags.forgiving ? "forgiving" : "default",
      ...(!flags.quiet && { onDiagnostic: (found: Diagnostic) => this.messages.diagnostic(found) }),
    });
  }

  /** Fails before any work if an input is missing, or if an output would clash with a file. */
  async start(outputKind: OutputKind | undefined): Promise<void> {
    const {
      output,
      headers,
      timeout,
      with: others = [],
    } = this.options as Flags & { with?: string[] };
    if ((headers ?? timeout) && ![...this.inputs, ...others].some(isHttpUrl))
      throw usageError(`--${headers ? "header" : "timeout"} is for a URL, and no input is one`);
    const files = this.inputs.filter((input) => input !== "-" && !isHttpUrl(input));
    const foreign = files.find((file) => /^\w+:\/\//.test(file) && !existsSync(file));
    if (foreign) throw usageError(`cannot read ${foreign}: only http and https are fetched`);
    const last = files.at(-1)!;
    const mayEndWithOutput = outputKind !== "none" && output === undefined && files.length > 1;
    if (mayEndWithOutput && !existsSync(last) && formatOfName(formats, last)) {
      for (const file of files.slice(0, -1)) statSync(file);
      throw usageError(`cannot read ${last}: no such file; to write it, put -o before its name`);
    }
    for (const file of files) statSync(file);
    if (this.isInputImplied && isTerminal(0)) {
      throw usageError("no input: name a file, or pipe records in (--help shows examples)");
    }
    this.files.reads(this.inputs, "records");
    if (outputKind !== "pattern" && outputKind !== "none")
      await this.files.writes(output ?? "-", outputKind ?? "other");
    await this.logs.open(this.options);
    if (this.options.rejects !== undefined && !this.options.forgiving)
      this.summarize("--rejects gets no record without --forgiving\n");
  }

  /** Opens an output for records or rows. It is put in place when the run ends well. */
  async open(
    { name, binary }: Pick<Format, "name" | "binary">,
    path = this.options.output ?? "-",
  ): Promise<Sink> {
    if (path !== "-" || !isTerminal(1))
      return openEncoded(this.files, path, name, this.options, await threadCount(this.options));
    if (binary) {
      const advice = name === "iso2709" ? ", or look at it with --to mnemonic" : "";
      throw usageError(
        `${name} is binary, and a terminal cannot show it; write a file with -o${advice}`,
      );
    }
    this.toTerminal = true;
    return terminalSink(name === "mnemonic" ? paintMnemonic : undefined);
  }

  /** Opens the output for `print`. A name that says a format other than the text's is refused. */
  async openText({ format, decorate, path = this.options.output ?? "-" }: TextOutput = {}) {
    const kind = format === "json" ? "marc-in-json" : format;
    checkOutputName(
      path,
      `the output is ${format ?? "plain text"}`,
      (named) => named === kind && !isLinesName(path),
    );
    const isShown = path === "-" && isTerminal(1);
    this.printer = isShown
      ? terminalSink(decorate)
      : await this.files.open(path, await threadCount(this.options));
  }

  /** Whether a command that can print JSON should, by `--json` or by its output's name. */
  wantsJson(flag: boolean | undefined): boolean {
    return flag ?? /\.json(\.gz)?$/i.test(this.options.output ?? "");
  }

  /** Says what the run did to its records, unless it is to be quiet. */
  summarize(text: string): void {
    this.messages.clearProgress();
    if (!this.options.quiet) printErr(`marchub: ${text}`);
  }

  print(text: string): void {
    this.unprinted += text;
    if (this.unprinted.length > 1 << 16) this.flush();
  }

  /** Runs the pipeline. After each batch, it shows progress and flushes what was printed. */
  pipe(job: Partial<Job> = {}): Promise<JobSummary> {
    const afterBatch = (progress: Progress) => this.afterBatch(progress);
    const { inputs, options: reading, files } = this;
    return runJob({ inputs, reading, isOutput: files.isOutput, afterBatch, ...job });
  }

  /** One input's records as they are asked for, to a command that reads two in step. */
  async *batches(input: string, reading: Flags): AsyncGenerator<Batch, void> {
    const settings = readSettings(formats, reading);
    const reader = new InputReader(settings);
    const [{ shard }, { isOutput }] = [this.options, this.files];
    const opened = openInputs([input], { ...settings.framing, shard, http: reading, isOutput });
    for await (const batch of reader.batches(opened)) {
      yield batch;
      await this.afterBatch(reader.progress);
    }
  }

  /** Shows progress, and writes what was printed. */
  async afterBatch(progress: Progress): Promise<void> {
    await delayOptimizing(progress.bytes);
    this.messages.progress(progress, this.toTerminal);
    await this.drain();
  }

  /** Writes what was printed, and waits for a slow reader. */
  async drain(): Promise<void> {
    this.flush();
    await this.printer?.drain?.();
  }

  /** Has `cleanup` called when the run ends, however it does. */
  atEnd(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  /** Puts the files in place, for a command that has more to print after that. */
  commit(): Promise<void> {
    return this.logs.commit();
  }

  /** `error` is what ended the run early. A closed pipe is no failure. */
  async finish(error?: unknown, isClosedPipe = false): Promise<void> {
    try {
      if (error === undefined || isBadData(error)) this.flush();
      if (error === undefined) await this.printer?.commit();
      await this.logs.commit(isClosedPipe ? undefined : error);
      if (error === undefined) this.notePartialReplacement();
    } finally {
      for (const cleanup of this.cleanups) cleanup();
      this.messages.summary(this.options.report !== undefined);
    }
  }

  private notePartialReplacement(): void {
    const path = this.files.replacedInput;
    const flag = (["shard", "limit", "skip"] as const).find((name) => this.options[name]);
    if (path !== undefined && flag)
      this.summarize(`${path} now holds only the records that --${flag} chose\n`);
  }

  private flush(): void {
    const text = this.unprinted;
    this.unprinted = "";
    if (text === "") return;
    this.messages.clearProgress();
    this.printer!.write(utf8Bytes(text));
  }
}
