/** What OAI-PMH and SRU share: requests to one base URL, and the policy for bad data. */
import { Policy } from "../hub/policy.js";
import { MarcError, type Place } from "../model/diagnostic.js";
import { parseUrl } from "./http.js";
import type { RemoteOptions } from "./options.js";
import { type Protocol, ProtocolResponse } from "./response.js";
import { Retrier } from "./retry.js";
import type { RecordPart } from "./splitter.js";

export type Query = Readonly<Record<string, string | number | undefined>>;

export class Client {
  readonly base: URL;
  readonly policy: Policy;
  private readonly retrier: Retrier;
  private skipped = 0;

  constructor(
    address: string | { readonly href: string },
    private readonly protocol: Protocol,
    private readonly options: RemoteOptions,
  ) {
    this.base = parseUrl(address);
    this.policy = new Policy(options);
    this.retrier = new Retrier(options, this.policy);
  }

  /** The base URL's own parameters stay as they are written, and stand in place of ours. */
  request(parameters: Query): ProtocolResponse {
    const url = new URL(this.base);
    const added = Object.entries(parameters)
      .filter(([name, value]) => value !== undefined && !url.searchParams.has(name))
      .map(([name, value]) => `${name}=${encodeURIComponent(value!)}`);
    url.search = [url.search.slice(1), ...added].filter(Boolean).join("&");
    return new ProtocolResponse(url, this.protocol, this.options, this.retrier);
  }

  /** Gives up a record for which the server has sent no data. */
  skip(fault: MarcError, place: Place, { bytes }: RecordPart): void {
    this.skipped++;
    this.policy.skip(fault, place, () => bytes.slice());
  }

  /** Throws if all `count` records were skipped, which must not count as success. */
  finish(count: number): void {
    if (count > 0 && count === this.skipped)
      throw new MarcError("NO_RECORDS", "the server has sent no record that can be read");
  }
}
