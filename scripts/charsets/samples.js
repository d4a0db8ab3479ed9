// Titles and names by language, to fit the model of text to and to measure charset guessing with.
// Each sample belongs to one part, by its checksum: "fit", "tune", or "held-out".
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { catalogueTexts } from "./catalogues.js";

const MOST_TITLES = 6000;

const ALA_LC = Object.fromEntries(
  (
    "аa бb вv гg дd еe ёë жzh зz иi йĭ кk лl мm нn оo пp рr сs тt уu фf хkh цt͡s чch шsh щshch " +
    "ъʺ ыy ьʹ эė юi͡u яi͡a іi їï єi͡e"
  )
    .split(" ")
    .map((pair) => [pair[0], pair.slice(1)]),
);
const cyrillicToLatin = (texts) =>
  texts.map((text) => text.toLowerCase().replace(/./g, (letter) => ALA_LC[letter] ?? letter));

/** Romanizes with ICU, and then brings the result closer to what libraries write. */
const icu =
  (rules, ...changes) =>
  (texts) => {
    const options = { input: texts.join("\n"), encoding: "utf8", maxBuffer: 1e8 };
    const latin = execFileSync(
      "uconv",
      ["-f", "utf8", "-t", "utf8", "-x", `${rules};NFD`],
      options,
    );
    return changes.reduce((text, change) => text.replace(...change), latin).split("\n");
  };
const indic = icu("Any-Latin", [/\u0331/g, "\u0332"], [/m\u0307/g, "m\u0323"]);

/**
 * The codes of each language, the first of which its records carry; its locale; and how it is
 * romanized, if it is.
 */
export const FITTED = [
  ["fre frm", "fr"],
  ["ger gsw", "de"],
  ["spa", "es"],
  ["por", "pt_BR"],
  ["ita", "it"],
  ["rus ukr bel bul", "ru", cyrillicToLatin],
  ["ara per urd heb ota", undefined],
  ["hin san mar ben pli", "hi", indic],
  ["jpn", "ja", icu("Katakana-Latin;Hiragana-Latin", [/\p{sc=Han}/gu, " "], [/ou/g, "ō"])],
  ["swe", "sv"],
  ["dan nor nob nno", "da"],
  ["pol", "pl"],
  ["cze", "cs"],
  ["hun", "hu"],
  ["tur", "tr"],
  ["fin", "fi"],
  ["dut", "nl"],
  ["cat", "ca"],
  ["rum", "ro"],
  ["hrv srp bos scr", "hr"],
  ["slv", "sl"],
  ["slo", "sk"],
  ["vie", "vi"],
  ["kor", "ko", icu("Any-Latin", [/eo/g, "ŏ"], [/eu/g, "ŭ"], [/(ch|[kpt])(?=[aio])/g, "$1ʻ"])],
  ["gre grc", "el", icu("Any-Latin", [/[\u0300-\u0303\u0305-\u036f]/g, ""])],
  ["chi", "zh_CN", icu("Any-Latin")],
  ["tam mal tel kan", "ta", indic],
  ["lit", "lt"],
  ["lav", "lv"],
  ["est", "et"],
  ["ice", "is"],
  ["gle", "ga"],
  ["wel", "cy"],
  ["alb", "sq"],
  ["epo", "eo"],
  ["rus bul", "ru"],
  ["ukr bel", "uk"],
  ["srp mac scc", "sr"],
  ["gre grc", "el"],
  ["heb yid", "he"],
  ["ara per urd", "ar"],
  ["tha", "th"],
];

/** Languages of which the model has seen no text. */
export const UNFITTED = [
  ...Object.entries({ glg: "gl", oci: "oc", fur: "fur", wln: "wa", ast: "ast", bre: "br" }),
  ...Object.entries({ baq: "eu", afr: "af", crh: "crh", nob: "nb", bos: "bs", por: "pt" }),
  ...Object.entries({ bul: "bg", bel: "be", mac: "mk", per: "fa", yid: "yi", aze: "az" }),
  ...Object.entries({ jpn: "ja", kor: "ko" }),
  ["chi", "zh_CN"],
  ["chi", "zh_TW"],
  ["mal", "ml", indic],
  ["ben", "bn", indic],
  ["ukr", "uk", cyrillicToLatin],
  ["arm", "hy", icu("Any-Latin")],
];

/** The regions of Arabic- and Persian-speaking countries, with dots below for cedillas. */
function arabicPlaces() {
  const path = "/usr/share/iso-codes/json/iso_3166-2.json";
  const regions = JSON.parse(readFileSync(path, "utf8"))["3166-2"];
  return regions
    .filter(({ code }) => /^(AE|AF|BH|EG|IQ|IR|JO|KW|LB|LY|OM|QA|SA|SY|YE)/.test(code))
    .map(({ name }) => name.normalize("NFD").replace(/\u0327/g, "\u0323"))
    .map((name) => name.replace(/‘/g, "ʻ").replace(/’/g, "ʼ"));
}

const isLikeTitle = (text) =>
  text.length <= 80 && /^\p{L}[^%_/\\<>=|@$&{}[\]\p{C}]{7,}$/u.test(text);

function partOf(text) {
  const lot = crc32(text) % 10;
  return lot < 6 ? "fit" : lot < 8 ? "tune" : "held-out";
}

/** Titles are short messages of programs, and names are those of countries and regions. */
export function samplesOf([, locale, romanize], part) {
  const finish = (texts) => {
    const chosen = texts.filter((text) => partOf(text) === part);
    chosen.sort((one, other) => crc32(one) - crc32(other)).splice(MOST_TITLES);
    return (romanize?.(chosen) ?? chosen).map((text) => text.normalize());
  };
  if (!locale) return { titles: finish(arabicPlaces()), names: finish(arabicPlaces()) };
  const messages = catalogueTexts(locale, (file) => !/^iso_|^xkeyboard/.test(file));
  const places = catalogueTexts(locale, (file) => /^iso_3166-[12]/.test(file));
  return { titles: finish(messages.filter(isLikeTitle)), names: finish(places) };
}
