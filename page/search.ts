/** The search box, and the list of what it finds. */
import { visible } from "../src/model/diagnostic.js";
import { announce, byId, counted, onPress, refill, setProgress } from "./dom.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { Query } from "./messages.js";
import { listItem, type Paging } from "./record-links.js";
import { RecordGroups } from "./record-groups.js";
import { termsOf } from "./search-terms.js";

const HINTS: Partial<Record<Query["scope"], string>> = {
  id: "The whole control number",
  test: "650$a ~ /owls/i and not 856",
};

const MATCH = "#rows mark";

export class Search {
  private readonly runner = new JobRunner("search");
  private readonly box = byId<HTMLInputElement>("query");
  private readonly scope = byId<HTMLSelectElement>("scope");
  private loaded = new LoadedInput();
  private groups = new RecordGroups();
  private query: Query | undefined;
  private isDone = false;
  /** The matches stay while they are being corrected, until the search is made again. */
  private isOutdated = false;

  constructor(
    private readonly paging: Paging,
    private readonly onTerms: (terms: RegExp[]) => void,
    private readonly onFound: () => void,
  ) {
    const { box, scope } = this;
    const usualHint = box.placeholder;
    const seek = (direction: 1 | -1) => paging.seek(this.groups.numbers("match"), MATCH, direction);
    const asked = () => ({ text: box.value.trim(), scope: scope.value as Query["scope"] });
    // The same search again leads to its next match.
    const find = (direction: 1 | -1) => {
      const query = asked();
      const isSame = query.text === this.query?.text && query.scope === this.query.scope;
      if (isSame && !this.isOutdated) seek(direction);
      else this.start(query);
    };
    onPress("find", () => find(1));
    onPress("next-match", () => seek(1));
    onPress("previous-match", () => seek(-1));
    box.addEventListener("keydown", ({ key, shiftKey, isComposing }) => {
      if (key === "Enter" && !isComposing) find(shiftKey ? -1 : 1);
    });
    box.addEventListener("input", () => box.value === "" && this.start(undefined));
    scope.addEventListener("change", () => (box.placeholder = HINTS[asked().scope] ?? usualHint));
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    this.start(undefined);
  }

  /** A search that began before all was read is made again. */
  update(): void {
    if (this.loaded.isComplete && this.query) this.start(this.query, this.count > 0);
  }

  followEdit(): void {
    this.isOutdated = true;
  }

  /** Undefined if there is no search. */
  get found() {
    const { query } = this;
    return query && { query, numbers: this.groups.numbers("match"), isDone: this.isDone };
  }

  private get count(): number {
    return this.groups.numbers("match").length;
  }

  private start(query: Query | undefined, hasJumped = false): void {
    this.query = query?.text ? query : undefined;
    this.groups = new RecordGroups();
    this.isDone = this.isOutdated = false;
    this.runner.cancel();
    this.onTerms(this.query && query?.scope !== "test" ? termsOf(this.query.text) : []);
    byId("results").hidden = !this.query;
    if (!this.query) return this.onFound();
    this.draw("Searching…", 0);
    this.runner.run(
      { ...this.loaded.records(), query: this.query },
      {
        answer: (update) => {
          this.groups.add(update);
          this.draw(`${counted(this.count, "record")} so far…`, update.progress);
          if (hasJumped || this.count === 0) return;
          hasJumped = true;
          // A user who has gone on to edit the record meanwhile is not taken away from it.
          if (document.activeElement?.closest(".form, #text-form")) return;
          this.paging.go(this.groups.numbers("match")[0]!, MATCH);
        },
        end: (failure) => {
          if (failure) this.groups = new RecordGroups();
          const { count } = this;
          const found = count > 0 ? `${counted(count, "record")} found` : "No record found";
          const place = failure?.column ? `Column ${failure.column}` : "The search failed";
          const words = failure
            ? `${place}: ${failure.message}`
            : `${found}${this.loaded.isComplete ? "" : " so far"}.`;
          this.isDone = this.loaded.isComplete;
          this.draw(words);
          announce(words);
        },
      },
    );
  }

  private draw(words: string, progress?: number): void {
    const { count } = this;
    const hits = this.groups.labelled;
    byId("found").textContent = words;
    setProgress("searching", progress);
    for (const id of ["previous-match", "next-match", "hits"]) byId(id).hidden = count < 2;
    byId("hits-title").textContent =
      count > hits.length ? `List the first ${hits.length}` : "List them";
    refill(
      "hit-list",
      hits.map(({ label, numbers: [number] }) =>
        listItem(number!, visible(label), () => this.paging.go(number!, MATCH)),
      ),
    );
    this.onFound();
  }
}
