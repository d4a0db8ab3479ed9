/** Words what either path has to report of a record. The kinds are those of the kernel. */
import * as kinds from "../../bytes/xml-memory.js";
import { quote, type Reporter, spell } from "../../model/diagnostic.js";
import { repairField } from "../repair.js";

/** Where a remark is of a name and a text, a blank parts them. */
export function report(kind: number, text: string, context: Reporter, tag?: string): void {
  const extra = (message: string) => context.warn("EXTRA_DATA", message, tag);
  const leftOut = (what: string) => extra(`MARC has no place for ${what}, and it is left out`);
  const repair = (ind1: string, subfields: { code: string; value: string }[]) =>
    void repairField({ tag: tag!, ind1, ind2: " ", subfields }, context);
  const blank = text.indexOf(" ");
  switch (kind) {
    case kinds.SHORT_TAG:
      return void repairField({ tag: text, value: "" }, context);
    case kinds.ODD_INDICATOR:
      return repair(text, []);
    case kinds.NO_CODE:
      return repair(" ", [{ code: "", value: text }]);
    case kinds.EXTRA_INDICATOR: {
      const indicator = `${text.slice(0, blank)}=${quote(text.slice(blank + 1))}`;
      return context.warn(
        "BAD_INDICATOR",
        `${indicator} is left out: a field has two indicators`,
        tag,
      );
    }
    case kinds.RENAMED_SUBFIELD:
      return context.warn(
        "BAD_XML",
        `the element <${text.toLowerCase()}> is read as a subfield`,
        tag,
      );
    case kinds.FORBIDDEN:
      return context.warn(
        "BAD_XML",
        `XML does not allow ${spell(text).slice(1, -1)}; it is read all the same`,
        tag,
      );
    case kinds.INNER_MARKUP:
      return extra(
        `the markup <${text.toLowerCase()}> inside a value is left out, and its text kept`,
      );
    case kinds.GROUP:
      return extra(
        `the markup <${text.toLowerCase()}> around fields is left out, and the fields kept`,
      );
    case kinds.STRAY_TEXT:
      return leftOut(`the text ${quote(text.trim())}`);
    case kinds.FOREIGN:
      return leftOut(
        `the element <${text.slice(0, blank).toLowerCase()}> with ${quote(text.slice(blank).trim())}`,
      );
  }
}
