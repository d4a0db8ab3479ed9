import { describe, type Diagnostic } from "../../../src/model/diagnostic.js";
import type { WriteCounts, WriteResult } from "../../messages.js";
import { forPage } from "../../wording.js";

const MOST_LISTED = 50;

/** What a download holds and lacks: counts, every diagnostic as text, and the first few as data. */
export class Report {
  readonly counts: WriteCounts = {
    ...{ written: 0, changed: 0, withLosses: 0, unrepaired: 0 },
    ...{ deleted: 0, rejected: 0, missing: 0, unread: 0 },
  };
  /** How many diagnostics of each severity there are. */
  readonly totals = { error: 0, warning: 0, info: 0 };
  private readonly listed: Record<Diagnostic["severity"], Diagnostic[]> = {
    error: [],
    warning: [],
    info: [],
  };
  private readonly parts: Blob[] = [];
  private lines = "";

  readonly add = (diagnostic: Diagnostic): void => {
    const { severity } = diagnostic;
    if (this.totals[severity]++ < MOST_LISTED) this.listed[severity].push(diagnostic);
    this.lines += `${severity}: ${describe(forPage(diagnostic))}\n`;
  };

  flush(): void {
    if (this.lines) this.parts.push(new Blob([this.lines]));
    this.lines = "";
  }

  finish(): Pick<WriteResult, "counts" | "findings" | "report"> {
    this.flush();
    return {
      counts: this.counts,
      findings: Object.values(this.listed).flat().slice(0, MOST_LISTED),
      report: new Blob(this.parts, { type: "text/plain" }),
    };
  }
}
