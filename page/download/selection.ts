/** The list of which records to download. */
import { byId } from "../dom.js";
import type { LoadedInput } from "../loaded-input.js";

/** What the other parts of the page know of the records. */
export interface Sources {
  found():
    | { readonly query: object; readonly numbers: readonly number[]; readonly isDone: boolean }
    | undefined;
  /** Undefined until all are checked. */
  withFindings(): number | undefined;
  shown(): number;
}

export interface Selected {
  readonly only?: readonly number[];
  readonly hasFindings?: boolean;
  /** Whether input that cannot be read might have held more such records. */
  readonly isOpenEnded?: boolean;
  /** What it adds to the file's name. */
  readonly suffix: string;
}

export class Selection {
  private readonly list = byId<HTMLSelectElement>("which");

  constructor(
    private readonly sources: Sources,
    onChange: () => void,
  ) {
    this.list.addEventListener("change", onChange);
  }

  /** Changes when the same choice comes to mean other records, by paging or by a new search. */
  get identity(): unknown {
    const { value } = this.list;
    return value === "shown"
      ? this.sources.shown()
      : value === "found" && this.sources.found()?.query;
  }

  reset(): void {
    this.list.value = "all";
  }

  /** Undefined while the search that it needs is still running. */
  selected({ edits }: LoadedInput): Selected | undefined {
    const { value } = this.list;
    const suffix = `-${value}`;
    if (value === "found") {
      const { numbers = [], isDone = true } = this.sources.found() ?? {};
      return isDone ? { only: numbers, suffix, isOpenEnded: true } : undefined;
    }
    if (value === "shown")
      return { only: [this.sources.shown()], suffix: `-${this.sources.shown()}` };
    if (value === "by-hand") return { only: edits.changed, suffix };
    if (value === "all") return { suffix: "", isOpenEnded: true };
    return { hasFindings: value === "with-findings", suffix, isOpenEnded: true };
  }

  /** Puts its number of records after each choice. */
  draw({ count, edits }: LoadedInput): void {
    const { changed, deleted } = edits;
    const withFindings = this.sources.withFindings();
    const found = this.sources.found()?.numbers ?? [];
    const all = count - deleted.length;
    const counts: Record<string, number | undefined> = {
      all,
      found: found.length - deleted.filter((number) => found.includes(number)).length,
      "with-findings": withFindings,
      "without-findings": withFindings === undefined ? undefined : all - withFindings,
      "by-hand": changed.length,
    };
    for (const option of this.list.options) {
      const number = counts[option.value]?.toLocaleString("en");
      const text = option.text.replace(/ \(.*/, "") + (number ? ` (${number})` : "");
      if (option.text !== text) option.text = text;
    }
  }
}
