/** The ways in: chosen files, a drop, a paste, and the settings for reading. */
import { byId } from "./dom.js";
import type { ReadRequest } from "./messages.js";

const CHARSETS = {
  "For MARC": "utf-8 marc-8 iso-5426 danmarc",
  "Western European": "windows-1252 iso-8859-1 iso-8859-15 cp437 cp850 macintosh",
  "Central European": "windows-1250 iso-8859-2 cp852",
  Cyrillic: "windows-1251 iso-8859-5 cp866 koi8-r",
  Greek: "windows-1253",
  Turkish: "windows-1254",
  Hebrew: "windows-1255",
  Arabic: "windows-1256",
  Baltic: "windows-1257",
  Chinese: "gb18030 big5",
  Japanese: "shift_jis euc-jp",
  Korean: "euc-kr",
  "UTF-16": "utf-16le utf-16be",
};
/** A text box is slow to lay out more than this, so a longer paste is read without being shown. */
const LONGEST_TYPED = 100_000;
const TYPING_PAUSE = 300;

/**
 * `mayReplace` says whether what is open may go, and is told what would replace it. `isNew` is
 * false when only a setting has changed.
 */
export function watchInput(
  mayReplace: (action: string, mayBeSlip: boolean) => Promise<boolean> | true,
  open: (source: ReadRequest, isNew: boolean) => void,
): void {
  const [file, mend] = [byId<HTMLInputElement>("file"), byId<HTMLInputElement>("mend")];
  const [from, charset] = [byId<HTMLSelectElement>("from"), byId<HTMLSelectElement>("charset")];
  const text = byId<HTMLTextAreaElement>("text");
  let files: readonly Blob[] = [];
  /** The controls as they were when the open input was read. */
  let last = { from: "", charset: "", mend: false, text: "" };
  let typing: ReturnType<typeof setTimeout> | undefined;

  const setControls = (to: typeof last) => {
    [from.value, charset.value, mend.checked] = [to.from, to.charset, to.mend];
    if (text.value !== to.text) text.value = to.text;
  };
  const read = (isNew: boolean) => {
    last = { from: from.value, charset: charset.value, mend: mend.checked, text: text.value };
    // Pasted text has been decoded already, whatever charset it declares.
    charset.disabled = !(files[0] instanceof File);
    const named = charset.disabled ? "utf-8" : charset.value || undefined;
    const format = from.value || undefined;
    open({ files, format, charset: named, fixDoubleEncoding: mend.checked }, isNew);
  };
  const take = async (input: File[] | string, isPasted = false) => {
    if (input.length === 0) return;
    clearTimeout(typing);
    const isText = typeof input === "string";
    const action = isText ? "Reading the pasted text" : "Opening another file";
    if (!(await mayReplace(action, isPasted))) return setControls(last);
    const typed = input === text.value ? input : "";
    // A setting for one input would garble the next without a word. It stays for more typing.
    if (files.length > 0 && !(typed && last.text))
      setControls({ from: "", charset: "", mend: false, text: typed });
    else if (!typed) text.value = "";
    files = isText ? [new Blob([input])] : input;
    read(true);
  };

  for (const [label, names] of Object.entries(CHARSETS)) {
    const group = Object.assign(document.createElement("optgroup"), { label });
    group.append(...names.split(" ").map((name) => new Option(name)));
    charset.append(group);
  }
  for (const setting of [from, charset, mend]) {
    setting.addEventListener("change", async () => {
      if (files.length === 0) return;
      if (await mayReplace("Reading the input again", false)) read(false);
      else setControls(last);
    });
  }
  file.addEventListener("change", () => {
    void take([...file.files!]);
    // Lets the same file be chosen again after it has been edited.
    file.value = "";
  });
  text.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => take(text.value), TYPING_PAUSE);
  });

  const receive = (event: Event, data: DataTransfer | null) => {
    const { target } = event;
    if (target === byId("tables")) return;
    const isBox = target instanceof Element && target.matches("textarea, .typed");
    // An office program copies a picture along with its text.
    const pasted = data?.getData("text/plain") ?? "";
    const isForBox = isBox && event.type === "paste" && pasted !== "";
    const content = data?.files.length && !isForBox ? [...data.files] : pasted;
    if (typeof content === "string" && isBox && (target !== text || content.length < LONGEST_TYPED))
      return;
    event.preventDefault();
    void take(content, event.type === "paste" && target !== text);
  };
  document.addEventListener("paste", (event) => receive(event, event.clipboardData));
  // Text that is dragged within the page would land as new input, and replace the file.
  document.addEventListener("dragstart", (event) => event.preventDefault());
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") receive(event, event.dataTransfer);
      else event.preventDefault();
    });
  }
}
