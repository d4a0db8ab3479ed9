/** Sums findings up: by code, by code and tag, and by the records that have faults. */
import { describe, type Diagnostic, type Place, visible } from "../../model/diagnostic.js";
import { tagOfFinding } from "../../rules/finding-rows.js";
import { Tally, withFlags } from "../messages.js";
import { columns, plural, withCommas } from "../terminal.js";

/** The findings of one code, tag and severity. */
interface Group {
  readonly first: Diagnostic;
  count: number;
}

export function isSameRecord(a: Place | undefined, b: Place): boolean {
  return a?.recordNumber === b.recordNumber && a?.file === b.file;
}

export class Summary {
  /** Errors and warnings by code. Notes are no faults. */
  readonly faults = new Tally();
  recordsWithFaults = 0;

  private readonly groups = new Map<string, Group>();
  private faultsOutsideRecords = 0;
  private latestFaulty: Place | undefined;

  /** Takes a run's findings in order, and returns how many there have been of this one's group. */
  add(finding: Diagnostic): number {
    const { code, severity, recordNumber } = finding;
    if (severity !== "info") {
      this.faults.add(finding);
      if (recordNumber === undefined) this.faultsOutsideRecords++;
      else if (!isSameRecord(this.latestFaulty, finding)) {
        this.recordsWithFaults++;
        this.latestFaulty = finding;
      }
    }
    const key = `${code} ${severity} ${tagOfFinding(finding) ?? ""}`;
    let group = this.groups.get(key);
    if (!group) this.groups.set(key, (group = { first: finding, count: 0 }));
    return ++group.count;
  }

  /** Says that later findings are of another record, even if their file has the same name. */
  endRecord(): void {
    this.latestFaulty = undefined;
  }

  /** The line that says how many records have faults. */
  headline(read: number): string {
    const { faults, faultsOutsideRecords: outside } = this;
    if (faults.total === 0) return `No faults in ${plural(read, "record")}.\n`;
    const records = `${plural(this.recordsWithFaults, "record")}, of ${withCommas(read)} read`;
    const rest = outside > 0 ? ` (${plural(outside, "fault")} outside any record)` : "";
    return `${plural(faults.total, "fault")} in ${records}${rest}\n`;
  }

  /** A row for each group, whose example is its first finding. */
  table(): string {
    if (this.groups.size === 0) return "";
    const rows = this.rows().map(({ code, tag = "", severity, count, example }) => [
      visible(code),
      visible(tag),
      severity === "info" ? "note" : severity,
      count,
      example,
    ]);
    return columns([["Code", "Tag", "Severity", "Count", "Example"], ...rows], "  ");
  }

  /** The same rows as data. */
  rows() {
    return this.sortedGroups().map(({ first, count }) => {
      const { code, severity } = first;
      return { code, tag: tagOfFinding(first), severity, count, example: exampleOf(first) };
    });
  }

  /** Faults come before notes, and the most frequent first. */
  private sortedGroups(): Group[] {
    const isNote = ({ first }: Group) => Number(first.severity === "info");
    return [...this.groups.values()].sort((a, b) => isNote(a) - isNote(b) || b.count - a.count);
  }
}

function exampleOf(finding: Diagnostic): string {
  const { code, severity, message, file, recordNumber } = withFlags(finding);
  return describe({ code, severity, message, file, recordNumber });
}
