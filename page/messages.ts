/** What the page and its workers say to each other. A worker keeps nothing between two jobs. */
import type { Diagnostic } from "../src/model/diagnostic.js";
import type { Field } from "../src/model/field.js";
import type { NamedCode } from "../src/rules/names.js";
import type { ScriptPosition } from "../src/steps/edit/parser.js";

/** Each job: what it is given, and what it answers, once or many times. */
interface Jobs {
  formats(given: undefined): Choices;
  read(given: ReadRequest): ReadResult;
  view(given: Records & Checks): RecordView;
  check(given: Records & Checks): GroupUpdate;
  search(given: Records & { query: Query }): GroupUpdate;
  dryRun(given: Records & { steps: Steps }): GroupUpdate;
  write(given: WriteRequest): number | WriteResult;
}

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type JobResult<Name extends JobName> = ReturnType<Jobs[Name]>;

/** Why a job has ended early. A fault in steps or in a test has a position. */
export interface Failure extends Partial<ScriptPosition> {
  readonly message: string;
}

export type Reply = { readonly answer: unknown } | { readonly end: Failure | null };

type SelectOption = readonly [value: string, label: string];

export interface Choices {
  readonly inputs: readonly SelectOption[];
  readonly outputs: readonly SelectOption[];
}

export interface ReadRequest {
  /** Pasted text is a blob with no name. */
  readonly files: readonly (File | Blob)[];
  /** Undefined to detect. */
  readonly format: string | undefined;
  readonly charset: string | undefined;
  readonly fixDoubleEncoding: boolean;
}

/** Consecutive records in blobs, which the browser keeps off the heap and any worker can read. */
export interface StoredBatch {
  /** Records count from 1 through all files, skipped ones included. */
  readonly first: number;
  readonly count: number;
  readonly records: Blob;
  readonly notes: Blob;
  /** The records' bytes as the input had them, for the formats that are written as read. */
  readonly originals: Blob;
}

/** One file of records, which may be a member of an archive. */
export interface FileFacts {
  readonly name: string | undefined;
  readonly first: number;
  count: number;
  format: string;
  /** For each charset, how many of its records are not plain ASCII. */
  readonly charsets: Record<string, number>;
  /** Whether a download can copy its records' bytes, and write a changed one to match them. */
  canBeCopied: boolean;
  /** Whether nothing but blanks stands before its first record, as in JSON lines. */
  isBare: boolean;
  hasByteOrderMark: boolean;
  endsWithBlankLine: boolean;
}

/** What has been read since the last answer. */
export interface ReadResult {
  /** From 0 to 1. */
  readonly progress: number;
  readonly batch: StoredBatch | undefined;
  /** The files of the batch. The first may have begun in the batch before. */
  readonly files: readonly FileFacts[];
  /** Findings that belong to no record, such as a cut-off end. */
  readonly notices: readonly Diagnostic[];
}

/** A record in a form that a message can carry. */
export interface PlainRecord {
  readonly leader: string;
  readonly fields: readonly Field[];
}

/** What the user has done to one record. */
export interface HandEdit {
  /** Undefined if it is as it was read. */
  readonly record: PlainRecord | undefined;
  readonly isDeleted: boolean;
}

/** The records that a job works on. Hand edits come before everything else, steps too. */
export interface Records {
  readonly batches: readonly StoredBatch[];
  readonly edits: ReadonlyMap<number, HandEdit>;
  /** The numbers of the records that are meant, if not all are. */
  readonly only?: readonly number[] | undefined;
}

export interface Steps {
  readonly script: string;
  /** For `lookup`. */
  readonly tables: readonly File[];
}

/** What findings depend on. They are those of a record as the steps leave it. */
export interface Checks {
  readonly rules: boolean;
  readonly steps: Steps | undefined;
}

export interface Query {
  readonly text: string;
  readonly scope: "any" | "title" | "name" | "subject" | "id" | "test";
}

/** Records that share a kind of finding, a match, or a step that changes them. */
export interface RecordGroup {
  readonly key: string;
  readonly label: string;
  readonly severity?: Diagnostic["severity"];
  /** In rising order. */
  readonly numbers: number[];
}

/** The records that have been added to groups since the last answer. */
export interface GroupUpdate {
  readonly progress: number;
  readonly groups: readonly RecordGroup[];
}

/** A subfield, or the whole value of a control field, which has no code. */
export interface FieldValue {
  readonly code?: string;
  readonly value: string;
}

/** An indicator, a subfield or a position, with its name. */
export interface NamedPart {
  readonly kind: "indicator" | "subfield" | "position";
  /** Which indicator or subfield it is, or its first position. All count from 0. */
  readonly at: number;
  readonly label: string;
  readonly name: string;
  readonly value: string;
  readonly meaning: string | undefined;
  readonly codes?: readonly NamedCode[] | undefined;
}

export interface ShownField {
  readonly tag: string;
  readonly indicators: string;
  readonly values: readonly FieldValue[];
}

export interface FieldRow extends ShownField {
  readonly name: string | undefined;
  readonly parts: readonly NamedPart[];
  readonly isEditedByHand: boolean;
  readonly isChangedBySteps: boolean;
}

export interface Change {
  readonly before: ShownField | undefined;
  readonly after: ShownField | undefined;
}

export interface RecordView {
  readonly number: number;
  readonly title: string;
  readonly place: string;
  /** The record as it was read. Undefined if it is skipped. */
  readonly read: PlainRecord | undefined;
  /** The leader, and then the fields, with the hand edits and before the steps. */
  readonly rows: readonly FieldRow[];
  /** A finding without a row is about the whole record, or about a field that the steps add. */
  readonly findings: readonly (Diagnostic & { readonly row?: number })[];
  /** How a skipped record begins. */
  readonly excerpt?: string | undefined;
  readonly handChanges: readonly Change[];
  /** What the steps do, in a sentence and field by field. */
  readonly bySteps?: { readonly outcome: string; readonly changes: readonly Change[] } | undefined;
}

export interface WriteRequest extends Records, Checks {
  /** The value of one of the `outputs`, a table, or `AS_READ`. */
  readonly output: string;
  /** For a table of columns: their MARCspecs. */
  readonly columns: string;
  /** If set, only the records with findings are written, or only those without. */
  readonly hasFindings: boolean | undefined;
  readonly files: readonly FileFacts[];
  /** The notices of reading, unless the download is of a few records that they cannot concern. */
  readonly notices: readonly Diagnostic[];
}

/** The output that keeps the input's bytes. */
export const AS_READ = "as-read";

/** For an output such as `findings.csv` or `columns.xlsx`: what it holds, and its extension. */
export function tableOf(output: string): { holds: string; extension: string } | undefined {
  const [, holds, extension] = /^(findings|columns)(\..*)/.exec(output) ?? [];
  return holds && extension ? { holds, extension } : undefined;
}

export interface WriteCounts {
  /** Records, or in a table of findings its rows. */
  written: number;
  /** Of the written records: how many differ from the input's, by hand or by steps. */
  changed: number;
  /** Of those too: how many lose something, and how many keep a fault that reading repairs. */
  withLosses: number;
  unrepaired: number;
  /** Records that are left out on purpose, by hand and by steps. */
  deleted: number;
  rejected: number;
  /** Records that cannot be read, edited or written. */
  missing: number;
  /** Stretches of the input that belong to no record, and are not read. */
  unread: number;
}

export interface WriteResult {
  readonly blob: Blob;
  readonly extension: string;
  readonly counts: WriteCounts;
  /** The first few things that the download lacks, and all of them as text. */
  readonly findings: readonly Diagnostic[];
  readonly report: Blob;
}
