/** The ways in: a chosen file, a drop, a paste, and the settings for reading. */
import { byId } from "./dom.js";
import type { Source } from "./messages.js";

const CHARSETS = `utf-8 marc-8 iso-5426 utf-16le utf-16be windows-1250 windows-1251 windows-1252
  windows-1253 windows-1254 windows-1255 windows-1256 windows-1257 iso-8859-1 iso-8859-2 iso-8859-5
  iso-8859-15 cp437 cp850 cp852 cp866 koi8-r macintosh gb18030 big5 shift_jis euc-jp euc-kr`;
/** A text box takes long to lay out more than this, so a longer paste goes around it. */
const LONGEST_TYPED = 100_000;
const TYPING_PAUSE = 300;

/** `isNew` is false when only a setting has changed. */
export function watchInput(open: (source: Source, isNew: boolean) => void): void {
  const [file, lint] = [byId<HTMLInputElement>("file"), byId<HTMLInputElement>("lint")];
  const [from, charset] = [byId<HTMLSelectElement>("from"), byId<HTMLSelectElement>("charset")];
  const text = byId<HTMLTextAreaElement>("text");
  let blob: Blob | undefined;
  let typing: ReturnType<typeof setTimeout> | undefined;

  const read = (isNew: boolean) => {
    if (!blob) return;
    // Pasted text has been decoded already, whatever charset it declares.
    charset.disabled = !(blob instanceof File);
    const named = charset.disabled ? "utf-8" : charset.value || undefined;
    open({ blob, format: from.value || undefined, charset: named, lint: lint.checked }, isNew);
  };
  const take = (input: File | string | undefined) => {
    if (!input) return;
    clearTimeout(typing);
    blob = typeof input === "string" ? new Blob([input]) : input;
    if (input !== text.value) text.value = "";
    // A charset named for one file would garble the next without a word.
    charset.value = "";
    read(true);
  };
  const contentOf = (data: DataTransfer | null) => data?.files[0] ?? data?.getData("text/plain");

  charset.append(...CHARSETS.split(/\s+/).map((name) => new Option(name)));
  for (const setting of [from, charset, lint])
    setting.addEventListener("change", () => read(false));
  file.addEventListener("change", () => {
    take(file.files?.[0]);
    // Lets the same file be chosen again after it has been edited.
    file.value = "";
  });
  text.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(() => take(text.value), TYPING_PAUSE);
  });
  document.addEventListener("paste", (event) => {
    const content = contentOf(event.clipboardData);
    const isShort = typeof content === "string" && content.length <= LONGEST_TYPED;
    if (event.target === byId("number") || (event.target === text && isShort)) return;
    event.preventDefault();
    take(content);
  });
  // Text that is dragged within the page would land as new input, and replace the file.
  document.addEventListener("dragstart", (event) => event.preventDefault());
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") take(contentOf(event.dataTransfer));
    });
  }
}
