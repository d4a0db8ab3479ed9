/** The download, which is saved at once only if it lacks nothing. */
import { byId, counted, placedItem, setUsable } from "./dom.js";
import type { Written } from "./messages.js";

export function clearOutput(): void {
  for (const link of [byId<HTMLAnchorElement>("save"), byId<HTMLAnchorElement>("report")]) {
    URL.revokeObjectURL(link.href);
    link.hidden = true;
  }
  for (const id of ["outcome", "losses"]) byId(id).replaceChildren();
  setBusy(false);
}

export function showWriting(progress: number): void {
  byId<HTMLProgressElement>("writing").value = progress;
  setBusy(true);
}

export function showWritten(result: Written, inputName: string): void {
  const { blob, extension, count, omissions, losses, findings, report } = result;
  const stem = inputName.replace(/(?<=.)\.[^.]*$/, "");
  const faults = [
    omissions > 0 && `${counted(omissions, "record or stretch", "records or stretches")} left out`,
    losses > 0 && `${counted(losses, "loss", "losses")} on writing`,
  ].filter(Boolean);
  setBusy(false);
  byId("outcome").textContent = `${[`${counted(count, "record")} written`, ...faults].join("; ")}.`;
  byId("losses").replaceChildren(...findings.map(placedItem));
  if (report.size > 0) offer("report", report, `${stem}.report.txt`);

  const save = offer("save", blob, stem + extension);
  save.textContent = `Save ${save.download} ${faults.length > 0 ? "anyway" : "again"}`;
  if (faults.length > 0) save.focus();
  else save.click();
}

function setBusy(isBusy: boolean): void {
  byId("writing").hidden = !isBusy;
  setUsable("download", !isBusy);
}

function offer(id: string, blob: Blob, name: string): HTMLAnchorElement {
  const link = byId<HTMLAnchorElement>(id);
  return Object.assign(link, { href: URL.createObjectURL(blob), download: name, hidden: false });
}
