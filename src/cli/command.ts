/** What a command is. Help and the man page are both made from these definitions. */
import type { Option } from "commander";
import type { OutputKind, Run } from "./run.js";

export interface CommandSpec {
  readonly name: string;
  readonly summary: string;
  readonly description?: string;
  /** Each as commander writes it, with what it means. */
  readonly operands: readonly (readonly [syntax: string, meaning: string])[];
  options(): Option[];
  readonly examples: readonly string[];
  /** The files among the operands. Default: all of them. */
  inputs?(operands: string[]): string[];
  /** Whether its one operand is the base URL of a server. */
  readonly readsServer?: boolean;
  /** Default: `-o` names something else, such as text or a table. */
  readonly output?: OutputKind;
  /** Sets `run.exitCode` for a result that is not success. */
  run(run: Run<never>, operands: string[]): Promise<void> | void;
}
