/** The lists of what to download and in which format. The format starts as the input's. */
import { byId } from "../dom.js";
import { charsetsIn } from "../loaded-input.js";
import { AS_READ, type FileFacts } from "../messages.js";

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
    const canCopy = files.every(
      ({ format, canBeCopied }) => format === first.format && canBeCopied,
    );
    const wasChosen = this.isChosen && (canCopy || !asRead.selected);
    if (name && canCopy) {
      asRead.text = `${name} as read, ${charsetsIn(files).join(", ")}`;
      if (!asRead.isConnected) list.prepend(asRead);
    } else asRead.remove();
    if (!wasChosen) list.value = asRead.isConnected ? AS_READ : nearestOutput(files, list);
    this.drawColumns();
  }

  private drawColumns(): void {
    byId("column-choice").hidden = !this.list.value.startsWith("columns");
  }
}

/** The output that is most like the first file. */
function nearestOutput(files: readonly FileFacts[], { options }: HTMLSelectElement): string {
  const { format, isBare } = files[0]!;
  const isMarc8 = charsetsIn(files).join() === "marc-8";
  const variants = [isBare && `${format} lines true`, isMarc8 && `${format} toCharset marc-8`];
  return [...options].find(({ value }) => variants.includes(value))?.value ?? format;
}
