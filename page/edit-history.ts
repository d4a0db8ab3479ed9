/** Undo and redo, and the list of the records that are edited by hand. */
import { visible } from "../src/model/diagnostic.js";
import { announce, byId, counted, onPress, refill, setUsable } from "./dom.js";
import { HandEdits } from "./hand-edits.js";
import type { LoadedInput } from "./loaded-input.js";
import { listItem, type Paging } from "./paging.js";

const EDITED_ROW = "tr.edited";

export class EditHistory {
  private edits = new HandEdits();

  /** `onReplay` hears of each record that an undo or a redo has changed. */
  constructor(
    private readonly paging: Paging,
    private readonly onReplay: (number: number) => void,
  ) {
    onPress("undo", () => this.replay("undo"));
    onPress("redo", () => this.replay("redo"));
    document.addEventListener("keydown", (event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
      // A box undoes its own typing. One of a field's that has had none passes the keys on.
      const box = (event.target as Element).closest("textarea, .typed, dialog");
      if (box && !box.matches(".form :not([data-typed])")) return;
      event.preventDefault();
      this.replay(key === "y" || event.shiftKey ? "redo" : "undo");
    });
  }

  open(loaded: LoadedInput): void {
    this.edits = loaded.edits;
    this.draw();
  }

  draw(): void {
    const { all, numbers, canUndo, canRedo } = this.edits;
    byId("undo").hidden = byId("redo").hidden = !canUndo && !canRedo;
    setUsable("undo", canUndo);
    setUsable("redo", canRedo);
    const deleted = [...all.values()].filter(({ isDeleted }) => isDeleted).length;
    const parts = [
      all.size > deleted && `${counted(all.size - deleted, "record")} edited by hand`,
      deleted > 0 && `${counted(deleted, "record")} deleted`,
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
    const number = this.edits[direction]();
    if (number === undefined) return;
    this.onReplay(number);
    announce(`${direction === "undo" ? "Undone" : "Redone"} in record ${number}.`);
  }
}
