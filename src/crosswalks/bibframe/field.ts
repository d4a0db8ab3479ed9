/** A data field as the mappings read it. */
import type { Subfield } from "../../model/field.js";
import { first, joined } from "../fields.js";
import { chop } from "../punctuation.js";
import type { Literal } from "./graph.js";

const NONE: readonly Field[] = [];

export class Field {
  /** For an 880, the tag that it stands for. */
  readonly tag: string;
  readonly ind1: string;
  readonly ind2: string;
  /** Trimmed, and none is empty. */
  readonly subfields: readonly Subfield[];
  /** The language tag of an 880's text. */
  language: string | undefined;
  isAlternate = false;
  /** Its 880s. */
  twins: readonly Field[] = NONE;
  /** Whether a mapping has asked for them. */
  isPaired = false;

  constructor(
    { tag, ind1, ind2 }: Pick<Field, "tag" | "ind1" | "ind2">,
    subfields: readonly Subfield[],
  ) {
    this.tag = tag;
    this.ind1 = ind1;
    this.ind2 = ind2;
    this.subfields = subfields;
  }

  /** The field and its 880s. */
  versions(): Field[] {
    this.isPaired = true;
    return this.twins.length === 0 ? [this] : [this, ...this.twins];
  }

  first(codes: string): string | undefined {
    return first(this, codes);
  }

  all(codes: string): string[] {
    const values = [];
    for (const { code, value } of this.subfields) if (codes.includes(code)) values.push(value);
    return values;
  }

  joined(codes: string, separator?: string): string {
    return joined(this, codes, separator);
  }

  /** `text` in the field's language and script. */
  literal(text: string | undefined): string | Literal | undefined {
    return text && this.language ? { text, language: this.language } : text;
  }

  /** The field with the subfields that `pick` takes from it, and likewise its 880s. */
  part(pick: (field: Field) => readonly Subfield[]): Field {
    const part = new Field(this, pick(this));
    part.language = this.language;
    part.isAlternate = this.isAlternate;
    if (this.twins.length > 0) part.twins = this.twins.map((twin) => twin.part(pick));
    this.isPaired = true;
    return part;
  }

  /** The subfields before the first of `codes`. */
  before(codes: string): Field {
    return this.part((field) => field.subfields.slice(0, field.placeOf(codes)));
  }

  /** The subfields from the first of `codes` on. */
  from(codes: string): Field {
    return this.part((field) => field.subfields.slice(field.placeOf(codes)));
  }

  /** A part for each run of subfields. Those of an 880 are paired with them in order. */
  split(startsRun: (code: string, run: readonly Subfield[]) => boolean): Field[] {
    if (this.twins.length === 0) return this.runs(startsRun).map((run) => this.part(() => run));
    const runs = new Map(this.versions().map((field) => [field, field.runs(startsRun)]));
    const length = Math.max(...[...runs.values()].map(({ length }) => length));
    return Array.from({ length }, (_, n) => this.part((field) => runs.get(field)![n] ?? []));
  }

  /** The subfields as one string: `$aText$bText`. */
  get delimited(): string {
    let text = "";
    for (const { code, value } of this.subfields) text += `$${code}${value}`;
    return text;
  }

  get marcKey(): string {
    return (this.isAlternate ? "880" : this.tag) + this.ind1 + this.ind2 + this.delimited;
  }

  private placeOf(codes: string): number {
    const place = this.subfields.findIndex(({ code }) => codes.includes(code));
    return place < 0 ? this.subfields.length : place;
  }

  private runs(startsRun: (code: string, run: readonly Subfield[]) => boolean): Subfield[][] {
    const runs: Subfield[][] = [[]];
    for (const subfield of this.subfields) {
      if (startsRun(subfield.code, runs.at(-1)!)) runs.push([]);
      runs.at(-1)!.push(subfield);
    }
    return runs;
  }
}

/** What becomes of the punctuation at the end of a value. */
export type Tidy = (text: string) => string;

export const asItIs: Tidy = (text) => text;

/** Drops the mark that introduces the next subfield, and keeps a full stop. */
export const unlinked: Tidy = (text) =>
  chop(text.endsWith(" +") ? text.slice(0, -1) : text, ":,;/=");

const ABBREVIATED =
  /(?:^|[\s.([-])(?:\p{L}\p{M}*|al|arr|bdg|Co|Dept|ed|etc|in|Inc|Jr|Ltd|op|rev|Sr)\.$|\.\.$/u;

/** Drops a full stop too, unless it ends an initial, a usual abbreviation or an ellipsis. */
export const bare: Tidy = (text) => {
  const open = unlinked(text);
  return open.endsWith(".") && !ABBREVIATED.test(open.slice(-8)) ? chop(open) : open;
};
