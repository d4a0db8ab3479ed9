/** Searches on an SRU server, one after another, each through all its pages. */
import { withPlace } from "../hub/policy.js";
import { utf8Text } from "../model/bytes.js";
import { MarcError } from "../model/diagnostic.js";
import { badOption } from "../model/option-values.js";
import { errorWithRemedy, remedy } from "../model/remedy.js";
import {
  chunksOfPage,
  Client,
  openingOf,
  type Page,
  type PageSource,
  wrapperOf,
} from "./client.js";
import type { RemoteOptions } from "./options.js";
import type { ServerResponse } from "./response.js";
import type { Part, RecordPart } from "./splitter.js";
import { diagnosticsIn, type SruDiagnostic, surrogateIn } from "./sru-diagnostics.js";
import { textAt } from "./xml.js";

/** The options of `search`. */
export interface SearchOptions extends RemoteOptions {
  /** The server's name for the form of the records. Default: `"marcxml"`, or else MARCXML's URI. */
  readonly recordSchema?: string | undefined;
}

const PROTOCOL = {
  name: "SRU",
  // A server that cannot make sense of a request may answer with either of the last two.
  roots: ["searchRetrieveResponse", "explainResponse", "diagnostics"],
  errors: "diagnostics/diagnostic",
};
/** In the order in which they are tried. SRU 2.0 has dropped both parameters, but some servers want them. */
const VERSIONS = [
  ...["1.2", "1.1", "2.0"].map((version) => ({ version, operation: "searchRetrieve" })),
  {},
];
const SCHEMAS = ["marcxml", "info:srw/schema/1/marcxml-v1.1"];
const PAGE_SIZES = [100, 50, 20, 10, 1];
/** Numbers in the standard's list of diagnostics. */
const [UNSUPPORTED_VERSION, OUT_OF_RANGE, UNKNOWN_SCHEMA] = [5, 61, 66];

/** `value` as a CQL term in which nothing is a wildcard, an anchor or a closing quote. */
export function cqlTerm(value: string): string {
  return `"${value.replace(/["\\*?^]/g, "\\$&")}"`;
}

export class Searcher implements PageSource {
  readonly progress = { count: 0, total: undefined as number | undefined };
  /** The queries that have been answered, and those that the server has refused in a forgiving run. */
  done = 0;
  refused = 0;
  private readonly client: Client;
  /** The first of each is in use. One that the server refuses is dropped. */
  private readonly versions = [...VERSIONS];
  private readonly schemas: string[];
  private readonly pageSizes = [...PAGE_SIZES];

  /** `onNotFound` gets the index of each query that finds no record. */
  constructor(
    address: string | { readonly href: string },
    private readonly queries: readonly string[],
    private readonly options: SearchOptions,
    private readonly onNotFound?: (at: number) => void,
  ) {
    this.client = new Client(address, PROTOCOL, options);
    this.schemas = options.recordSchema === undefined ? [...SCHEMAS] : [options.recordSchema];
    const given = ["query", "startRecord"].find((name) => this.client.base.searchParams.has(name));
    if (given) throw new MarcError("BAD_OPTION", `give the server's base URL, without ${given}=`);
    for (const query of queries)
      if (typeof query !== "string" || query.trim() === "")
        throw badOption("the query", "some CQL", query);
  }

  async *pages(): AsyncGenerator<Page, void> {
    for (const [at, query] of this.queries.entries()) {
      if ((yield* this.pagesOf(query)) === 0) this.onNotFound?.(at);
      this.done++;
    }
  }

