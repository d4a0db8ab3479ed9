/** Words as a search compares them: without case, accents, hyphens and apostrophes. */
import { foldLetters } from "../src/marc21/fold.js";

const DROPPED = /[\u2019\u2010\u2011\u00ad'-]/g;
/** A blank or a dash in a term, with any punctuation around it. */
const GAP = /[\p{P}\s]*[\p{Pd}\s][\p{P}\s]*/u;
/** What a gap matches. It may be nothing, since hyphens are dropped. A line end parts fields. */
const ANY_GAP = String.raw`[\p{P}\p{Zs}\t]*`;

/** A text folds to what its characters fold to, one by one. */
export function fold(text: string): string {
  return foldLetters(text).replace(DROPPED, "");
}

/** Patterns for a query's words and its quoted phrases, to be found in folded text. */
export function termsOf(query: string): RegExp[] {
  const terms = [...query.matchAll(/["“„]([^"“”]+)["“”]|\S+/g)].map(
    ([word, phrase]) => phrase ?? word.replace(/^\p{P}+|\p{P}+$/gu, ""),
  );
  const patterns = terms
    .map((term) => term.split(GAP).map(fold).filter(Boolean).map(escaped).join(ANY_GAP))
    .filter(Boolean);
  // A query of nothing but punctuation is meant as it stands.
  if (patterns.length === 0) patterns.push(escaped(fold(query.trim())));
  return patterns.filter(Boolean).map((pattern) => new RegExp(pattern, "gu"));
}

function escaped(text: string): string {
  return text.replace(/[$()*+./?[\\\]^{|}]/g, "\\$&");
}

/** Each of a field's values in pieces, of which every second one holds a term or a part of one. */
export function splitAtTerms(values: readonly string[], terms: readonly RegExp[]): string[][] {
  const folded = terms.length > 0 ? values.map(fold).join(" ") : "";
  const isHit = new Uint8Array(folded.length);
  for (const term of terms)
    for (const { 0: found, index } of folded.matchAll(term))
      isHit.fill(1, index, index + found.length);
  if (!isHit.includes(1)) return values.map((value) => [value]);
  let at = -1;
  return values.map((value) => {
    const pieces = [""];
    at++;
    for (const character of value) {
      const { length } = fold(character);
      // An accent stays with its letter.
      if (length > 0 && isHit[at] === pieces.length % 2) pieces.push("");
      pieces[pieces.length - 1] += character;
      at += length;
    }
    return pieces;
  });
}
