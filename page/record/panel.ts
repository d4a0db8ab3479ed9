/** The record on show, and the buttons that act on all of it. */
import { visible } from "../../src/model/diagnostic.js";
import { ask } from "../ask.js";
import { announce, byId, element, findingItem, onPress, taggedItem } from "../dom.js";
import { HandEdits } from "../hand-edits.js";
import type { LoadedInput } from "../loaded-input.js";
import type { HandEdit, PlainRecord, RecordView } from "../messages.js";
import { changesTable } from "./change.js";
import { tagFault } from "./field-form.js";
import { FieldTable } from "./field-table.js";
import { TextForm } from "./text-form.js";

export class RecordPanel {
  private readonly table = new FieldTable({
    current: () => this.current,
    change: (record, box) => this.edit({ record }, box),
    leave: (then) => this.leave(then, false),
  });
  private readonly textForm = new TextForm((record, box) => this.edit({ record }, box));
  private readonly asText = byId<HTMLInputElement>("as-text");
  private edits = new HandEdits();
  private view: RecordView | undefined;

  /** `onEdit` hears the number of a record that the user has changed. */
  constructor(private readonly onEdit: (number: number) => void) {
    const newTag = byId<HTMLInputElement>("new-tag");
    const addField = () => {
      const tag = newTag.value.trim();
      newTag.setCustomValidity(tagFault(tag) ?? "");
      if (!newTag.reportValidity()) return;
      this.leave(() => {
        newTag.value = "";
        this.table.add(tag);
      });
    };
    onPress("add-field", addField);
    newTag.addEventListener("input", () => newTag.setCustomValidity(""));
    newTag.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      // The key would go on to the new field's box.
      event.preventDefault();
      addField();
    });
    this.asText.addEventListener("change", () => {
      const { checked } = this.asText;
      this.asText.checked = !checked;
      this.leave(() => {
        this.asText.checked = checked;
        this.draw();
      });
    });
    onPress("delete-record", () => {
      const isDeleted = !this.handEdit.isDeleted;
      this.replace({ isDeleted }, isDeleted ? "The record is deleted." : "The record is back.");
    });
    onPress("restore-record", () => {
      byId("delete-record").focus();
      this.replace({ record: undefined }, "The record is as it was read.");
    });
    keepInPlace();
  }

  /** What is wrong with typing that has not gone into the record. */
  get fault(): string | undefined {
    return this.table.form?.fault ?? this.textForm.fault;
  }

  open({ edits }: LoadedInput): void {
    this.dropTyping();
    [this.edits, this.view] = [edits, undefined];
  }

  show(view: RecordView): void {
    const isOther = view.number !== this.view?.number;
    this.view = view;
    if (isOther) this.dropTyping();
    this.draw();
  }

  highlight(terms: readonly RegExp[]): void {
    this.table.terms = terms;
    this.table.draw();
  }

  /** Scrolls to the first part of the record that the selector picks. */
  reveal(selector: string): void {
    const found = [...byId("record").querySelectorAll(selector)].find((each) =>
      each.checkVisibility(),
    );
    found?.closest("tr")?.scrollIntoView({ block: "nearest" });
    found?.scrollIntoView({ block: "nearest" });
    if (byId("rows").contains(document.activeElement))
      found?.closest("tr")?.querySelector<HTMLElement>(".open")?.focus();
  }

  /** Calls `then`, unless there is typing that would be lost and the user wants to keep it. */
  leave(then: () => void, closesForm = true): void {
    const go = () => {
      if (closesForm) {
        this.table.finish();
        this.dropTyping();
      }
      then();
    };
    if (!this.fault) return go();
    const question = `What you have typed last is not in the record. ${this.fault}`;
    void ask(question, "Go back to it", "Throw it away").then((isDiscarded) => isDiscarded && go());
  }

  /** Closes the form, and makes the text box show the record. */
  dropTyping(): void {
    this.table.close();
    this.textForm.fill(this.view?.read ? this.current : { leader: "", fields: [] });
  }

  private get handEdit(): HandEdit {
    return this.edits.all.get(this.view!.number) ?? { record: undefined, isDeleted: false };
  }

  private get current(): PlainRecord {
    return this.handEdit.record ?? this.view!.read!;
  }

  private edit(change: Partial<HandEdit>, box?: object): void {
    const { number, read } = this.view!;
    this.edits.set(number, read!, { ...this.handEdit, ...change }, box);
    this.onEdit(number);
  }

  /** An edit that does not come from a form, which would then be out of date. */
  private replace(change: Partial<HandEdit>, words: string): void {
    this.leave(() => {
      this.edit(change);
      this.dropTyping();
      announce(words);
    });
  }

  private draw(): void {
    const { view, table } = this;
    if (!view) return;
    const { title, place, read, findings, excerpt, bySteps, handChanges } = view;
    const { record, isDeleted } = this.handEdit;
    const isText = this.asText.checked && !!read && !isDeleted;
    const top = () => table.form?.element.getBoundingClientRect().top ?? 0;
    const before = top();

    byId("record").classList.toggle("deleted", isDeleted);
    byId("title").textContent = visible(title);
    byId("place").textContent = visible(place);
    byId("mark").textContent = isDeleted ? "Deleted: in no download" : record ? "Edited" : "";
    byId("tools").hidden = !read;
    byId("adding").hidden = isText || isDeleted;
    byId("delete-record").textContent = isDeleted ? "Undelete record" : "Delete record";
    byId("restore-record").hidden = !record || isDeleted;
    const steps =
      bySteps && !isDeleted
        ? [element("p", "outcome", bySteps.outcome), ...changesTable(bySteps.changes)]
        : [];
    byId("by-steps").replaceChildren(...steps);
    byId("by-hand").hidden = handChanges.length === 0;
    byId("hand-changes").replaceChildren(...changesTable(handChanges));
    byId("excerpt").textContent = excerpt?.split(/\r?\n/).map(visible).join("\n") ?? "";

    const general = findings.filter(({ row }) => row === undefined && !isText);
    byId("record-findings").replaceChildren(...general.map(read ? taggedItem : findingItem));
    byId("text-findings").replaceChildren(...(isText ? findings : []).map(taggedItem));
    byId("text-form").hidden = !isText;
    byId("fields").hidden = isText || !read;
    scrollBy(0, top() - before);
    table.show(view, !isDeleted);
  }
}

/** An edit may add a line to the summary above. The controls that are in use stay where they are. */
function keepInPlace(): void {
  const summary = byId("summary");
  let height = 0;
  const follow = () => {
    if (byId("viewer").matches(":focus-within")) scrollBy(0, summary.offsetHeight - height);
    height = summary.offsetHeight;
  };
  new ResizeObserver(follow).observe(summary);
  // A resize is reported only with the next frame, and a click before that would hit another row.
  new MutationObserver(follow).observe(summary, { subtree: true, childList: true });
}
