/** `marchub/node`: files, gzip and threads. */
export { convertFiles, type ConvertFilesOptions, type ConvertSummary } from "./convert-files.js";
export type { FileSource } from "./files/input.js";
export { type FileRecords, readFiles } from "./read-files.js";
export { writeFile, type WriteFileOptions } from "./write-file.js";
