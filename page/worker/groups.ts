/** The loop of every job that sorts records into groups. */
import type { GroupUpdate, RecordGroup, Records } from "../messages.js";
import { entriesOf, type Entry } from "./batch.js";

/** Adds the current record to a group. One without a label is counted, and not listed. */
type AddToGroup = (key: string, label?: () => string, severity?: RecordGroup["severity"]) => void;

/** Lets `visit` add each record that is not deleted to groups, and answers after each batch. */
export async function* groupRecords(
  records: Records,
  visit: (entry: Entry, addTo: AddToGroup) => void,
): AsyncGenerator<GroupUpdate> {
  for await (const { entries, progress } of entriesOf(records)) {
    const groups = new Map<string, RecordGroup>();
    for (const entry of entries) {
      if (entry.isDeleted) continue;
      visit(entry, (key, label, severity) => {
        if (!groups.has(key))
          groups.set(key, { key, label: label?.() ?? "", severity, numbers: [] });
        const { numbers } = groups.get(key)!;
        if (numbers.at(-1) !== entry.number) numbers.push(entry.number);
      });
    }
    yield { progress, groups: [...groups.values()] };
  }
}
