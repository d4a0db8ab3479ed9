/** The box in which the whole record is edited as MarcEdit text. */
import { recordLines } from "../../src/model/display.js";
import { byId } from "../dom.js";
import type { PlainRecord } from "../messages.js";
import { parseRecordText } from "./record-text.js";

export class TextForm {
  /** Why the text has not gone into the record. */
  fault: string | undefined;
  private readonly box = byId<HTMLTextAreaElement>("record-text");

  constructor(onChange: (record: PlainRecord, box: HTMLElement) => void) {
    this.box.addEventListener("input", () => {
      const parsed = parseRecordText(this.box.value);
      this.setFault(typeof parsed === "string" ? parsed : undefined);
      if (typeof parsed !== "string") onChange(parsed, this.box);
    });
  }

  fill({ leader, fields }: PlainRecord): void {
    this.box.value = recordLines(leader, fields);
    this.box.rows = Math.min(22, fields.length + 4);
    this.setFault(undefined);
  }

  private setFault(fault: string | undefined): void {
    this.fault = fault;
    this.box.setAttribute("aria-invalid", String(fault !== undefined));
    byId("text-fault").textContent = fault
      ? `${fault} Until that is mended, your latest typing is not in the record.`
      : "";
  }
}
