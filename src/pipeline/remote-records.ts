/** The functions of `marchub/remote`. */
import { formats } from "../hub/full.js";
import { type Records, trackPlace } from "../hub/latest-place.js";
import { withOneConsole } from "../hub/open.js";
import { checkOptions, KNOWN } from "../hub/option-names.js";
import { readSettings } from "../hub/settings.js";
import { stoppable } from "../hub/stoppable.js";
import { MarcError } from "../model/diagnostic.js";
import type { PageSource } from "../remote/page.js";
import { Harvester, type HarvestOptions } from "../remote/harvester.js";
import type { RemoteOptions } from "../remote/options.js";
import { Searcher, type SearchOptions } from "../remote/searcher.js";
import { InputReader } from "./input-reader.js";
import { pageInputs } from "./remote-input.js";

/** The records of `harvest`, for `for await`. */
export interface HarvestedRecords extends Records {
  /** After the last record: the server's date to pass as `since` next time. Undefined if the list has not come whole. */
  readonly nextSince: string | undefined;
}

/**
 * Harvests MARC records from an OAI-PMH repository, one request at a time. `signal`, `break` and
 * `return()` end the request that is under way.
 *
 * @throws A `MarcError` at once for a wrong URL, date or name of an option. The loop throws one for bad data, for an
 * error of the server's (`SERVER_ERROR`) or for a request that keeps failing (`BAD_RESPONSE`,
 * `CUT_OFF`); or the signal's reason.
 * @example
 * ```ts
 * import { harvest } from "marchub/remote";
 *
 * async function printChanges(since: string) {
 *   const records = harvest("https://example.org/oai", { since, onDeleted: console.log });
 *   for await (const record of records) console.log(record.value("245", "a"));
 *   return records.nextSince;
 * }
 * ```
 */
export function harvest(
  url: string | { readonly href: string },
  options: HarvestOptions = {},
): HarvestedRecords {
  const [records, source] = recordsFrom(
    options,
    "set since until prefix onDeleted",
    (own) => new Harvester(url, own),
  );
  return Object.defineProperty(records, "nextSince", {
    get: () => source.nextSince,
  }) as HarvestedRecords;
}

/**
 * Gives all that an SRU server finds for a CQL query, up to `limit`, one request at a time.
 *
 * @throws As `harvest` does. A diagnostic of the server's is a `SERVER_ERROR` in its words.
 * @example
 * ```ts
 * import { search } from "marchub/remote";
 *
 * async function printTitles() {
 *   for await (const record of search("https://example.org/sru", "dc.title = owls", { limit: 20 }))
 *     console.log(record.value("245", "a"));
 * }
 * ```
 */
export function search(
  url: string | { readonly href: string },
  cql: string,
  options: SearchOptions = {},
): Records {
  return recordsFrom(options, "recordSchema", (own) => new Searcher(url, [cql], own))[0];
}

function recordsFrom<Options extends RemoteOptions, Source extends PageSource>(
  given: Options,
  ownNames: string,
  open: (options: Options) => Source,
): [Records, Source] {
  const options = withOneConsole(checkOptions(given, true));
  const names = `${ownNames} headers timeout retries fetch`.split(" ");
  // A misspelled `since` would fetch everything.
  const unknown = Object.keys(given).find(
    (name) => !Object.hasOwn(KNOWN, name) && !names.includes(name),
  );
  if (unknown)
    throw new MarcError(
      "BAD_OPTION",
      `"${unknown}" is no option; beside those for reading there are ${names.join(", ")}`,
    );
  // This ends a request or a wait, at `return()` as well as at an abort.
  const stopping = new AbortController();
  const source = open({ ...options, signal: stopping.signal });
  const reader = new InputReader(readSettings(formats, options));
  const batches = reader.batches(pageInputs(source.pages(), formats));
  const nextBatch = async () => (await batches.next()).value?.records;
  const close = async () => {
    stopping.abort();
    await batches.return();
  };
  const records = stoppable(nextBatch, close, options.signal, (record) =>
    note(record, reader.reader!),
  );
  const note = trackPlace(records);
  return [records, source];
}
