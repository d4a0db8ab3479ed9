/**
 * The one plan for a run's files. It is told of every file that the run reads or writes, and
 * refuses an output that would destroy one of them. Outputs wait under temporary names until
 * `commit` puts them in place together.
 */

import type { Signal } from "../../formats/options.js";
import { MarcError } from "../../model/diagnostic.js";
import { addToGroup } from "../../model/groups.js";
import { optionError } from "../../model/remedy.js";
import type { Sink } from "../../model/sink.js";
import { isHttpUrl } from "../../remote/url.js";
import { checkLinkName } from "../output-names.js";
import { ignoringClosedPipe } from "./descriptor.js";
import { filesIn, isFolder } from "./folder.js";
import { identityOf, isDescriptor, standardStreamOf, statsOf } from "./identity.js";
import { isArchive } from "./inputs.js";
import { type FinishedFile, openOutput, putInPlace } from "./output.js";
import { removeTemporary } from "./temporaries.js";

/**
 * What a file is read for: the `records` that pass through the run, `other records` that are only
 * consulted, or anything else, such as a sheet, a script or a table.
 */
export type InputRole = "records" | "other records" | "other";

/**
 * What an output holds. Only the main output of the inputs' own `records` may replace an input.
 * `other` is a table, a text, or a further file of records, such as a part of `split`.
 */
export type OutputRole = "records" | "report" | "rejects" | "other";

interface PlannedInput {
  readonly path: string;
  readonly role: InputRole | "in a folder";
}

interface PlannedOutput {
  readonly path: string;
  readonly role: OutputRole;
  /** The option that names it. The main output has none. */
  readonly option?: string | undefined;
}

export class FilePlan {
  /** Whether the reader of an output has left early, and the run has gone on for the others. */
  hasClosedPipe = false;
  private readonly inputs: PlannedInput[] = [];
  /** The inputs by identity, with the files of folders. It is made when an output first exists. */
  private inputsByIdentity: Map<string | undefined, PlannedInput[]> | undefined;
  private readonly outputs = new Map<string, PlannedOutput>();
  private readonly outputsByIdentity = new Map<string | undefined, PlannedOutput>();
  /** The output that replaces an input, if any. */
  private inPlace: PlannedOutput | undefined;
  /** How many outputs have been opened, not counting logs that go to a standard stream. */
  private openedCount = 0;
  private readonly sinks = new Set<Sink>();
  private readonly finished = new Map<FinishedFile, PlannedOutput>();

  /** `signal` ends any wait for a pipe, and once it is aborted no output is put in place. */
  constructor(private readonly signal?: Signal) {}

  /** Adds files or folders that the run reads. `"-"` is standard input. */
  reads(paths: readonly string[], role: InputRole): void {
    for (const path of paths) if (!isHttpUrl(path)) this.inputs.push({ path, role });
    if (this.inputs.filter(({ path }) => path === "-" || path === "/dev/stdin").length > 1)
      throw new MarcError("BAD_OPTION", "standard input can be read only once");
    this.inputsByIdentity = undefined;
    for (const output of this.outputs.values()) this.checkAgainstInputs(output);
  }

  /** Adds an output. `"-"` is standard output. */
  async writes(path: string, role: OutputRole, option?: string): Promise<void> {
    const output = { path, role, option };
    const identity = identityOf(path, "output");
    const other = this.clashingOutput(output, identity);
    if (other) throw refusal(output, `${nameOf(other.path)}, which is another output`);
    checkLinkName(path);
    if (this.checkAgainstInputs(output) === "replaces an input") {
      if (await isArchive(path))
        throw refusal(output, `the archive ${path}, which this run reads; write to another name`);
      this.inPlace = output;
    }
    this.outputs.set(path, output);
    if (identity) this.outputsByIdentity.set(identity, output);
  }

  /** The name of the output that replaces an input, if one does. */
  get replacedInput(): string | undefined {
    return this.inPlace?.path;
  }

  /** Whether a file is one of the outputs. Those in a folder that is read are passed over. */
  readonly isOutput = (path: string): boolean => this.outputsByIdentity.has(identityOf(path));

