/** Groups the records by kind of finding. A group's label quotes its first finding. */
import { visible } from "../../src/model/diagnostic.js";
import type { GroupUpdate, JobInput } from "../messages.js";
import { findingsOf, isFault } from "./findings.js";
import { groupRecords } from "./groups.js";
import { compileIfSound, resultOf } from "./steps.js";

export async function* check(request: JobInput<"check">): AsyncGenerator<GroupUpdate> {
  const script = await compileIfSound(request.steps);
  yield* groupRecords(request, (entry, addTo) => {
    if (!entry.record) addTo("skipped");
    for (const found of findingsOf(entry, resultOf(script, entry.record), request.rules)) {
      const { code, severity, message, tag } = found;
      if (isFault(found)) addTo("finding");
      if (code === "NO_RULES") addTo(`${code} ${message}`, () => message);
      else {
        const label = () => {
          const kind = code.charAt(0) + code.slice(1).toLowerCase().replaceAll("_", " ");
          return visible(`${kind}. The first ${severity}${tag ? `, in ${tag}` : ""}: ${message}`);
        };
        addTo(`${code} ${severity}`, label, severity);
      }
    }
  });
}
