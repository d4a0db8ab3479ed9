/** The box for edit steps, with its errors and the number of records that each step changes. */
import { visible } from "../src/model/diagnostic.js";
import { button, byId, counted, element, onPress, refill, setProgress } from "./dom.js";
import { Lane } from "./lane.js";
import { listItem, Marks, type Paging } from "./marks.js";
import type { Failure, Steps } from "./messages.js";
import { Shelf } from "./shelf.js";

const TYPING_PAUSE = 250;
const MOST_ROWS = 12;

/** Undefined for none. */
export type StepsAtHand = Steps | "faulty" | undefined;

export class Editor {
  private readonly lane = new Lane("rehearse");
  private readonly box = byId<HTMLTextAreaElement>("steps");
  private readonly tables = byId<HTMLInputElement>("tables");
  private shelf = new Shelf();
  private marks = new Marks();
  private typing: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly paging: Paging,
    private readonly onSteps: (steps: StepsAtHand) => void,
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
    onPress("next-change", () => paging.seek(this.marks.numbers("touched")));
  }

  open(shelf: Shelf): void {
    this.shelf = shelf;
    this.apply();
  }

  update(): void {
    if (this.shelf.isComplete) this.rehearse();
  }

  private get steps(): Steps | undefined {
    const script = this.box.value;
    return /^\s*[^#\s]/m.test(script) ? { script, tables: [...this.tables.files!] } : undefined;
  }

  private apply(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
    this.onSteps(this.steps);
    this.rehearse();
  }

  /** Runs the steps on every record, to count what they change. */
  private rehearse(): void {
    const { steps, shelf } = this;
    this.marks = new Marks();
    this.lane.cancel();
    if (!steps) {
      this.draw(undefined);
      return this.showFault(undefined);
    }
    // The list stays until there is a new one, so that the record below does not jump at every key.
    byId("touched").textContent = "trying the steps…";
    this.lane.run(
      { batches: shelf.batches, steps },
      {
        answer: (marking) => {
          this.marks.add(marking);
          this.showFault(undefined);
          this.draw(marking.progress);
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
    const { marks } = this;
    const count = (key: string) => marks.numbers(key).length;
    const outcomes = [
      `${counted(count("changed"), "record")} changed`,
      count("rejected") > 0 && `${count("rejected").toLocaleString("en")} left out`,
      count("failed") > 0 && `${count("failed").toLocaleString("en")} on which a step fails`,
    ];
    const isAll = progress === undefined && this.shelf.isComplete;
    const words = outcomes.filter(Boolean).join(", ") + (isAll ? "" : " so far");
    byId("touched").textContent = marks.labelled.length > 0 ? words : "";
    byId("next-change").hidden = count("touched") === 0;
    setProgress("rehearsing", progress);
    refill(
      "step-list",
      marks.labelled.map(({ label, numbers, severity }) =>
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
    refill("fault", [
      element("p", "", button("", select, `Line ${line}, column ${column}`), `: ${message}`),
      element(
        "pre",
        "",
        visible(before),
        element("mark", "", visible(word) || " "),
        visible(after),
      ),
    ]);
  }
}
