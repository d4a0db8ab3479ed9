/** What is known of the whole input. */
import { announce, byId, counted, element, placedItem } from "./dom.js";
import type { Summary } from "./messages.js";

export function clearSummary(name: string): void {
  byId("name").textContent = name;
  for (const id of ["facts", "notices"]) byId(id).replaceChildren();
  byId("empty").hidden = true;
  byId("summary").hidden = byId("reading").hidden = false;
  byId("reading").removeAttribute("value");
  announce(`Reading ${name}`);
}

export function showSummary(summary: Summary): void {
  const { format = "unknown", records, withFindings, skipped, notices, done } = summary;
  const charset = summary.charsets.join(", ") || "unknown";
  const facts = {
    Format: format,
    Charset: charset,
    Records: records,
    "With findings": withFindings,
    Skipped: skipped,
  };
  byId("facts").replaceChildren(
    ...Object.entries(facts).map(([name, value]) =>
      element("div", "", element("dt", "", name), element("dd", "", value.toLocaleString("en"))),
    ),
  );
  if (skipped > 0) byId("facts").lastElementChild!.className = "error";
  byId("notices").replaceChildren(...notices.map(placedItem));
  byId<HTMLProgressElement>("reading").value = summary.progress;
  byId("reading").hidden = done;
  if (!done) return;
  const read = `Read ${counted(records, "record")}: ${format}, ${charset}.`;
  announce(
    `${read} ${withFindings} with findings, ${skipped} skipped. ${notices[0]?.message ?? ""}`,
  );
}

/** For what is no fault of the data, such as a file that has changed on disk. */
export function showFailure(message: string): void {
  byId("empty").hidden = byId("reading").hidden = true;
  byId("summary").hidden = false;
  byId("notices").prepend(placedItem({ code: "", severity: "error", message }));
  announce(message);
}