  /** Opens an output, and first adds it if need be. Committing its sink only finishes the file. */
  async open(path: string, threads?: number): Promise<Sink> {
    if (!this.outputs.has(path)) await this.writes(path, "other");
    const output = this.outputs.get(path)!;
    const sink = await openOutput(path, {
      threads,
      signal: this.signal,
      // If an input is replaced, a power cut could lose the only copy of its records.
      durable: this.inPlace !== undefined || output.role === "rejects",
      onFinished: (file) => {
        this.finished.set(file, output);
        this.sinks.delete(sink);
      },
    });
    this.sinks.add(sink);
    if (!isLog(output) || !standardStreamOf(path)) this.openedCount++;
    // A reader that leaves early, such as `head`, ends the run only if it was the only one.
    return ignoringClosedPipe(
      sink,
      () => isLog(output) || (this.hasClosedPipe = this.openedCount > 1),
    );
  }

  /**
   * Puts the finished outputs in place. After a failure that is only the report, and the rejects if
   * they replace nothing.
   */
  commit(hasFailed = false): void {
    const kept = [...this.finished].filter(
      ([{ isNew }, { role }]) => !hasFailed || role === "report" || (role === "rejects" && isNew),
    );
    // An input is replaced last, when the other outputs hold what it no longer will.
    kept.sort(([, a], [, b]) => Number(a === this.inPlace) - Number(b === this.inPlace));
    try {
      this.signal?.throwIfAborted();
      putInPlace(kept.map(([file]) => file));
    } finally {
      this.abort();
    }
  }

  /** Gives up every output that is not in place. */
  abort(): void {
    for (const sink of this.sinks) sink.abort();
    for (const { temporary } of this.finished.keys()) removeTemporary(temporary);
    this.sinks.clear();
    this.finished.clear();
  }

  /** An earlier output that would be written over, or be mixed with this one. */
  private clashingOutput(output: PlannedOutput, identity?: string): PlannedOutput | undefined {
    const same = this.outputsByIdentity.get(identity);
    // The standard streams may share a file, as they do after `2>&1`.
    if (same && !(standardStreamOf(same.path) && standardStreamOf(output.path))) return same;
    return isStandardOutput(output) ? [...this.outputs.values()].find(isStandardOutput) : undefined;
  }

  /** Throws if the output would destroy an input. */
  private checkAgainstInputs(output: PlannedOutput): "replaces an input" | undefined {
    const { path } = output;
    const size = statsOf(path, "output")?.size;
    const identity = size !== undefined && identityOf(path, "output");
    if (!identity) return undefined;
    const same = (this.inputsByIdentity ??= indexOf(this.inputs)).get(identity) ?? [];
    // An output in a folder that is read may be a source or the last run's result. Reading it might
    // double records, and passing over it might lose them. An empty one is neither.
    const uses = same.filter(({ role }) => role !== "in a folder" || size > 0);
    const input = uses.find(({ role }) => role === "other" || role === "in a folder") ?? uses[0];
    if (!input) return undefined;
    if (isDescriptor(path)) {
      const fault = `${nameOf(path)} goes to ${nameOf(input.path, "input")}, which this run reads`;
      throw new MarcError("BAD_OPTION", `${fault}; to replace a file, name it as the output`);
    }
    if (input.role === "in a folder")
      throw refusal(
        output,
        `${input.path}, which is in a folder that is read; remove it, or write elsewhere`,
      );
    if (output.role === "records" && input.role !== "other" && uses.some(isRecords))
      return "replaces an input";
    throw refusal(output, `${nameOf(input.path, "input")}, which this run reads`);
  }
}

function indexOf(inputs: readonly PlannedInput[]): Map<string | undefined, PlannedInput[]> {
  const index = new Map<string | undefined, PlannedInput[]>();
  const withFiles = inputs.flatMap((input): PlannedInput[] =>
    input.path !== "-" && isFolder(input.path)
      ? filesIn(input.path).map((path) => ({ path, role: "in a folder" }))
      : [input],
  );
  for (const input of withFiles) addToGroup(index, identityOf(input.path), input);
  return index;
}

const isRecords = ({ role }: PlannedInput) => role === "records";
const isLog = ({ role }: PlannedOutput) => role === "report" || role === "rejects";

/** A log may share standard output under its device's name, as it may share standard error. */
function isStandardOutput(output: PlannedOutput): boolean {
  return output.path === "-" || (standardStreamOf(output.path) === 1 && !isLog(output));
}

function nameOf(path: string, stream = "output"): string {
  return path === "-" ? `standard ${stream}` : path;
}

function refusal({ option }: PlannedOutput, what: string): MarcError {
  if (option) return optionError(option, `{option} would write over ${what}`);
  return new MarcError("BAD_OPTION", `the output would write over ${what}`);
}
