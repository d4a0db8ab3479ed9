/** The box for edit steps, with its errors and the number of records that each step changes. */
import { visible } from "../src/model/diagnostic.js";
import { button, byId, counted, element, onPress, refill, setProgress } from "./dom.js";
import { GroupJob } from "./group-job.js";
import { LoadedInput } from "./loaded-input.js";
import type { Failure, Steps } from "./messages.js";
import { listItem, type Paging } from "./record-links.js";

const TYPING_PAUSE = 250;
const MOST_ROWS = 12;
/** The key under which the steps outlast a reload. The browser forgets them with the tab. */
const STORED = "marchub-steps";

export class StepsBox {
  /** Undefined for none. */
  steps: Steps | undefined;
  private readonly job = new GroupJob("dryRun", {
    change: () => {
      this.showFault(undefined);
      this.draw();
    },
    end: (failure) => {
      this.isRunning = false;
      this.draw();
      this.showFault(failure);
    },
  });
  private readonly box = byId<HTMLTextAreaElement>("steps");
  private readonly tables = byId<HTMLInputElement>("tables");
  private loaded = new LoadedInput();
  private isRunning = false;
  private typing: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly paging: Paging,
    private readonly onChange: () => void,
  ) {
    const { box } = this;
    const examples = byId<HTMLSelectElement>("examples");
    box.value = withStorage((storage) => storage.getItem(STORED)) ?? "";
    byId<HTMLDetailsElement>("editor").open = box.value !== "";
    this.take();
    box.addEventListener("input", () => {
      withStorage((storage) => storage.setItem(STORED, box.value));
      this.fit();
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
    onPress("next-change", () => paging.seek(this.job.groups.numbers("touched"), ".outcome"));
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    this.dryRun();
  }

  update(): void {
    if (this.loaded.isComplete) this.dryRun();
  }

  followEdit(number: number): void {
    this.job.follow(number);
  }

  private fit(): void {
    this.box.rows = Math.min(MOST_ROWS, this.box.value.split("\n").length + 1);
  }

  private take(): void {
    const script = this.box.value;
    const hasStep = /^\s*[^#\s]/m.test(script);
    this.steps = hasStep ? { script, tables: [...this.tables.files!] } : undefined;
    this.fit();
  }

  private apply(): void {
    clearTimeout(this.typing);
    this.typing = undefined;
    this.take();
    this.onChange();
    this.dryRun();
  }

  /** Runs the steps on every record, to count what they change. */
  private dryRun(): void {
    const { steps, loaded } = this;
    this.isRunning = steps !== undefined;
    if (steps) {
      // The list stays until there is a new one, so that the record below does not jump at every key.
      byId("touched").textContent = "trying the steps…";
      return this.job.start(loaded, { steps });
    }
    this.job.stop();
    this.draw();
    this.showFault(undefined);
  }

  private draw(): void {
    const { groups } = this.job;
    const progress = this.isRunning ? groups.progress : undefined;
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
        listItem(
          numbers.length,
          visible(label),
          () => this.paging.seek(numbers, ".outcome"),
          severity,
        ),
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

/** A browser that is set to keep no data throws at the mere mention of its storage. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
