/** The list of output formats, which starts at the input's, and the box for a table's columns. */
import { byId } from "../dom.js";
import { charsetsIn } from "../loaded-input.js";
import { AS_READ, type FileFacts, tableOf } from "../messages.js";

/** The formats whose records can be copied, by the names that the list has for them. */
const COPIED: Readonly<Record<string, string>> = {
  iso2709: "Binary MARC",
  mnemonic: "MarcEdit text",
};

export class OutputChoice {
  private readonly list = byId<HTMLSelectElement>("to");
  private readonly columns = byId<HTMLTextAreaElement>("columns");
  private readonly asRead = new Option("", AS_READ);
  private isChosen = false;

  constructor(onChange: () => void) {
    const examples = byId<HTMLSelectElement>("column-examples");
    this.list.addEventListener("change", () => {
      this.isChosen = true;
      this.drawColumns();
      onChange();
    });
    this.columns.addEventListener("input", onChange);
    byId("add-column").addEventListener("click", () => {
      this.columns.value = `${this.columns.value.trimEnd()}\n${examples.value}`.trimStart();
      this.columns.scrollTop = this.columns.scrollHeight;
      onChange();
    });
  }

  get request(): { output: string; columns: string } {
    return { output: this.list.value, columns: this.columns.value };
  }

  /** Lets the next input set the format again. */
  reset(): void {
    this.isChosen = false;
  }

  update(files: readonly FileFacts[]): void {
    const [first] = files;
    if (!first) return;
    const { list, asRead } = this;
    const name = COPIED[first.format];
    const canCopy = canCopyAll(files);
    const wasChosen = this.isChosen && (canCopy || !asRead.selected);
    if (name && canCopy) {
      asRead.text = `${name} as read, ${charsetsIn(files).join(", ")}`;
      if (!asRead.isConnected) list.prepend(asRead);
    } else asRead.remove();
    if (!wasChosen) list.value = asRead.isConnected ? AS_READ : nearestOutput(files, list);
    this.drawColumns();
  }

  private drawColumns(): void {
    byId("column-choice").hidden = tableOf(this.list.value)?.holds !== "columns";
  }
}

function canCopyAll(files: readonly FileFacts[]): boolean {
  const [{ format, hasByteOrderMark }] = files as [FileFacts];
  if (!files.every((file) => file.format === format && file.canBeCopied)) return false;
  // In ISO 2709 each record has its own charset. Texts can be joined only if they share one.
  const charsets = new Set([...charsetsIn(files), ...(hasByteOrderMark ? ["utf-8"] : [])]);
  return format === "iso2709" || files.length === 1 || charsets.size === 1;
}

/** The output that is most like the first file. */
function nearestOutput(files: readonly FileFacts[], { options }: HTMLSelectElement): string {
  const { format, isBare, count, name = "" } = files[0]!;
  const hasLines = isBare && (count > 1 || /\.(jsonl|ndj)/i.test(name));
  const isMarc8 =
    files.every((file) => file.format === format) && charsetsIn(files).join() === "marc-8";
  const variants = [hasLines && `${format} lines true`, isMarc8 && `${format} toCharset marc-8`];
  return [...options].find(({ value }) => variants.includes(value))?.value ?? format;
}
