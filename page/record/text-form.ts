/** The box in which the whole record is edited as MarcEdit text. */
import { recordLines } from "../../src/model/display.js";
import { button, byId, element, refill } from "../dom.js";
import type { PlainRecord } from "../messages.js";
import { type LineFault, parseRecordText } from "./record-text.js";

export class TextForm {
  /** Why the text has not gone into the record. */
  fault: string | undefined;
  private readonly box = byId<HTMLTextAreaElement>("record-text");

  constructor(onChange: (record: PlainRecord, box: HTMLElement) => void) {
    this.box.addEventListener("input", () => {
      const parsed = parseRecordText(this.box.value);
      this.setFault("line" in parsed ? parsed : undefined);
      if ("fields" in parsed) onChange(parsed, this.box);
    });
  }

  fill({ leader, fields }: PlainRecord): void {
    this.box.value = recordLines(leader, fields);
    this.box.rows = Math.min(22, fields.length + 4);
    this.setFault(undefined);
  }

  private setFault(fault: LineFault | undefined): void {
    this.fault = fault && `Line ${fault.line}: ${fault.message}.`;
    this.box.setAttribute("aria-invalid", String(fault !== undefined));
    if (!fault) return refill("text-fault", []);
    const link = button("", () => this.select(fault.line), `Line ${fault.line}`);
    const words = `: ${fault.message}. Until that is mended, your latest typing is not in the record.`;
    refill("text-fault", [element("span", "", link, words)]);
  }

  private select(line: number): void {
    const { box } = this;
    const lines = box.value.split("\n");
    const end = lines.slice(0, line).join("\n").length;
    // A box scrolls to its caret as it gets the focus, but not to a selection.
    box.setSelectionRange(end, end);
    box.focus();
    box.setSelectionRange(end - (lines[line - 1]?.length ?? 0), end);
  }
}
