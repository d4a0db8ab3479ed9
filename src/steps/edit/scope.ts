/** What the parts of a step are run on. The parser turns each part straight into a function of this. */
import type { Field } from "../../model/field.js";
import type { MarcRecord } from "../../model/record.js";

/** A spreadsheet's row: every column's cell, under the `columnKey` of its heading. An empty cell is a missing value. */
export type Row = ReadonlyMap<string, string>;

export interface Scope {
  /** The record as it was before this step. */
  readonly record: MarcRecord;
  readonly row: Row | undefined;
  /** The field at hand, and the one value of it that is being changed. */
  readonly field: Field | undefined;
  readonly value: string | undefined;
}

export type Values = (scope: Scope) => readonly string[];
export type Test = (scope: Scope) => boolean;

/** Gives the very same record if it changes nothing, and undefined to leave the record out. */
export type Action = (scope: Scope, where: Test) => MarcRecord | undefined;

export function focus({ record, row }: Scope, field: Field, value: string | undefined): Scope {
  return { record, row, field, value };
}

/** The same for headings that differ only in case, blanks or Unicode form. */
export function columnKey(heading: string): string {
  return heading.normalize().trim().replace(/\s+/g, " ").toLowerCase();
}
