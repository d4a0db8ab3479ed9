/** Joins the parts of the page: what one of them changes, the others follow. */
import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { watchInput } from "./input.js";
import { Lane } from "./lane.js";
import type { Source } from "./messages.js";
import { Output } from "./output.js";
import { Pager } from "./pager.js";
import { Search } from "./search.js";
import { Shelf } from "./shelf.js";
import { showFailure, Summary } from "./summary.js";

const reading = new Lane("read");
const pager = new Pager();
const summary = new Summary(pager);
const output = new Output();
const search = new Search(pager, (terms) => pager.highlight(terms));
const editor = new Editor(pager, (steps) => {
  pager.setSteps(steps === "faulty" ? undefined : steps);
  output.setSteps(steps);
});
const parts = [summary, pager, search, editor, output];
const update = () => parts.forEach((part) => part.update());
let shelf = new Shelf();

new Lane("formats").run(undefined, {
  answer({ inputs, outputs }) {
    byId("from").append(...inputs.map(([value, label]) => new Option(label, value)));
    byId("to").append(...outputs.map(([value, label]) => new Option(label, value)));
    // A file may have been read sooner.
    if (shelf.count > 0) update();
  },
  end: (failure) => failure && showFailure(failure.message),
});

watchInput((source, isNew) => {
  shelf = shelfFor(source);
  if (isNew) pager.rewind();
  for (const part of parts) part.open(shelf);
  if (isNew && source.files[0] instanceof File) byId("name").focus();
  reading.run(source, {
    answer(answer) {
      shelf.add(answer);
      update();
    },
    end(failure) {
      if (failure) {
        const message = `${failure.message}; the rest is not read`;
        shelf.notices.unshift({ code: "", severity: "error", message });
      }
      shelf.isComplete = true;
      update();
    },
  });
});

function shelfFor({ files }: Source): Shelf {
  const [file] = files;
  if (!(file instanceof File)) return new Shelf("Pasted text", "records");
  if (files.length > 1) return new Shelf(`${files.length} files`, "records");
  return new Shelf(file.name, file.name.replace(/(?<=.)\.[^.]*(\.gz)?$/i, ""));
}
