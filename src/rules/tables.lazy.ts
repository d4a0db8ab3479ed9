// Imported by name, since a bundler cannot shake a namespace object out of a program that has no use for it.
import {
  ARTICLES,
  AUTHORITY,
  BIBLIOGRAPHIC,
  CLASSIFICATION,
  COMMUNITY,
  HOLDINGS,
  ISO_LANGUAGES,
  UNIMARC,
} from "./tables.generated.js";

export default () => ({
  bibliographic: BIBLIOGRAPHIC,
  authority: AUTHORITY,
  holdings: HOLDINGS,
  classification: CLASSIFICATION,
  community: COMMUNITY,
  unimarc: UNIMARC,
  isoLanguages: ISO_LANGUAGES,
  articles: ARTICLES,
});
