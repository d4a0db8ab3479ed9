// The few facts that the field lists lack, each with the place that it was read from.

/**
 * $w in an authority's tracings, by position. From LC's "Tracings and References - General
 * Information", as quoted at marcofquality.com/w/doku.php?id=234:blue_pages_w (0 to 2) and
 * allegro-c-support.de/doku/formate/f/f0863.htm (3). `null` marks an obsolete code.
 */
export const TRACING_CODES = [
  {
    a: "Earlier heading",
    b: "Later heading",
    d: "Acronym",
    f: "Musical composition",
    g: "Broader term",
    h: "Narrower term",
    i: "Reference instruction phrase in subfield $i",
    r: "Relationship designation in $i or $4",
    t: "Immediate parent body",
  },
  {
    a: "Name reference structure only",
    b: "Subject reference structure only",
    c: "Series reference structure only",
    d: "Name and subject reference structures",
    e: "Name and series reference structures",
    f: "Subject and series reference structures",
    g: "Name, subject, and series reference structures",
    h: "No reference structures",
  },
  {
    a: "Pre-AACR 2 form of heading (national name authority file)",
    b: null,
    c: null,
    d: null,
    e: "Earlier established form of heading (national authority file)",
    o: "Earlier established form of heading (other authority file)",
  },
  {
    a: "Reference not displayed",
    b: "Reference not displayed, field 664 used",
    c: "Reference not displayed, field 663 used",
    d: "Reference not displayed, field 665 used",
  },
];

/** OCLC's values of leader/17, which most copied records carry. Not part of MARC 21. */
export const OCLC_LEVELS = {
  E: "OCLC: fault found in a batch load",
  I: "OCLC: full level",
  J: "OCLC: deleted record",
  K: "OCLC: minimal level",
  L: "OCLC: full level, from a batch load",
  M: "OCLC: less than full level, from a batch load",
};

/** The second indicator of a bibliographic 1XX, which the list calls obsolete without its values. From USMARC's tables. */
export const SUBJECT_RELATIONSHIPS = {
  0: "Main entry/subject relationship irrelevant",
  1: "Main entry is the subject",
};

/** Subfields that repeat on LC's pages for the fields but not in its lists, or the reverse. */
export const DISPUTED_REPEATS = {
  bibliographic: ["071c", "5385", "650e"],
  authority: ["034r", "086z", "3702"],
};

/**
 * Where the holdings format has changed since its list. The new definitions are read from Yale's
 * scrape of February 2024, whose other differences are faults of scraping.
 */
export const HOLDINGS_CHANGES = {
  fields: ["023", "361", "857"],
  subfields: { 506: "gq", 845: "fgq2", 856: "g7hlnqr" },
  indicators: { 856: "indicator2", 883: "indicator1" },
  withdrawn: { "022": "lm", 856: "bijk" },
};

/**
 * Initial articles by language, from Appendix F of MARC 21 Bibliographic (October 2001). One that
 * ends in a hyphen or apostrophe is joined to its word, and `_` is a blank. Those after the slash
 * are also common words of another kind, so a title may open with them and skip nothing.
 */
export const ARTICLES = {
  afr: "die 'n",
  alb: "/ një",
  ara: "al- el-",
  baq: "/ bat",
  cat: "el els l' la les / en un una",
  dan: "den det en et / de",
  dut: "de een eene het 'n 't",
  eng: "a an the / d' de ye",
  epo: "la",
  fre: "l' la le les un une",
  fry: "de 'e 'n 't / in it",
  ger: "das dem den der des die ein eine einem einen einer eines / 's",
  gla: "a' am an an_t- na na_h-",
  gle: "an an_t- na na_h-",
  glg: "o unha / a as",
  grc: "hai hē ho hoi ta tais tas tē tēn tēs to tō tois ton tōn tou",
  gre: "hai hē ho hoi ta tēn tēs to ton tōn tou / heis hen hena henas mia",
  haw: "he ka ke na / o",
  heb: "ha- he-",
  hun: "a az / egy",
  ice: "hin hina hinar hinir hinn hinna hinnar hinni hins hinu hinum hið 'r",
  ita: "gl' gli i il l' la le lo un un' una uno",
  mlg: "ny",
  mlt: "il- l-",
  nap: "'o",
  nor: "dei den det ei ein eit en et / de e",
  oci: "il l' la las le les lh lhi li lis lo los lou lu un una uno uns us",
  per: "/ al-",
  por: "as o os um uma / a",
  rum: "un unei unui / a al o",
  sco: "a an ane",
  spa: "el la las los un una / lo",
  swe: "den det en ett / de",
  tgl: "ang ang_mga mga",
  tur: "/ al- bir",
  urd: "/ al-",
  wel: "y yr",
  wln: "des ein enne l' les",
  yid: "a an der di die dos / eyn eyne",
};
