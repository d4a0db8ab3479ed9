/** The box for edit steps, with its errors and the number of records that each step changes. */
import { visible } from "../src/model/diagnostic.js";
import { button, byId, counted, element, onPress, refill, setProgress } from "./dom.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { Failure, Steps } from "./messages.js";
import { listItem, type Paging, RecordGroups } from "./record-groups.js";

const TYPING_PAUSE = 250;
const MOST_ROWS = 12;

/** Undefined for none. */
export type CurrentSteps = Steps | "faulty" | undefined;

export class Editor {
  private readonly runner = new JobRunner("dryRun");
  private readonly box = byId<HTMLTextAreaElement>("steps");
  private readonly tables = byId<HTMLInputElement>("tables");
  private loaded = new LoadedInput();
  private groups = new RecordGroups();
  private typing: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly paging: Paging,
    private readonly onSteps: (steps: CurrentSteps) => void,
  ) {
    const { box } = this;
    const examples = byId<HTMLSelectElement>("examples");
    box.addEventListener("input", () => {
      box.rows = Math.min(MOST_ROWS, box.value.split("\n").length + 1);
      clearTimeout(this.typing);
      this.typing = setTimeout(() => this.apply(), TYPING_PAUSE);
    });
    // A download must hold what was typed a moment before.
    box.addEventListener("blur", () => this.typing !== undefined && this.apply());
    this.tables.addEventListener("change", () => this.apply());
    onPress("insert", () => {
      box.value = `${box.value.replace(/(?<=[^\n])$/, "\n")}${examples.value}\n`;
      box.focus();
      box.dispatchEvent(new Event("input"));
    });
    onPress("next-change", () => paging.seek(this.groups.numbers("touched")));
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    this.apply();
  }

  update(): void {
    if (this.loaded.isComplete) this.dryRun();
  }

  private get steps(): Steps | undefined {
    const script = this.box.value;
    return /^\s*[^#\s]/m.test(script) ? { script, tables: [...this.tables.files!] } : undefined;
  }

  private apply(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
    this.onSteps(this.steps);
    this.dryRun();
  }

  /** Runs the steps on every record, to count what they change. */
  private dryRun(): void {
    const { steps, loaded } = this;
    this.groups = new RecordGroups();
    this.runner.cancel();
    if (!steps) {
      this.draw(undefined);
      return this.showFault(undefined);
    }
    // The list stays until there is a new one, so that the record below does not jump at every key.
    byId("touched").textContent = "trying the steps…";
    this.runner.run(
      { batches: loaded.batches, steps },
      {
        answer: (update) => {
          this.groups.add(update);
          this.showFault(undefined);
          this.draw(update.progress);
        },
        end: (failure) => {
          this.draw(undefined);
          this.showFault(failure);
          if (failure) this.onSteps("faulty");
        },
      },
    );
  }

  private draw(progress: number | undefined): void {
    const { groups } = this;
    const count = (key: string) => groups.numbers(key).length;
    const outcomes = [
      `${counted(count("changed"), "record")} changed`,
      count("rejected") > 0 && `${count("rejected").toLocaleString("en")} left out`,
      count("failed") > 0 && `${count("failed").toLocaleString("en")} on which a step fails`,
    ];
    const isAll = progress === undefined && this.loaded.isComplete;
    const words = outcomes.filter(Boolean).join(", ") + (isAll ? "" : " so far");
    byId("touched").textContent = groups.labelled.length > 0 ? words : "";
    byId("next-change").hidden = count("touched") === 0;
    setProgress("dry-run", progress);
    refill(
      "step-list",
      groups.labelled.map(({ label, numbers, severity }) =>
        listItem(numbers.length, visible(label), () => this.paging.seek(numbers), severity),
      ),
    );
  }

  private showFault(failure: Failure | undefined): void {
    this.box.setAttribute("aria-invalid", String(!!failure));
    if (!failure) return refill("fault", []);
    const { message, line, column = 1 } = failure;
    byId("touched").textContent = "the steps have an error";
    if (line === undefined) return refill("fault", [element("p", "", message)]);

    const lines = this.box.value.split("\n");
    const characters = [...(lines[line - 1] ?? "")];
    const before = characters.slice(0, column - 1).join("");
    const [, word = "", after = ""] = /^(\S*)(.*)/s.exec(characters.slice(column - 1).join(""))!;
    const start = [...lines.slice(0, line - 1), before].join("\n").length;
    const select = () => {
      this.box.focus();
      this.box.setSelectionRange(start, start + word.length);
    };
    const marked = element("mark", "", visible(word) || " ");
    refill("fault", [
      element("p", "", button("", select, `Line ${line}, column ${column}`), `: ${message}`),
      element("pre", "", visible(before), marked, visible(after)),
    ]);
  }
}
