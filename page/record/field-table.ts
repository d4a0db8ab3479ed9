/** The table of a record's fields, in which one row at a time becomes a form. */
import { type Field, isControlTag } from "../../src/model/field.js";
import { insertionPoint } from "../../src/model/order.js";
import { tagKey } from "../../src/model/tag-key.js";
import { announce, byId, element, findingItem } from "../dom.js";
import type { PlainRecord, RecordView } from "../messages.js";
import { FieldForm } from "./field-form.js";
import { type Caret, drawRow } from "./row.js";

/** The lengths at which a new fixed field starts, as blanks. */
const LENGTHS: Readonly<Record<string, number>> = { "006": 18, "008": 40 };

/** The record on show, as the table may change it. */
export interface EditableRecord {
  current(): PlainRecord;
  /** Consecutive changes that have the same `box` are undone as one. */
  change(record: PlainRecord, box?: object): void;
  /** Calls `then`, unless there is typing that would be lost and the user wants to keep it. */
  leave(then: () => void): void;
}

export class FieldTable {
  form: FieldForm | undefined;
  terms: readonly RegExp[] = [];
  private readonly body = byId("rows");
  private readonly explain = byId<HTMLInputElement>("explain");
  /** The tags whose explanation the user has toggled, against the setting of `explain`. */
  private readonly toggled = new Set<string>();
  private view: RecordView | undefined;
  private isEditable = false;
  /** The field that the form was opened to add, as it was then. */
  private added: Field | undefined;

  constructor(private readonly record: EditableRecord) {
    this.explain.addEventListener("change", () => {
      this.toggled.clear();
      this.draw();
    });
  }

  show(view: RecordView, isEditable: boolean): void {
    [this.view, this.isEditable] = [view, isEditable];
    this.draw();
  }

  /** Draws every row but the form's, which keeps its focus and its place on the screen. */
  draw(focus = this.focusedButton()): void {
    const { view, form, body } = this;
    if (!view) return;
    const findingsAt = (row: number) =>
      element("ul", "findings", ...view.findings.filter((one) => one.row === row).map(findingItem));
    const rows = view.rows.map((row, at) =>
      drawRow(row, findingsAt(at), {
        terms: this.terms,
        isExplained: this.toggled.has(row.tag) !== this.explain.checked,
        toggle: () => {
          if (!this.toggled.delete(row.tag)) this.toggled.add(row.tag);
          this.draw();
        },
        edit: this.isEditable
          ? (caret) => this.record.leave(() => this.switchTo(at, caret))
          : undefined,
      }),
    );
    if (form) {
      const { top } = form.element.getBoundingClientRect();
      for (const row of [...body.children]) if (row !== form.element) row.remove();
      form.element.before(...rows.slice(0, form.row));
      form.element.after(...rows.slice(form.row + 1));
      if (view.rows[form.row]) form.update(view.rows[form.row]!, findingsAt(form.row));
      scrollBy(0, form.element.getBoundingClientRect().top - top);
    } else body.replaceChildren(...rows);
    const row = focus && (rows[focus.row] ?? rows.at(-1));
    row?.querySelector<HTMLElement>(focus!.selector)?.focus({ preventScroll: true });
  }

  /** Adds a field where its tag belongs, and opens it. No form may be open. */
  add(tag: string): void {
    const { leader, fields } = this.record.current();
    const at = insertionPoint(fields.length, (number) => tagKey(fields[number]!.tag), tagKey(tag));
    const field: Field = isControlTag(tag)
      ? { tag, value: " ".repeat(LENGTHS[tag] ?? 0) }
      : { tag, ind1: " ", ind2: " ", subfields: [{ code: "a", value: "" }] };
    this.record.change({ leader, fields: fields.toSpliced(at, 0, field) }, field);
    // The form takes the place of this row, since the view has none for the field yet.
    this.body.children[at]?.after(element("tr", ""));
    this.open(at + 1, { part: "value", at: 0 }, true);
    this.added = field;
  }

  /** Closes the form for the user. A new field that has been left as it was is taken out again. */
  finish(): void {
    const { form, added } = this;
    if (form && added && this.record.current().fields[form.row - 1] === added)
      this.remove(form, added);
    else this.close();
  }

  /** If the form had the focus, its row gets it. */
  close(): void {
    const { form } = this;
    if (!form) return;
    const hadFocus = form.element.contains(document.activeElement);
    this.form = this.added = undefined;
    this.draw(hadFocus ? { row: form.row, selector: ".open" } : undefined);
  }

  private switchTo(row: number, caret: Caret): void {
    const { form, view } = this;
    const count = () => this.record.current().fields.length;
    // For a moment after a field has come or gone, the rows on show are not the record's.
    if (view!.rows[row]!.tag !== (this.record.current().fields[row - 1]?.tag ?? "LDR")) return;
    const [top, before] = [this.body.children[row]!.getBoundingClientRect().top, count()];
    this.finish();
    if (count() < before && row > form!.row) row--;
    scrollBy(0, (this.body.children[row]?.getBoundingClientRect().top ?? top) - top);
    this.open(row, caret);
  }

  private open(row: number, caret: Caret, isNew = false): void {
    const { leader, fields } = this.record.current();
    const field = row === 0 ? { tag: "LDR", value: leader } : fields[row - 1];
    const top = () => this.body.children[row]?.getBoundingClientRect().top;
    const before = top();
    if (!field || before === undefined) return;
    const form = (this.form = new FieldForm(row, field, {
      change: (changed, box) => this.replace(form.row, changed, box),
      move: (direction) => this.move(form, direction),
      remove: () => {
        this.remove(form);
        announce("The field is removed.");
      },
      close: () => this.finish(),
    }));
    this.body.children[row]!.replaceWith(form.element);
    if (!isNew) this.draw();
    scrollBy(0, top()! - before);
    form.focus(caret);
    form.element.scrollIntoView({ block: "nearest" });
  }

  /** With `added`, the history forgets that the field was ever there. */
  private remove({ row }: FieldForm, added?: Field): void {
    const { view } = this;
    const hasRow = view!.rows.length > this.record.current().fields.length;
    this.setFields((all) => all.toSpliced(row - 1, 1), added);
    // Until the next view comes, this one must not show the field.
    if (hasRow) this.view = { ...view!, rows: view!.rows.toSpliced(row, 1), findings: [] };
    this.close();
  }

  private replace(row: number, field: Field, box?: HTMLElement): void {
    if (row > 0) return this.setFields((all) => all.with(row - 1, field), box);
    if ("value" in field)
      this.record.change({ ...this.record.current(), leader: field.value }, box);
  }

  private move(form: FieldForm, direction: 1 | -1): void {
    const [from, to] = [form.row - 1, form.row - 1 + direction];
    const other = this.record.current().fields[to];
    if (!other) return;
    form.row += direction;
    this.setFields((all) => all.with(to, all[from]!).with(from, other));
    announce(`The field now stands ${direction > 0 ? "after" : "before"} ${other.tag}.`);
  }

  private setFields(change: (fields: readonly Field[]) => Field[], box?: object): void {
    const { leader, fields } = this.record.current();
    this.record.change({ leader, fields: change(fields) }, box);
  }

  /** The row and the kind of the button that has the focus, outside the form. */
  private focusedButton(): { row: number; selector: string } | undefined {
    const focused = document.activeElement;
    const row = [...this.body.children].indexOf(focused?.closest("tr:not(.form)") as Element);
    return row < 0 ? undefined : { row, selector: `.${focused!.className}` };
  }
}
