/** Searches on an SRU server, one after another, each through all its pages. */
import { withPlace } from "../hub/policy.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { badOption } from "../model/option-values.js";
import { errorWithRemedy, optionError, remedy } from "../model/remedy.js";
import { Client } from "./client.js";
import type { RemoteOptions } from "./options.js";
import { chunksOfPage, type Page, type PageSource } from "./page.js";
import { startOfData } from "./record-part.js";
import type { ProtocolResponse } from "./response.js";
import { ResultSet } from "./result-set.js";
import type { Part, RecordPart } from "./splitter.js";
import { diagnosticsIn, type SruDiagnostic, surrogateIn } from "./sru-diagnostics.js";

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
const [UNSUPPORTED_VERSION, UNKNOWN_SCHEMA] = [5, 66];

/** `value` as a CQL term in which nothing is a wildcard, an anchor or a closing quote. */
export function cqlTerm(value: string): string {
  return `"${value.replace(/["\\*?^]/g, "\\$&")}"`;
}

export class Searcher implements PageSource {
  readonly progress = { count: 0, total: undefined as number | undefined };
  /** How many queries are over, and how many of those have failed in a forgiving run. */
  done = 0;
  failed = 0;
  private readonly client: Client;
  /** What may be asked for, by parameter. The first is in use, until the server refuses it. */
  private readonly choices = {
    version: [...VERSIONS],
    maximumRecords: [...PAGE_SIZES],
    recordSchema: [...SCHEMAS],
  };

  /** `onNotFound` gets the index of each query that finds no record. */
  constructor(
    address: string | { readonly href: string },
    private readonly queries: readonly string[],
    private readonly options: SearchOptions,
    private readonly onNotFound?: (at: number) => void,
  ) {
    this.client = new Client(address, PROTOCOL, options);
    const { searchParams } = this.client.base;
    const given = ["query", "startRecord"].find((name) => searchParams.has(name));
    if (given) throw new MarcError("BAD_OPTION", `give the server's base URL, without ${given}=`);
    if (options.recordSchema !== undefined) {
      if (searchParams.has("recordSchema"))
        throw optionError("recordSchema", "the URL has a recordSchema, so leave out {option}");
      this.choices.recordSchema = [options.recordSchema];
    }
    for (const [name, choices] of Object.entries(this.choices))
      if (searchParams.has(name)) choices.length = 1;
    for (const query of queries)
      if (typeof query !== "string" || query.trim() === "")
        throw badOption("the query", "some CQL", query);
  }

  async *pages(): AsyncGenerator<Page, void> {
    for (const [at, query] of this.queries.entries()) {
      const result = new ResultSet();
      const isWhole = yield* this.pagesOf(query, result);
      if (isWhole && result.next === 1) this.onNotFound?.(at);
      this.done++;
    }
    this.client.finish(this.progress.count);
  }

  /** Returns whether the result has come to its end. */
  private async *pagesOf(query: string, result: ResultSet): AsyncGenerator<Page, boolean> {
    const { policy } = this.client;
    for (;;) {
      const { response, parts } = await this.open(query, result.next);
      const place = { file: response.name };
      if (!parts) {
        const diagnostics = result.refusalsIn(response.envelope!);
        const fault =
          diagnostics.length > 0
            ? refusal(diagnostics, `to ${quote(query)} the server says`)
            : result.endWithout(response.envelope!);
        this.noteTotal(result);
        if (!fault) return true;
        // A run in which every query has failed, and nothing has come, fails in every mode.
        if (++this.failed === this.queries.length && this.progress.count === 0)
          throw withPlace(fault, place);
        policy.skip(fault, place);
        return false;
      }

      const take = (record: RecordPart) => this.take(record, result, response);
      yield {
        name: response.name,
        isMarc:
          this.options.recordSchema === undefined &&
          !this.client.base.searchParams.has("recordSchema"),
        chunks: chunksOfPage(this.withEnvelope(parts, response, result), take),
      };
      const { isRepeat, gap, hasMore } = result.endPage(response.envelope!);
      if (isRepeat)
        throw response.error(
          "SERVER_ERROR",
          "the server ignores startRecord, and gives the same records again",
        );
      if (gap) policy.skip(gap, place);
      if (!hasMore) return true;
    }
  }

  /** Reads the envelope as soon as it is there, since a limit may end the run within the page. */
  private async *withEnvelope(
    parts: AsyncIterable<Part[]>,
    response: ProtocolResponse,
    result: ResultSet,
  ) {
    for await (const group of parts) {
      const { envelope, name } = response;
      if (envelope) {
        const change = result.readTotal(envelope) ?? [];
        this.noteTotal(result);
        for (const message of diagnosticsIn(envelope)
          .map(({ text }) => `the server says: ${text}`)
          .concat(change))
          this.client.policy.accept([{ code: "SERVER_ERROR", severity: "warning", message }], {
            file: name,
          });
      }
      yield group;
    }
  }

  private noteTotal({ total }: ResultSet): void {
    if (this.queries.length === 1) this.progress.total = total;
  }

  /** Asks for a page, in the first way that the server takes. It has `parts` if it has records. */
  private async open(query: string, startRecord: number) {
    const { skip = 0, limit = Infinity } = this.options;
    const { choices, progress } = this;
    for (;;) {
      const response = this.client.request({
        ...choices.version[0],
        query,
        startRecord,
        maximumRecords: Math.max(
          1,
          Math.min(choices.maximumRecords[0]!, skip + limit - progress.count),
        ),
        recordSchema: choices.recordSchema[0],
      });
      const groups = response.parts();
      const head = (await groups.next()).value as Part[];
      const first = head.find((part) => part.kind === "record");
      // A server may name an unknown schema in place of each record.
      const diagnostics = first
        ? [surrogateIn(first) ?? []].flat()
        : diagnosticsIn(response.envelope!);
      const refused = diagnostics.map(parameterOf).find((name) => name && choices[name].length > 1);
      const triesAgain = refused !== undefined && progress.count === 0;
      if (first && !triesAgain) return { response, parts: startingWith(head, groups) };
      await groups.return();
      if (!triesAgain) return { response };
      choices[refused].shift();
    }
  }

  /** Counts a record, and is the `RecordCheck` for it. */
  private take(
    record: RecordPart,
    result: ResultSet,
    { name: file }: ProtocolResponse,
  ): (() => void) | undefined {
    const { client } = this;
    const surrogate = surrogateIn(record);
    const { isRepeat, gap } = result.add(record, surrogate !== undefined);
    if (isRepeat) return () => {};
    if (gap) client.policy.skip(gap, { file });
    this.progress.count++;
    if (!surrogate && startOfData(record) !== "") return undefined;
    const fault = surrogate
      ? refusal([surrogate], "in place of the record the server says")
      : new MarcError("SERVER_ERROR", "the server gives no data for the record");
    const recordNumber = result.next - 1;
    return () => client.skip(fault, { file, recordNumber }, record);
  }
}

/** The parameter of ours that a diagnostic refuses, if it is one for which there are other values. */
function parameterOf({ number, details, text }: SruDiagnostic) {
  if (number === UNSUPPORTED_VERSION || /^(version|operation)$/.test(details)) return "version";
  if (number === UNKNOWN_SCHEMA) return "recordSchema";
  return /maximumRecords/i.test(text) ? "maximumRecords" : undefined;
}

function refusal(diagnostics: readonly SruDiagnostic[], opening: string): MarcError {
  const problem = `${opening}: ${diagnostics.map(({ text }) => text).join("; ")}`;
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
