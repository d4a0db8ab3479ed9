/** An OAI-PMH 2.0 repository: its verbs, its errors and its resumption tokens. */
import { readToEnd } from "../hub/items.js";
import { MarcError, quote } from "../model/diagnostic.js";
import { Client, type Query } from "./client.js";
import type { RemoteOptions } from "./options.js";
import type { ProtocolResponse } from "./response.js";
import type { Part } from "./splitter.js";
import { redactParameters } from "./url.js";
import { elementsAt, textAt, textOf, type XmlNode } from "./xml.js";

const PROTOCOL = { name: "OAI-PMH", roots: ["OAI-PMH"], errors: "error" };
/** The error by which each verb says that its list is empty. */
const EMPTY_LISTS: Readonly<Record<string, string>> = {
  ListRecords: "noRecordsMatch",
  ListSets: "noSetHierarchy",
};
const ARGUMENTS = [
  "verb",
  "metadataPrefix",
  "set",
  "from",
  "until",
  "resumptionToken",
  "identifier",
];

export interface ListPage {
  readonly response: ProtocolResponse;
  /** They have to be read before the next page is asked for. An error of the server's is thrown from here. */
  readonly parts: AsyncIterable<Part[]>;
}

export class Repository extends Client {
  constructor(address: string | { readonly href: string }, options: RemoteOptions) {
    super(address, PROTOCOL, options);
    const given = ARGUMENTS.find((name) => this.base.searchParams.has(name));
    if (given)
      throw new MarcError("BAD_OPTION", `give the repository's base URL, without ${given}=`);
  }

  /** Whether its dates have seconds. Every repository takes days. */
  async hasSeconds(): Promise<boolean> {
    const [identity = {}] = await this.answers("Identify");
    return textAt(identity, "granularity").includes("T");
  }

  async formats(): Promise<{ prefix: string; namespace: string; schema: string }[]> {
    return (await this.answers("ListMetadataFormats", "/metadataFormat")).map((format) => ({
      prefix: textAt(format, "metadataPrefix"),
      namespace: textAt(format, "metadataNamespace"),
      schema: textAt(format, "schema"),
    }));
  }

  async sets(): Promise<{ set: string; name: string }[]> {
    const sets = await this.answers("ListSets", "/set");
    return sets.map((set) => ({ set: textAt(set, "setSpec"), name: textAt(set, "setName") }));
  }

  /** Each page of a verb's answer. */
  *list(verb: string, first: Query = {}): Generator<ListPage, void> {
    const tokens = new Set<string>();
    let next: Query | undefined = first;
    // A page is checked when it is whole, which is before its records are read unless it is huge.
    async function* checked(response: ProtocolResponse) {
      for await (const parts of response.parts()) {
        if (response.envelope) next = nextPage(response, verb, tokens);
        yield parts;
      }
    }
    while (next) {
      const response = this.request({ verb, ...next });
      next = undefined;
      yield { response, parts: checked(response) };
      if (!response.envelope) throw new Error("a page of the list has not been read to its end");
    }
  }

  /** The elements at `path` within a verb's own, from all its pages. */
  private async answers(verb: string, path = ""): Promise<XmlNode[]> {
    const pages = [];
    for (const { response, parts } of this.list(verb)) {
      await readToEnd(parts);
      pages.push(elementsAt(response.envelope!, verb + path));
    }
    return pages.flat();
  }
}

/** Some servers put it after the list, and not within it. */
export function tokenIn(envelope: XmlNode, verb: string): XmlNode | undefined {
  return (
    elementsAt(envelope, `${verb}/resumptionToken`)[0] ?? elementsAt(envelope, "resumptionToken")[0]
  );
}

/** Throws the server's errors. `tokens` holds those of the earlier pages. */
function nextPage(
  response: ProtocolResponse,
  verb: string,
  tokens: Set<string>,
): Query | undefined {
  const envelope = response.envelope!;
  const errors = elementsAt(envelope, "error");
  const faults = errors.filter((error) => textOf(error, "@code") !== EMPTY_LISTS[verb]);
  if (faults.length > 0) {
    const words = faults.map((error) =>
      [textOf(error, "@code") || "an error", textOf(error).trim()].filter(Boolean).join(": "),
    );
    throw response.error(
      "SERVER_ERROR",
      redactParameters(`the server answered ${words.join("; ")}`),
    );
  }
  if (errors.length === 0 && elementsAt(envelope, verb).length === 0)
    throw response.error("SERVER_ERROR", `the answer has neither <${verb}> nor an error`);

  // A blank may be part of a token. One beside a line end only lays the XML out.
  const token = textOf(tokenIn(envelope, verb)).replace(/^\s*\n\s*|(?<!\s)\s*\n\s*$/g, "");
  if (token.trim() === "") return undefined;
  if (tokens.has(token))
    throw response.error(
      "SERVER_ERROR",
      `the resumptionToken ${quote(token)} has come before, so the list would never end`,
    );
  tokens.add(token);
  return { resumptionToken: token };
}
