/** The download. It is saved at once if nothing was lost, and else waits for a click. */
import { byId, counted, onPress, placedItem, setProgress, setUsable } from "../dom.js";
import type { CurrentSteps } from "../steps-box.js";
import { JobRunner } from "../job-runner.js";
import { LoadedInput } from "../loaded-input.js";
import type { WriteResult } from "../messages.js";

export class Download {
  private readonly runner = new JobRunner("write");
  private readonly to = byId<HTMLSelectElement>("to");
  private loaded = new LoadedInput();
  private steps: CurrentSteps;
  /** Until the user chooses a format, it is the input's. */
  private isChosen = false;
  /** Whether a download waits for the reading to end. */
  private isDue = false;

  constructor() {
    onPress("download", () => this.write());
    this.to.addEventListener("change", () => {
      this.isChosen = true;
      this.clear();
    });
  }

  open(loaded: LoadedInput): void {
    this.loaded = loaded;
    byId("output").hidden = true;
    this.clear();
  }

  update(): void {
    const { count, files, isComplete } = this.loaded;
    byId("output").hidden = count === 0;
    if (!this.isChosen) this.to.value = files[0]?.format ?? "iso2709";
    if (this.isDue && isComplete) this.write();
  }

  setSteps(steps: CurrentSteps): void {
    this.steps = steps;
    byId("download").textContent = steps ? "Download with the edits" : "Download";
    this.clear();
  }

  /** Stops the work on a download, and forgets one that is ready. */
  private clear(): void {
    this.runner.cancel();
    this.isDue = false;
    for (const link of [byId<HTMLAnchorElement>("save"), byId<HTMLAnchorElement>("report")]) {
      URL.revokeObjectURL(link.href);
      link.hidden = true;
    }
    for (const id of ["outcome", "losses"]) byId(id).replaceChildren();
    setBusy(undefined);
  }

  private write(): void {
    const { loaded, steps } = this;
    this.clear();
    if (steps === "faulty") return refuse("the steps have an error. Mend them, or clear the box");
    setBusy(0);
    this.isDue = !loaded.isComplete;
    if (this.isDue) return;
    const unread = loaded.notices.filter(({ severity }) => severity === "error");
    this.runner.run(
      { batches: loaded.batches, steps, output: this.to.value, unread },
      {
        answer(answer) {
          if (typeof answer === "number") setBusy(answer);
          else offerWritten(answer, steps ? `${loaded.stem}-edited` : loaded.stem, !!steps);
        },
        end(failure) {
          setBusy(undefined);
          if (failure) refuse(failure.message);
        },
      },
    );
  }
}

function refuse(reason: string): void {
  byId("outcome").textContent = `Nothing is written: ${reason}.`;
}

function offerWritten(result: WriteResult, stem: string, isEdited: boolean): void {
  const { blob, extension, count, changed, rejected, omissions, losses, findings, report } = result;
  const done = [
    `${counted(count, "record")} written`,
    isEdited && `${changed.toLocaleString("en")} changed`,
    rejected > 0 && `${rejected.toLocaleString("en")} left out by the steps`,
  ];
  const faults = [
    omissions > 0 && `${counted(omissions, "record or stretch", "records or stretches")} left out`,
    losses > 0 && `${counted(losses, "loss", "losses")} on writing`,
  ].filter(Boolean);
  byId("outcome").textContent = `${[...done.filter(Boolean), ...faults].join("; ")}.`;
  byId("losses").replaceChildren(...findings.map(placedItem));
  if (report.size > 0) offer("report", report, `${stem}.report.txt`);

  const save = offer("save", blob, stem + extension);
  save.textContent = `Save ${save.download} ${faults.length > 0 ? "anyway" : "again"}`;
  if (faults.length === 0) save.click();
  // A user who has gone on to type elsewhere keeps the focus.
  else if (!document.activeElement?.matches("textarea, .typed")) save.focus();
}

function setBusy(progress: number | undefined): void {
  setProgress("writing", progress);
  setUsable("download", progress === undefined);
}

function offer(id: string, blob: Blob, name: string): HTMLAnchorElement {
  const link = byId<HTMLAnchorElement>(id);
  return Object.assign(link, { href: URL.createObjectURL(blob), download: name, hidden: false });
}
