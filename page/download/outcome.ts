/** Puts into words what a download holds and lacks. */
import { counted } from "../dom.js";
import type { WriteCounts } from "../messages.js";

const figure = (count: number) => count.toLocaleString("en");

/** Whether it lacks something that the user has not asked to leave out. */
export function isLacking({ missing, unread, withLosses }: WriteCounts): boolean {
  return missing + unread + withLosses > 0;
}

/** `unit` is what `written` counts. */
export function outcomeOf(counts: WriteCounts, unit: string): string {
  const { written, changed, deleted, rejected, missing, unread, withLosses, unrepaired } = counts;
  const parts = [
    written > 0
      ? `${counted(written, unit)} written`
      : `Nothing is saved, since there is no ${unit} to write`,
    changed > 0 && `${figure(changed)} changed`,
    deleted > 0 && `${figure(deleted)} deleted by hand`,
    rejected > 0 && `${figure(rejected)} left out by the steps`,
    missing > 0 && `${counted(missing, "record")} left out for an error`,
    unread > 0 && `${counted(unread, "part")} of the input cannot be read`,
    withLosses > 0 && `${counted(withLosses, "record loses", "records lose")} something`,
  ];
  const kept = `${counted(unrepaired, "damaged record is", "damaged records are")} copied unrepaired`;
  const advice = unrepaired > 0 ? ` ${kept}; any other output format repairs what it can.` : "";
  return `${parts.filter(Boolean).join("; ")}.${advice}`;
}
