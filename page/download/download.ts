/** The download. It is saved at once if nothing was lost, and else waits for a click. */
import { byId, onPress, placedItem, setProgress, setUsable } from "../dom.js";
import { JobRunner } from "../job-runner.js";
import { charsetsIn, LoadedInput } from "../loaded-input.js";
import { AS_READ, type Checks, tableOf, type WriteResult } from "../messages.js";
import { isLacking, outcomeOf } from "./outcome.js";
import { OutputChoice } from "./output-choice.js";
import { Selection, type Sources } from "./selection.js";

export class Download {
  private readonly runner = new JobRunner("write");
  private readonly choice = new OutputChoice(() => this.clear());
  private readonly selection: Selection;
  private loaded = new LoadedInput();
  /** `due` is a download that waits for the reading or a search to end. */
  private state: "idle" | "due" | "writing" = "idle";
  /** What `selection` meant when Download was last pressed. */
  private asked: unknown;
  /** Whether the outcome says that an edit has stopped the download, which more edits leave standing. */
  private isStopped = false;

  constructor(
    private readonly checks: () => Checks,
    private readonly sources: Sources & { typingFault(): string | undefined },
  ) {
    this.selection = new Selection(sources, () => this.clear());
    onPress("download", () => this.write());
  }

  open(loaded: LoadedInput, isNew: boolean): void {
    this.loaded = loaded;
    byId("output").hidden = true;
    if (isNew) for (const list of [this.choice, this.selection]) list.reset();
    this.clear();
  }

  update(): void {
    byId("output").hidden = this.loaded.count === 0;
    this.choice.update(this.loaded.files);
    this.drawCounts();
  }

  drawCounts(): void {
    this.selection.draw(this.loaded);
    byId("download").textContent = this.hasEdits ? "Download with the edits" : "Download";
    if (this.asked !== this.selection.identity) this.stop("other records are chosen now");
    else if (this.state === "due") this.write();
  }

  /** A download that is ready or under way would lack the latest edit. */
  followEdit(): void {
    this.stop("the records were changed meanwhile");
    this.drawCounts();
  }

  private stop(reason: string): void {
    const wasBusy = this.state !== "idle";
    if (this.isStopped) return;
    this.clear();
    if (wasBusy) refuse(`${reason}, so press Download again`);
    this.isStopped = wasBusy;
  }

  private get hasEdits(): boolean {
    return this.checks().steps !== undefined || this.loaded.edits.all.size > 0;
  }

  /** Stops the work on a download, and forgets one that is ready. */
  private clear(): void {
    this.runner.cancel();
    [this.asked, this.isStopped] = [this.selection.identity, false];
    for (const link of [byId<HTMLAnchorElement>("save"), byId<HTMLAnchorElement>("report")]) {
      URL.revokeObjectURL(link.href);
      link.hidden = true;
    }
    for (const id of ["outcome", "losses"]) byId(id).replaceChildren();
    this.setState("idle");
  }

  private setState(state: Download["state"], progress = 0): void {
    this.state = state;
    setProgress("writing", state === "idle" ? undefined : progress);
    setUsable("download", state === "idle");
  }

  private write(): void {
    const { loaded } = this;
    const fault = this.sources.typingFault();
    this.clear();
    if (fault)
      return refuse(`what you have typed last is not in the record. ${fault.slice(0, -1)}`);
    const selected = this.selection.selected(loaded);
    if (!selected || !loaded.isComplete) return this.setState("due");

    const { only, hasFindings, suffix, isOpenEnded } = selected;
    const { output, columns } = this.choice.request;
    const table = tableOf(output)?.holds;
    const notices = isOpenEnded ? loaded.notices : [];
    const { files } = loaded;
    this.setState("writing");
    this.runner.run(
      { ...loaded.records(only), ...this.checks(), output, columns, hasFindings, files, notices },
      {
        answer: (answer) => {
          if (typeof answer === "number") return this.setState("writing", answer);
          const { changed, deleted, rejected } = answer.counts;
          const edited = changed + deleted + rejected > 0 ? "-edited" : "";
          const name = loaded.stem + suffix + (table ? `-${table}` : edited);
          const outcome = outcomeOf(answer.counts, table === "findings" ? "finding" : "record");
          const note = table ? "" : charsetNote(charsetsIn(files), output);
          offerWritten(answer, name, answer.counts.written > 0 ? outcome + note : outcome);
        },
        end: (failure) => {
          this.setState("idle");
          if (!failure) return;
          const { line, message } = failure;
          refuse(
            line === undefined ? message : `the steps have an error on line ${line}: ${message}`,
          );
        },
      },
    );
  }
}

function charsetNote(charsets: readonly string[], output: string): string {
  const others = charsets.filter((name) => name !== "utf-8");
  const isUtf8 = output !== AS_READ && !output.endsWith("marc-8");
  return isUtf8 && others.length > 0 ? ` Text in ${others.join(", ")} has become UTF-8.` : "";
}

function say(words: string, isFault: boolean): void {
  Object.assign(byId("outcome"), { textContent: words, className: isFault ? "error fault" : "" });
  if (isFault) byId("outcome").scrollIntoView({ block: "nearest" });
}

function refuse(reason: string): void {
  say(`Nothing is written: ${reason}.`, true);
}

function offerWritten(result: WriteResult, stem: string, outcome: string): void {
  const { blob, extension, counts, findings, report } = result;
  const mustAsk = isLacking(counts);
  say(outcome, mustAsk || counts.written === 0);
  byId("losses").replaceChildren(...findings.map(placedItem));
  if (report.size > 0) offer("report", report, `${stem}.report.txt`);
  if (counts.written === 0) return;

  const save = offer("save", blob, stem + extension);
  save.textContent = `Save ${save.download} ${mustAsk ? "anyway" : "again"}`;
  if (!mustAsk) save.click();
  // A user who has gone on to type elsewhere keeps the focus.
  else if (!document.activeElement?.matches("textarea, .typed")) save.focus();
}

function offer(id: string, blob: Blob, name: string): HTMLAnchorElement {
  const link = byId<HTMLAnchorElement>(id);
  return Object.assign(link, { href: URL.createObjectURL(blob), download: name, hidden: false });
}