  /** Returns how many records have come, or undefined if the server has refused the query. */
  private async *pagesOf(query: string): AsyncGenerator<Page, number | undefined> {
    const { policy } = this.client;
    let previous: string | undefined;
    for (let start = 1; ;) {
      const { response, parts, first } = await this.open(query, start);
      const place = { file: response.name };
      let position = start;
      if (first) {
        const text = utf8Text(first.bytes, first.dataStart, first.dataEnd);
        if (text === previous && textAt(wrapperOf(first), "recordPosition") !== String(start))
          throw response.error(
            "SERVER_ERROR",
            "the server ignores startRecord, and gives the same page again",
          );
        previous = text;
        yield {
          name: response.name,
          chunks: chunksOfPage(parts, (record) => this.check(record, position++, response)),
        };
      }

      const envelope = response.envelope!;
      const total = Number(textAt(envelope, "numberOfRecords") || NaN);
      const next = Math.max(position, Number(textAt(envelope, "nextRecordPosition")) || 0);
      if (this.queries.length === 1 && total >= 0) this.progress.total = total;
      // Some servers call the first position of an empty result out of range.
      const diagnostics = diagnosticsIn(envelope).filter(
        ({ number }) => number !== OUT_OF_RANGE || total !== 0,
      );
      if (!first) {
        const fault = emptyPageFault(diagnostics, start, total);
        if (!fault) return start - 1;
        // If no query is left to go on with, and nothing has come, the run has failed in every mode.
        if (++this.refused === this.queries.length && this.progress.count === 0)
          throw withPlace(fault, place);
        policy.skip(fault, place);
        return undefined;
      }
      for (const { words } of diagnostics)
        policy.accept(
          [{ code: "SERVER_ERROR", severity: "warning", message: `the server says: ${words}` }],
          place,
        );
      if (next > position)
        policy.skip(
          new MarcError("SERVER_ERROR", `the server leaves out records ${position} to ${next - 1}`),
          place,
        );
      const hasMore = total >= 0 ? next <= total : textAt(envelope, "nextRecordPosition") !== "";
      if (!hasMore) return next - 1;
      start = next;
    }
  }

  /** Asks for a page, in the first way that the server takes. `first` is its first record. */
  private async open(query: string, start: number) {
    const { skip = 0, limit = Infinity } = this.options;
    for (;;) {
      const response = this.client.request({
        ...this.versions[0],
        query,
        startRecord: start,
        maximumRecords: Math.max(
          1,
          Math.min(this.pageSizes[0]!, skip + limit - this.progress.count),
        ),
        recordSchema: this.schemas[0],
      });
      const groups = response.parts();
      const head = (await groups.next()).value as Part[];
      const first = head.find((part) => part.kind === "record");
      // A server may name an unknown schema in place of each record.
      const diagnostics = first
        ? [surrogateIn(first) ?? []].flat()
        : diagnosticsIn(response.envelope!);
      const isRefused =
        this.progress.count === 0 && diagnostics.some((each) => this.dropChoice(each));
      if (isRefused || !first) await groups.return();
      if (!isRefused) return { response, first, parts: startingWith(head, groups) };
    }
  }

  /** Returns whether the diagnostic refuses a choice of ours for which there is another. */
  private dropChoice({ number, details, words }: SruDiagnostic): boolean {
    const isVersion = number === UNSUPPORTED_VERSION || /^(version|operation)$/.test(details);
    const isSize = /maximumRecords/i.test(words);
    const choices = isVersion
      ? this.versions
      : isSize
        ? this.pageSizes
        : number === UNKNOWN_SCHEMA
          ? this.schemas
          : [];
    return choices.length > 1 && choices.shift() !== undefined;
  }

  private check(
    record: RecordPart,
    recordNumber: number,
    response: ServerResponse,
  ): (() => void) | undefined {
    const surrogate = surrogateIn(record);
    this.progress.count++;
    if (!surrogate && openingOf(record) !== "") return undefined;
    const fault = surrogate
      ? refusal([surrogate], "in place of the record the server says")
      : new MarcError("SERVER_ERROR", "the server gives no data for the record");
    return () => this.client.policy.skip(fault, { file: response.name, recordNumber });
  }
}

/** What is wrong if a page has no record. Undefined if that is only the result's end. */
function emptyPageFault(diagnostics: readonly SruDiagnostic[], start: number, total: number) {
  if (diagnostics.length > 0) return refusal(diagnostics, "the server says");
  if (total >= start)
    return new MarcError(
      "SERVER_ERROR",
      `the server has found ${total} records, but gives only ${start - 1}`,
    );
  const isAnswer = total >= 0 || start > 1;
  return isAnswer
    ? undefined
    : new MarcError(
        "SERVER_ERROR",
        "the answer has no records, no count of them and no diagnostic",
      );
}

function refusal(diagnostics: readonly SruDiagnostic[], opening: string): MarcError {
  const problem = `${opening}: ${diagnostics.map(({ words }) => words).join("; ")}`;
  if (!diagnostics.some(({ number }) => number === UNKNOWN_SCHEMA))
    return new MarcError("SERVER_ERROR", problem);
  return errorWithRemedy(
    "SERVER_ERROR",
    problem,
    remedy("{option} names the server's own", "recordSchema"),
  );
}

async function* startingWith<Item>(
  head: Item,
  rest: AsyncGenerator<Item, void>,
): AsyncGenerator<Item> {
  try {
    yield head;
    yield* rest;
  } finally {
    await rest.return();
  }
}
