/** The one place that decides what bad data does to a run. */
import { describe, type Diagnostic, MarcError, type Place } from "../model/diagnostic.js";
import { describeValue } from "../model/field.js";
import type { CommonOptions } from "../formats/options.js";

const SHOWN_ON_CONSOLE = 5;
/** Faults that end a run in every mode, wherever they are thrown. */
const FATAL = ["TOO_DEEP", "BAD_OPTION"];

export class Policy {
  private readonly mode: CommonOptions["mode"];
  private readonly report: (diagnostic: Diagnostic) => void;

  constructor(options: CommonOptions) {
    this.mode = oneOf("mode", options.mode, ["strict", "default", "forgiving"]);
    const flag = ["strict", "forgiving"].find(
      (name) => Reflect.get(options, name) && name !== this.mode,
    );
    if (flag) throw new MarcError("BAD_OPTION", `the option for --${flag} is mode: "${flag}"`);
    this.report = options.onDiagnostic ?? (options.quiet ? () => {} : consoleReporter());
  }

  /** Deals with the repairs, losses and notes of one record. */
  accept(findings: readonly Diagnostic[], place: Place): void {
    for (const finding of findings) {
      if (this.mode === "strict" && finding.severity === "warning") {
        const message = `${finding.message} (--strict stops here)`;
        throw new MarcError(finding.code, message, { ...place, ...finding });
      }
      this.report({ ...finding, ...place });
    }
  }

  /** Deals with a record that cannot be read or written: throws, or reports that it is skipped. */
  skip(error: unknown, place: Place): Diagnostic {
    // The engine has limits of its own, on the length of a string and on a pattern's stack.
    if (error instanceof RangeError)
      error = new MarcError(
        "RECORD_TOO_LARGE",
        `the record is too large to handle: ${error.message}`,
      );
    if (!(error instanceof MarcError) || FATAL.includes(error.code)) throw placed(error, place);
    const { code, message } = error.diagnostic;
    const where = { ...error.diagnostic, ...place };
    if (this.mode !== "forgiving") {
      throw new MarcError(code, `${message} (--forgiving goes on past this)`, where);
    }
    const skipped =
      place.recordNumber === undefined ? message : `${message}; the record is skipped`;
    const diagnostic = { ...where, message: skipped };
    this.report(diagnostic);
    return diagnostic;
  }
}

/** The same error with its place added, if it is about the data. */
export function placed(error: unknown, place: Place): unknown {
  if (!(error instanceof MarcError)) return error;
  return new MarcError(error.code, error.diagnostic.message, { ...place, ...error.diagnostic });
}

export function consoleReporter(): (diagnostic: Diagnostic) => void {
  let count = 0;
  return (diagnostic) => {
    count++;
    if (count <= SHOWN_ON_CONSOLE) console.warn(`marchub: ${describe(diagnostic)}`);
    else if (count === SHOWN_ON_CONSOLE + 1) {
      console.warn("marchub: more warnings follow; pass onDiagnostic to receive them all");
    }
  };
}

export function oneOf<T extends string>(
  option: string,
  value: T | undefined,
  allowed: readonly T[],
): T | undefined {
  if (value === undefined || allowed.includes(value)) return value;
  throw new MarcError(
    "BAD_OPTION",
    `${option} is one of ${allowed.join(", ")}, not ${describeValue(value)}`,
  );
}
