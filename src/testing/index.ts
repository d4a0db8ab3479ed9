/** `marchub/testing`: a kit for Vitest, Jest and `node:test` that depends on none of them. */
export { type MarcArbitraries, marcArbitraries } from "./arbitraries.js";
export { assertRecordsEqual, assertRoundTrip } from "./assertions.js";
export { assertFormatConforms, type ConformanceOptions } from "./conformance.js";
export { type Difference, type DiffOptions, diffRecords } from "../steps/diff/diff.js";
export { formatDiff } from "../steps/diff/format-diff.js";
export type { MarcInput } from "./input.js";
export { type MarcMatchers, marcMatchers, toBeValidMarc, toEqualMarc } from "./matchers.js";
export { marcSerializer } from "./snapshot.js";
export { marc } from "./template.js";
export type { ValidityOptions } from "./validity.js";
