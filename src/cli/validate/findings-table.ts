/** The table that `-o` names, with a row for each finding. */
import type { Diagnostic, Place } from "../../model/diagnostic.js";
import type { MarcRecord } from "../../model/record.js";
import { FINDING_HEADINGS, findingCells, titleOf } from "../../rules/finding-rows.js";
import { withFlags } from "../messages.js";
import type { Run } from "../run.js";
import { openTable, type TableOutput } from "../table-output.js";
import { printErr } from "../terminal.js";
import type { ValidateFlags } from "./flags.js";
import type { Report, Result } from "./report.js";
import { isSameRecord } from "./summary.js";
import { cannotWrite } from "./cannot-write.js";

export class FindingsTable implements Report {
  /** A finding comes before its record, and waits here for the title. */
  private waiting: { readonly finding: Diagnostic; title?: string | undefined }[] = [];
  /** How many of those have been offered a title. */
  private titled = 0;

  static async open(run: Run<ValidateFlags>, path: string): Promise<FindingsTable> {
    const { passed, failed, rejects } = run.options;
    // The summary goes to standard output, unless records do.
    const isFree = ![passed, failed, rejects].includes("-");
    if (isFree) await run.openText({ path: "-" });
    const print = isFree ? (text: string) => run.print(text) : printErr;
    return new FindingsTable(await openTable(run, path, FINDING_HEADINGS), path, print);
  }

  private constructor(
    private readonly table: TableOutput,
    private readonly path: string,
    private readonly print: (text: string) => void,
  ) {}

  add(finding: Diagnostic): void {
    this.waiting.push({ finding });
  }

  addNote(note: Diagnostic): void {
    this.add(note);
  }

  /** Takes each record that could be read, after its findings. */
  addRecord(record: MarcRecord, place: () => Place): void {
    if (this.titled === this.waiting.length) return;
    const [here, text] = [place(), titleOf(record)];
    for (const row of this.waiting.slice(this.titled))
      if (isSameRecord(row.finding, here)) row.title = text;
    this.titled = this.waiting.length;
  }

  async flush(): Promise<void> {
    const { table, waiting } = this;
    [this.waiting, this.titled] = [[], 0];
    try {
      for (const { finding, title } of waiting)
        table.write(findingCells(withFlags(finding), title));
      await table.flush();
    } catch (error) {
      throw cannotWrite(this.path, error, "--only and --ignore leave findings out");
    }
  }

  async end({ summary, read }: Result): Promise<void> {
    await this.flush();
    await this.table.close();
    this.print(summary.headline(read) + summary.table());
  }
}
