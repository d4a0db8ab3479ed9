/** Joins the parts of the page: what one of them changes, the others follow. */
import { byId } from "./dom.js";
import { Download } from "./download/download.js";
import { Editor } from "./steps-box.js";
import { watchInput } from "./input.js";
import { JobRunner } from "./job-runner.js";
import { LoadedInput } from "./loaded-input.js";
import type { ReadRequest } from "./messages.js";
import { Pager } from "./pager.js";
import { Search } from "./search.js";
import { showFailure, Summary } from "./summary.js";

const reading = new JobRunner("read");
const pager = new Pager();
const summary = new Summary(pager);
const output = new Download();
const search = new Search(pager, (terms) => pager.highlight(terms));
const editor = new Editor(pager, (steps) => {
  pager.setSteps(steps === "faulty" ? undefined : steps);
  output.setSteps(steps);
});
const parts = [summary, pager, search, editor, output];
const update = () => parts.forEach((part) => part.update());
let loaded = new LoadedInput();

new JobRunner("formats").run(undefined, {
  answer({ inputs, outputs }) {
    byId("from").append(...inputs.map(([value, label]) => new Option(label, value)));
    byId("to").append(...outputs.map(([value, label]) => new Option(label, value)));
    // A file may have been read sooner.
    if (loaded.count > 0) update();
  },
  end: (failure) => failure && showFailure(failure.message),
});

watchInput((source, isNew) => {
  loaded = loadedInputFor(source);
  if (isNew) pager.rewind();
  for (const part of parts) part.open(loaded);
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

function loadedInputFor({ files }: ReadRequest): LoadedInput {
  const [file] = files;
  if (!(file instanceof File)) return new LoadedInput("Pasted text", "records");
  if (files.length > 1) return new LoadedInput(`${files.length} files`, "records");
  return new LoadedInput(file.name, file.name.replace(/(?<=.)\.[^.]*(\.gz)?$/i, ""));
}
