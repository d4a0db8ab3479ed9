/** Paging through the records. */
import { announce, byId, counted, onPress, setUsable } from "./dom.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { Checks, RecordView } from "./messages.js";
import type { Paging } from "./record-links.js";
import type { RecordPanel } from "./record/panel.js";
import { showFailure } from "./summary.js";

/** After this many milliseconds, the user is told that steps are still at work on one record. */
const LONG = 3000;

export class Pager implements Paging {
  number = 1;
  private readonly runner = new JobRunner("view");
  private readonly box = byId<HTMLInputElement>("number");
  private loaded = new LoadedInput();
  private isWaiting = true;
  private slow: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly panel: RecordPanel,
    private readonly checks: () => Checks,
    private readonly onMove: () => void,
  ) {
    onPress("previous", () => this.go(this.number - 1));
    onPress("next", () => this.go(this.number + 1));
    this.box.addEventListener("change", () => this.go(Math.trunc(this.box.valueAsNumber) || 1));
    document.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTaken = (event.target as Element).closest("textarea, select, .typed, .form, dialog");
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
    this.isWaiting = byId("viewer").hidden = true;
  }

  update(): void {
    const { count, isComplete } = this.loaded;
    this.box.max = String(count);
    byId("total").textContent = `of ${count.toLocaleString("en")}${isComplete ? "" : " so far"}`;
    setUsable("next", this.number < count);
    // The first record is not announced, so that a screen reader reads the summary.
    if (this.isWaiting && (count >= this.number || isComplete)) this.moveTo(this.number);
  }

  go(number: number, reveal?: string): void {
    this.box.valueAsNumber = this.number;
    this.panel.leave(() =>
      this.moveTo(number, (view) => {
        const findings = counted(view.findings.length, "finding");
        const words = `Record ${view.number} of ${this.loaded.count}: ${view.title}. ${findings}.`;
        announce(`${words} ${view.bySteps?.outcome ?? ""}`);
        if (reveal) this.panel.reveal(reveal);
      }),
    );
  }

  seek(numbers: readonly number[], reveal?: string, direction: 1 | -1 = 1): void {
    const found =
      direction > 0
        ? (numbers.find((number) => number > this.number) ?? numbers[0])
        : (numbers.findLast((number) => number < this.number) ?? numbers.at(-1));
    if (found !== undefined) this.go(found, reveal);
  }

  /** Shows the current record anew, and then calls `onShown`. */
  refresh(onShown?: (view: RecordView) => void): void {
    const { number, loaded } = this;
    if (loaded.count === 0 || this.isWaiting) return;
    const checks = this.checks();
    const setSlow = (isSlow: boolean) => {
      clearTimeout(this.slow);
      byId("slow").hidden = !isSlow;
    };
    setSlow(false);
    if (checks.steps) this.slow = setTimeout(() => setSlow(true), LONG);
    this.runner.run(
      { ...loaded.records([number]), ...checks },
      {
        answer: (view) => {
          byId("viewer").hidden = false;
          this.panel.show(view);
          onShown?.(view);
        },
        end(failure) {
          setSlow(false);
          if (failure) showFailure(`record ${number} cannot be shown: ${failure.message}`);
        },
      },
    );
  }

  /** Goes to a record without asking about any typing in the current one. */
  moveTo(number: number, onShown?: (view: RecordView) => void): void {
    const { count } = this.loaded;
    this.isWaiting = false;
    this.box.valueAsNumber = this.number = Math.max(1, Math.min(number, count));
    setUsable("previous", this.number > 1);
    setUsable("next", this.number < count);
    this.refresh(onShown);
    this.onMove();
  }
}
