/** Joins the parts of the page: what one of them changes, the others follow. */
import { ask } from "./ask.js";
import { byId, counted } from "./dom.js";
import { Download } from "./download/download.js";
import { EDITED_ROW, EditHistory } from "./edit-history.js";
import { watchInput } from "./input.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { Checks, ReadRequest } from "./messages.js";
import { Pager } from "./pager.js";
import { RecordPanel } from "./record/panel.js";
import { Search } from "./search.js";
import { StepsBox } from "./steps-box.js";
import { showFailure, Summary } from "./summary.js";

const reading = new JobRunner("read");
const rules = byId<HTMLInputElement>("rules");
const checks = (): Checks => ({ rules: rules.checked, steps: stepsBox.steps });
const countsChanged = () => download.drawCounts();

const panel = new RecordPanel(followEdit);
const pager = new Pager(panel, checks, countsChanged);
const summary = new Summary(pager, checks, countsChanged);
const search = new Search(pager, (terms) => panel.highlight(terms), countsChanged);
const stepsBox = new StepsBox(pager, followChecks);
const history = new EditHistory(
  pager,
  (then) => panel.leave(then, false),
  (number) => {
    panel.dropTyping();
    followEdit(number);
    pager.moveTo(number, () => panel.reveal(EDITED_ROW));
  },
);
const download: Download = new Download(checks, {
  found: () => search.found,
  withFindings: () => summary.withFindings,
  shown: () => pager.number,
  typingFault: () => panel.fault,
});
const followers = [summary, pager, search, stepsBox, download];
const update = () => followers.forEach((part) => part.update());
let loaded = new LoadedInput();

rules.addEventListener("change", followChecks);
addEventListener("beforeunload", (event) => {
  if (loaded.edits.all.size > 0 || panel.fault) event.preventDefault();
});

new JobRunner("formats").run(undefined, {
  answer({ inputs, outputs }) {
    byId("from").append(...inputs.map(([value, label]) => new Option(label, value)));
    byId("formats").append(...outputs.map(([value, label]) => new Option(label, value)));
    // A file may have been read sooner.
    if (loaded.count > 0) update();
  },
  end: (failure) => failure && showFailure(failure.message),
});

watchInput(mayReplace, (source, isNew) => {
  loaded = loadedInputFor(source);
  if (isNew) pager.rewind();
  for (const part of [panel, history, ...followers]) part.open(loaded, isNew);
  if (isNew && source.files[0] instanceof File) byId("name").focus();
  reading.run(source, {
    answer(answer) {
      loaded.add(answer);
      update();
    },
    end(failure) {
      if (failure) {
        const message = `${failure.message}; the rest is not read`;
        loaded.notices.unshift({ code: "", severity: "error", message });
      }
      loaded.isComplete = true;
      update();
    },
  });
});

function followEdit(number: number): void {
  pager.refresh();
  history.draw();
  for (const part of [summary, stepsBox, search, download]) part.followEdit(number);
}

/** The steps have changed, or whether the rules are checked. */
function followChecks(): void {
  pager.refresh();
  summary.check();
  download.followEdit();
}

/** `action` starts a sentence. A paste on the page may be a slip, so it is always asked about. */
function mayReplace(action: string, mayBeSlip: boolean): Promise<boolean> | true {
  const { size } = loaded.edits.all;
  if (size > 0 || panel.fault) {
    const edits = size > 0 ? `your edits to ${counted(size, "record")}` : "what you have typed";
    return ask(`${action} throws away ${edits}.`, "Keep my edits", "Throw them away");
  }
  if (!mayBeSlip || loaded.count === 0) return true;
  return ask(`${action} replaces “${loaded.name}”.`, "Keep it open", "Replace it");
}

function loadedInputFor({ files }: ReadRequest): LoadedInput {
  const [file] = files;
  if (!(file instanceof File)) return new LoadedInput("Pasted text", "records");
  if (files.length > 1) return new LoadedInput(`${files.length} files`, "records");
  return new LoadedInput(file.name, file.name.replace(/(?<=.)(\.marchash)?\.[^.]*(\.gz)?$/i, ""));
}
