import type { FormatTable } from "../hub/table.js";
import type { Page } from "../remote/page.js";
import type { OpenInput } from "./input.js";

/** The pages of a harvest or a search, as inputs. */
export async function* pageInputs(
  pages: AsyncIterable<Page>,
  formats: FormatTable,
): AsyncGenerator<OpenInput, void> {
  for await (const { name, chunks, isMarc } of pages) {
    // With a `start` an input is a part of a list, and gets no EMPTY_INPUT for holding no record.
    yield { name, chunks, isBytes: false, start: 0, ...(isMarc && { format: formats.marcxml }) };
  }
}
