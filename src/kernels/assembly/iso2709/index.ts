// The kernel for ISO 2709.
export { findPlainFields, scanRecords, surveyData } from "./scan";
export { writeRecords } from "./write";
