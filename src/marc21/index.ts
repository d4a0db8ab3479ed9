/** `marchub/marc21`: what the tags of a MARC 21 bibliographic record mean. */
export { language, locations, notes, physicalDescription } from "./description.js";
export { type DublinCore, toDublinCore } from "../crosswalks/dublin-core/to-dublin-core.js";
export { unimarcToMarc21 } from "../crosswalks/unimarc/index.js";
export { controlNumber, isbn, isbns, issn, issnL, lccn, sudoc } from "./identifiers.js";
export {
  type FieldPair,
  fieldPairs,
  fieldsByOccurrence,
  type Linkage,
  linkedFields,
  originalField,
  parseLinkage,
} from "./linkage.js";
export { bibliographicSchema, lint } from "./lint.js";
export { matchKeys } from "./match-keys.js";
export { isAudiovisual, isBook, isMusic, isSerial } from "./material.js";
export {
  addedEntries,
  author,
  authors,
  authorsWithDates,
  type AuthorWithDates,
  corporateAuthor,
  names,
} from "./names.js";
export {
  placeOfPublication,
  publicationDate,
  publicationInfo,
  type PublicationInfo,
  publicationYear,
  publisher,
} from "./publication.js";
export type { AvramSchema } from "../rules/avram.js";
export type { LintOptions } from "../rules/checker.js";
export type { RulesChoice } from "../rules/rulebook.js";
export {
  geographicSubjects,
  subjects,
  subjectsWithSubdivision,
  topicalSubjects,
} from "./subjects.js";
export { issnTitle, series, title, titleWithResponsibility, uniformTitle } from "./titles.js";
