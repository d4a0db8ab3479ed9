/** Paging through the records. */
import { announce, byId, counted, onPress, refill, setUsable } from "./dom.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { RecordView, Steps } from "./messages.js";
import type { Paging } from "./record-groups.js";
import { drawRecord } from "./record/table.js";
import { showFailure } from "./summary.js";

/** After this many milliseconds, the user is told that steps are still at work on one record. */
const LONG = 3000;

export class Pager implements Paging {
  private readonly runner = new JobRunner("view");
  private readonly box = byId<HTMLInputElement>("number");
  private readonly rules = byId<HTMLInputElement>("rules");
  private readonly explain = byId<HTMLInputElement>("explain");
  /** The tags whose explanation the user has toggled, against the setting of `explain`. */
  private readonly toggled = new Set<string>();
  private loaded = new LoadedInput();
  private steps: Steps | undefined;
  private terms: readonly string[] = [];
  private shown: RecordView | undefined;
  private number = 1;
  private isWaiting = true;
  private slow: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    onPress("previous", () => this.go(this.number - 1));
    onPress("next", () => this.go(this.number + 1));
    this.box.addEventListener("change", () => this.go(Math.trunc(this.box.valueAsNumber) || 1));
    this.rules.addEventListener("change", () => this.fetch());
    this.explain.addEventListener("change", () => {
      this.toggled.clear();
      this.draw();
    });
    document.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTaken = (event.target as Element).matches("textarea, select, .typed");
      if (!step || isTaken || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey)
        return;
      if (this.loaded.count > 0) this.go(this.number + step);
    });
  }

  /** Without this, an input opens at the record that was shown last. */
  rewind(): void {
    this.number = 1;
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    this.runner.cancel();
    this.shown = undefined;
    this.isWaiting = byId("viewer").hidden = true;
  }

  update(): void {
    const { count, isComplete } = this.loaded;
    this.box.max = String(count);
    byId("total").textContent = `of ${count.toLocaleString("en")}${isComplete ? "" : " so far"}`;
    setUsable("next", this.number < count);
    if (this.isWaiting && (count >= this.number || isComplete)) this.go(this.number, true);
  }

  setSteps(steps: Steps | undefined): void {
    this.steps = steps;
    this.fetch();
  }

  highlight(terms: readonly string[]): void {
    this.terms = terms;
    this.draw();
  }

  /** Shows a record. `isQuiet` skips the announcement, so a screen reader reads the summary. */
  go(number: number, isQuiet = false): void {
    const { count } = this.loaded;
    this.isWaiting = false;
    this.box.valueAsNumber = this.number = Math.max(1, Math.min(number, count));
    setUsable("previous", this.number > 1);
    setUsable("next", this.number < count);
    this.fetch(isQuiet);
  }

  seek(numbers: readonly number[], direction: 1 | -1 = 1): void {
    const found =
      direction > 0
        ? (numbers.find((number) => number > this.number) ?? numbers[0])
        : (numbers.findLast((number) => number < this.number) ?? numbers.at(-1));
    if (found !== undefined) this.go(found);
  }

  private fetch(isQuiet = true): void {
    const { number, steps, loaded } = this;
    const batch = loaded.batchOf(number);
    if (!batch || this.isWaiting) return;
    const setSlow = (isSlow: boolean) => {
      clearTimeout(this.slow);
      byId("slow").hidden = !isSlow;
    };
    setSlow(false);
    if (steps) this.slow = setTimeout(() => setSlow(true), LONG);
    this.runner.run(
      { batch, number, steps, rules: this.rules.checked },
      {
        answer: (view) => {
          this.shown = view;
          this.draw();
          const findings = counted(view.findings.length, "finding");
          const words = `Record ${number} of ${loaded.count}: ${view.title}. ${findings}.`;
          if (!isQuiet) announce(`${words} ${view.edit?.outcome ?? ""}`);
        },
        end(failure) {
          setSlow(false);
          if (failure) showFailure(`record ${number} cannot be shown: ${failure.message}`);
        },
      },
    );
  }

  private draw(): void {
    const { shown, terms, toggled } = this;
    if (!shown) return;
    const isExplained = (tag: string) => toggled.has(tag) !== this.explain.checked;
    const toggle = (tag: string) => {
      if (!toggled.delete(tag)) toggled.add(tag);
      this.draw();
    };
    refill("record", drawRecord(shown, { terms, isExplained, toggle }));
    byId("viewer").hidden = false;
  }
}
