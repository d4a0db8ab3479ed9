/** Undo and redo, and the list of the records that are edited by hand. */
import { visible } from "../src/model/diagnostic.js";
import { announce, byId, counted, onPress, refill, setUsable } from "./dom.js";
import { HandEdits } from "./hand-edits.js";
import type { LoadedInput } from "./loaded-input.js";
import { listItem, type Paging } from "./record-links.js";

export const EDITED_ROW = "tr.edited";

export class EditHistory {
  private edits = new HandEdits();

  /** `leave` guards typing that is not in the record. `onReplay` hears of each record that an undo or a redo has changed. */
  constructor(
    private readonly paging: Paging,
    private readonly leave: (then: () => void) => void,
    private readonly onReplay: (number: number) => void,
  ) {
    onPress("undo", () => this.replay("undo"));
    onPress("redo", () => this.replay("redo"));
    document.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
      const target = event.target as Element;
      // A text box undoes its own typing, as far as it has had any since its field was opened.
      const isUntouched = target.matches("#number, .form :not([data-typed])");
      if (target.closest("textarea, .typed, dialog") && !isUntouched) return;
      event.preventDefault();
      this.replay(key === "y" || event.shiftKey ? "redo" : "undo");
    });
  }

  open(loaded: LoadedInput): void {
    this.edits = loaded.edits;
    this.draw();
  }

  draw(): void {
    const { all, numbers, changed, deleted, canUndo, canRedo } = this.edits;
    setUsable("undo", canUndo);
    setUsable("redo", canRedo);
    const parts = [
      changed.length > 0 && `${counted(changed.length, "record")} edited by hand`,
      deleted.length > 0 && `${counted(deleted.length, "record")} deleted`,
    ];
    byId("edited").hidden = all.size === 0;
    byId("edited-title").textContent = parts.filter(Boolean).join(", ");
    refill(
      "edited-list",
      numbers.map((number) => {
        const { title, isDeleted } = all.get(number)!;
        const label = `${isDeleted ? "Deleted: " : ""}${visible(title)}`;
        return listItem(number, label, () => this.paging.go(number, EDITED_ROW));
      }),
    );
  }

  private replay(direction: "undo" | "redo"): void {
    this.leave(() => {
      const number = this.edits[direction]();
      if (number === undefined) return;
      this.onReplay(number);
      announce(`${direction === "undo" ? "Undone" : "Redone"} in record ${number}.`);
    });
  }
}
