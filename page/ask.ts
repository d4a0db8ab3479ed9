import { byId } from "./dom.js";

/** Asks before something is thrown away. Enter and Escape both keep it. */
export function ask(question: string, keep: string, discard: string): Promise<boolean> {
  const dialog = byId<HTMLDialogElement>("dialog");
  if (dialog.open) return Promise.resolve(false);
  byId("question").textContent = question;
  return new Promise((resolve) => {
    const answer = (isDiscarded: boolean) => {
      dialog.close();
      resolve(isDiscarded);
    };
    Object.assign(byId("keep"), { textContent: keep, onclick: () => answer(false) });
    Object.assign(byId("discard"), { textContent: discard, onclick: () => answer(true) });
    dialog.oncancel = () => answer(false);
    dialog.showModal();
  });
}
