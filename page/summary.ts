/** What is known of the whole input: its files, and what checking every record has found. */
import { visible } from "../src/model/diagnostic.js";
import {
  announce,
  byId,
  counted,
  element,
  onPress,
  placedItem,
  refill,
  setProgress,
  setUsable,
} from "./dom.js";
import { GroupJob } from "./group-job.js";
import { charsetsIn, LoadedInput } from "./loaded-input.js";
import type { Checks, FileFacts } from "./messages.js";
import { listItem, type Paging } from "./record-links.js";
import { forPage } from "./wording.js";

const MOST = { notices: 50, files: 200 };
const SEVERITIES = ["error", "warning", "info", undefined];

export class Summary {
  private readonly job = new GroupJob("check", {
    change: () => this.draw(),
    end: (failure) => {
      this.isChecked = true;
      this.draw();
      if (failure) showFailure(`not every record is checked: ${failure.message}`);
      else if (!this.hasResult) announce(this.inWords());
      this.hasResult = true;
    },
  });
  private loaded = new LoadedInput();
  private isChecked = false;
  /** Whether the first check of this input has ended. Others follow changes to the steps. */
  private hasResult = false;

  constructor(
    private readonly paging: Paging,
    private readonly checks: () => Checks,
    private readonly onCount: () => void,
  ) {
    for (const key of ["finding", "skipped"])
      onPress(`next-${key}`, () =>
        paging.seek(this.job.groups.numbers(key), "li.error, li.warning"),
      );
  }

  /** How many records have findings, once all are checked. */
  get withFindings(): number | undefined {
    return this.isChecked ? this.job.groups.numbers("finding").length : undefined;
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    this.job.stop();
    this.isChecked = this.hasResult = false;
    byId("name").textContent = visible(loaded.name);
    byId("empty").hidden = true;
    byId("summary").hidden = false;
    announce(`Reading ${loaded.name}`);
    this.update();
  }

  update(): void {
    const { files, notices, isComplete } = this.loaded;
    // What is left out comes before what is only worth knowing.
    const listed = notices.toSorted(bySeverity).slice(0, MOST.notices);
    if (notices.length > listed.length) {
      const message = `${counted(notices.length - listed.length, "more notice")}, not listed`;
      listed.push({ code: "", severity: "info", message });
    }
    byId("notices").replaceChildren(...listed.map(placedItem));

    const more = files.length > MOST.files ? `: the first ${MOST.files}` : "";
    byId("files").hidden = files.length < 2;
    byId("files-title").textContent = `Records in each of ${counted(files.length, "file")}${more}`;
    refill(
      "file-list",
      files.slice(0, MOST.files).map((file) => {
        const label = `${visible(file.name ?? "")}: ${formatsOf([file])}, ${charsetsOf([file])}`;
        return listItem(file.count, label, () => this.paging.go(file.first));
      }),
    );
    if (isComplete) this.check();
    else this.draw();
  }

  /** Checks every record anew, once all are read. */
  check(): void {
    if (!this.loaded.isComplete) return;
    this.isChecked = false;
    this.job.start(this.loaded, this.checks());
    this.draw();
  }

  followEdit(number: number): void {
    this.job.follow(number);
  }

  private draw(): void {
    const { loaded, isChecked } = this;
    const { groups } = this.job;
    const [withFindings, skipped] = [groups.numbers("finding"), groups.numbers("skipped")];
    const soFar = (count: number, isAll: boolean) =>
      count.toLocaleString("en") + (isAll ? "" : " so far");
    const facts = {
      Format: formatsOf(loaded.files),
      "Character set": charsetsOf(loaded.files),
      Records: soFar(loaded.count, loaded.isComplete),
      "With findings": soFar(withFindings.length, isChecked),
      Skipped: soFar(skipped.length, isChecked),
    };
    byId("facts").hidden = loaded.count === 0;
    byId("facts").replaceChildren(
      ...Object.entries(facts).map(([name, value]) =>
        element("div", "", element("dt", "", name), element("dd", "", value)),
      ),
    );
    if (skipped.length > 0) byId("facts").lastElementChild!.className = "error";
    if (isChecked || !this.hasResult) byId("next-skipped").hidden = skipped.length === 0;
    setUsable("next-finding", withFindings.length > 0);
    // Checking takes several times as long as reading.
    setProgress("reading", isChecked ? undefined : 0.25 * loaded.progress + 0.75 * groups.progress);
    // During a later check the lists stay, so that the box for steps does not jump at every key.
    if (isChecked || !this.hasResult) this.drawKinds();
    this.onCount();
  }

  private drawKinds(): void {
    const listed = this.job.groups.labelled.filter(({ numbers }) => numbers.length > 0);
    const unchecked = listed.filter(({ key }) => key.startsWith("NO_RULES"));
    byId("unchecked").replaceChildren(
      ...unchecked.map(({ label, numbers }) => {
        const message = `${label}, so only the structure of ${counted(numbers.length, "record")} is checked`;
        return placedItem({ code: "NO_RULES", severity: "info", message });
      }),
    );
    const kinds = listed.filter((group) => !unchecked.includes(group));
    kinds.sort((a, b) => bySeverity(a, b) || b.numbers.length - a.numbers.length);
    byId("kinds").hidden = kinds.length === 0;
    byId("kinds-title").textContent = `Records with each kind of finding (${kinds.length})`;
    refill(
      "kind-list",
      kinds.map(({ key, label, severity, numbers }) => {
        const finding = `li[data-code="${CSS.escape(key.split(" ")[0]!)}"]`;
        return listItem(numbers.length, label, () => this.paging.seek(numbers, finding), severity);
      }),
    );
  }

  private inWords(): string {
    const { count, files, notices } = this.loaded;
    const findings = this.job.groups.numbers("finding").length;
    const skipped = this.job.groups.numbers("skipped").length;
    const facts = `${formatsOf(files)}, ${charsetsOf(files)}. ${findings} with findings, ${skipped} skipped`;
    return `Read ${counted(count, "record")}${count > 0 ? `: ${facts}` : ""}. ${notices[0] ? forPage(notices[0]).message : ""}`;
  }
}

/** For what is no fault of the data, such as a browser that has run out of room. */
export function showFailure(message: string): void {
  byId("empty").hidden = true;
  byId("summary").hidden = false;
  byId("notices").prepend(placedItem({ code: "", severity: "error", message }));
  announce(message);
}

function bySeverity(a: { severity?: string }, b: { severity?: string }): number {
  return SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity);
}

function formatsOf(files: readonly FileFacts[]): string {
  const options = [...byId<HTMLSelectElement>("from").options];
  const names = [...new Set(files.map(({ format }) => format))];
  return names.map((name) => options.find(({ value }) => value === name)?.text ?? name).join(", ");
}

function charsetsOf(files: readonly FileFacts[]): string {
  return charsetsIn(files).join(", ") || "unknown";
}
