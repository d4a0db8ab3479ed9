// Real text in many languages: the gettext catalogues of a Debian system, iso-codes among them.
import { existsSync, readdirSync, readFileSync } from "node:fs";

const LOCALES = "/usr/share/locale";

function translations(path) {
  const bytes = readFileSync(path);
  if (bytes.readUInt32LE(0) !== 0x950412de) return [];
  const [originals, texts] = [12, 16].map((offset) => {
    const table = bytes.readUInt32LE(offset);
    return Array.from({ length: bytes.readUInt32LE(8) }, (_, index) => {
      const start = bytes.readUInt32LE(table + 8 * index + 4);
      return bytes.toString("utf8", start, start + bytes.readUInt32LE(table + 8 * index));
    });
  });
  if (!/charset=utf-8/i.test(texts[0])) return [];
  return texts.filter((text, index) => index > 0 && text !== originals[index]);
}

/** The distinct translations for a locale, from the catalogues whose file names pass a test. */
export function catalogueTexts(locale, isWanted = () => true) {
  const folder = `${LOCALES}/${locale}/LC_MESSAGES`;
  const files = existsSync(folder) ? readdirSync(folder).filter(isWanted).sort() : [];
  return [...new Set(files.flatMap((file) => translations(`${folder}/${file}`)))];
}

export const allLocales = () => readdirSync(LOCALES);
