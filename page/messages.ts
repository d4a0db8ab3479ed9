/** What the page and its worker say to each other. */
import type { Diagnostic } from "../src/model/diagnostic.js";

export interface Source {
  readonly blob: Blob;
  /** Undefined to detect. */
  readonly format: string | undefined;
  readonly charset: string | undefined;
  readonly lint: boolean;
}

export type Mark = "finding" | "skipped";

export type Request =
  | { readonly type: "read"; readonly source: Source }
  | { readonly type: "show"; readonly number: number }
  | { readonly type: "seek"; readonly mark: Mark; readonly after: number }
  | { readonly type: "write"; readonly format: string };

export type Reply =
  | { readonly type: "formats"; readonly formats: readonly string[] }
  | { readonly type: "summary"; readonly summary: Summary }
  | { readonly type: "record"; readonly record: RecordView }
  | { readonly type: "found"; readonly number: number }
  | { readonly type: "writing"; readonly progress: number }
  | { readonly type: "written"; readonly result: Written }
  | { readonly type: "failed"; readonly message: string };

export interface Summary {
  /** From 0 to 1. */
  progress: number;
  done: boolean;
  format: string | undefined;
  charsets: string[];
  /** Skipped ones included. */
  records: number;
  withFindings: number;
  skipped: number;
  /** Findings that belong to no record, such as a cut-off end. */
  notices: Diagnostic[];
}

/** A control field's value; or a data field's indicators, and then each code and its value. */
export type Row = readonly [tag: string, content: string | readonly string[]];

export interface RecordView {
  readonly number: number;
  readonly title: string;
  readonly place: string;
  /** The leader, and then the fields. None for a skipped record. */
  readonly rows: readonly Row[];
  /** A finding without a row is about the whole record. */
  readonly findings: readonly (Diagnostic & { readonly row?: number })[];
  /** How a skipped record begins. */
  readonly excerpt?: string;
}

export interface Written {
  readonly blob: Blob;
  readonly extension: string;
  readonly count: number;
  /** How many records, or stretches of unreadable input, are not in the blob. */
  readonly omissions: number;
  /** How many things the format could not carry as they were. */
  readonly losses: number;
  /** The first few findings, and all of them as text. */
  readonly findings: readonly Diagnostic[];
  readonly report: Blob;
}
