import type { Page } from "../remote/client.js";
import type { OpenInput } from "./input.js";

/** The pages of a harvest or a search, as inputs. */
export async function* pageInputs(pages: AsyncIterable<Page>): AsyncGenerator<OpenInput, void> {
  // Like a shard, a page is a part of a list, and may rightly hold no record.
  for await (const page of pages) yield { ...page, isBytes: false, start: 0 };
}
