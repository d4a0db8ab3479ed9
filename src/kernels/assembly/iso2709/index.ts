// The kernel for ISO 2709.
export { decodeMarc8 } from "./marc8";
export { findPlainFields, scanRecords, surveyData } from "./scan";
export { writeRecords } from "./write";
