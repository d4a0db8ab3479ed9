/**
 * `marchub/node`: files, gzip and threads.
 * @packageDocumentation
 */
export {
  convertFiles,
  type ConvertFilesOptions,
  type ConvertSummary,
} from "../node/convert-files.js";
export type { Fetch, HttpOptions } from "../remote/options.js";
export type { FileSource } from "../node/files/input.js";
export { type FileRecords, readFiles } from "../node/read-files.js";
export { writeFile, type WriteFileOptions } from "../node/write-file.js";
export type { ShardOptions } from "../node/files/inputs.js";
export type { LogOptions } from "../node/files/logs.js";
export type { FileSources } from "../node/files/sources.js";
export type { ConversionOptions } from "../node/job.js";
export type { ThreadOptions } from "../node/parallel/thread-count.js";
export type { ReadFilesOptions } from "../node/read-files.js";
