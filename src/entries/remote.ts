/**
 * `marchub/remote`: records from OAI-PMH and SRU servers, over `fetch`.
 * @packageDocumentation
 */
export { harvest, type HarvestedRecords, search } from "../pipeline/remote-records.js";
export type { HarvestOptions } from "../remote/harvester.js";
export type { Fetch, HttpOptions, RemoteOptions } from "../remote/options.js";
export type { SearchOptions } from "../remote/searcher.js";
