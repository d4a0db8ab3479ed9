// The kernel for ISO 2709.
export { scanRecords, surveyData } from "./scan";
export { writeRecords } from "./write";
