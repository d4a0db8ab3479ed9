/** The inputs of one call, and the Node streams among them. */
import type { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { ignore } from "../../hub/items.js";
import { isList } from "../../model/field.js";
import { isHttpUrl } from "../../remote/url.js";
import { closeSource, type FileSource } from "./input.js";

/** One input, or an array or a set of them. */
export type FileSources = FileSource | readonly FileSource[] | ReadonlySet<FileSource>;

/**
 * Lists the sources. Each stream gets an error listener, so that one that fails before its turn
 * throws when it is read, and does not end the process.
 */
export function adoptSources(sources: FileSources): readonly FileSource[] {
  const list = isList(sources)
    ? sources
    : sources instanceof Set
      ? [...(sources as Set<FileSource>)]
      : [sources as FileSource];
  for (const stream of list.filter(isNodeStream)) stream.on("error", ignore);
  return list;
}

/** Closes the streams and iterators of a run, also those that it did not reach. */
export function releaseSources(sources: readonly FileSource[]): void {
  for (const source of sources) closeSource(source).catch(ignore);
}

/** The names of the inputs that have one, as a file's stream does. `"-"` is standard input. */
export function sourcePaths(sources: readonly FileSource[]): string[] {
  return sources.flatMap((source) => {
    if (isHttpUrl(source)) return [];
    if (typeof source === "string" || source instanceof URL) return pathOf(source);
    if (!isNodeStream(source)) return [];
    if ("path" in source && typeof source.path === "string") return source.path;
    if (!("fd" in source) || typeof source.fd !== "number") return [];
    return source.fd === 0 ? "-" : `/dev/fd/${source.fd}`;
  });
}

export function pathOf(path: string | URL): string {
  return typeof path === "string" ? path : fileURLToPath(path);
}

function isNodeStream(source: unknown): source is Readable {
  return typeof source === "object" && source !== null && "on" in source && "destroy" in source;
}
