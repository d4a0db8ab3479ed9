// The benchmark's input files: the GPO records, repeated, in each format. Made once, in the system's temporary folder.
import { execFileSync } from "node:child_process";
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { convert, decode, encode, isDataField } from "marchub";

const corpus =
  process.env.CORPUS ?? fileURLToPath(new URL("../../shared/corpus/gpo", import.meta.url));
const folder = join(tmpdir(), "marchub-bench");
/** Every input holds the records of at least this much ISO 2709. */
const SIZE = 200e6;

const joined = (name) =>
  Buffer.concat(
    readdirSync(join(corpus, name)).map((file) => readFileSync(join(corpus, name, file))),
  );
const gpo = () => joined("utf8");
const as = (to, options) => convert(gpo(), { to, quiet: true, ...options });

/** The GPO records with the words of their descriptive fields respelled by `respell`. */
function respelled(respell, toCharset) {
  const change = (field) =>
    isDataField(field)
      ? {
          ...field,
          subfields: field.subfields.map(({ code, value }) => ({
            code,
            value: value.replace(/[A-Za-z]+/g, respell),
          })),
        }
      : field;
  const records = decode(gpo()).map((record) => record.update("100-830", change));
  return encode(records, "iso2709", { toCharset, mode: "forgiving", quiet: true });
}
const cyrillic = (word) =>
  word.replace(/./g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0x3cf));
const HAN =
  "的一是不了人我在有他中大上国个到地也子道出而要于就下得可你年生自会那后能着事其里所去行家十用天如然作方成者多日都三小二同法当起好看";
const cjk = (word) =>
  word.replace(
    /..?/g,
    (pair) => HAN[(pair.charCodeAt(0) * 31 + pair.charCodeAt(pair.length - 1)) % HAN.length],
  );

/** The records of an XML document, and what stands around them. */
function xmlParts(xml) {
  const [start, end] = [xml.search(/<(marc:)?record>/), xml.search(/<\/(marc:)?collection>/)];
  return { header: xml.slice(0, start), body: xml.slice(start, end), footer: xml.slice(end) };
}

function yazLines() {
  writeFileSync(join(folder, "once.mrc"), gpo());
  return execFileSync("yaz-marcdump", ["-o", "line", join(folder, "once.mrc")], {
    maxBuffer: 1 << 30,
  });
}

const own = (body) => ({ body, isoSize: body.length });

/** Each gives a body to repeat, and the size of its records as ISO 2709 if they are not those of `gpo`. */
const RECIPES = {
  "gpo.mrc": () => own(gpo()),
  "gpo-1g.mrc": () => ({ body: gpo(), isoSize: gpo().length / 5 }),
  "gpo-2g.mrc": () => ({ body: gpo(), isoSize: gpo().length / 10 }),
  "one.mrc": () => ({ body: encode(decode(gpo())[0], "iso2709"), isoSize: SIZE }),
  "gpo-marc8.mrc": () => own(joined("marc8")),
  "gpo.xml": () => xmlParts(as("marcxml")),
  "gpo-prefixed.xml": () => {
    const files = ["legal_tangible", "nbs_monograph", "nbs_technical_note"].map((name) =>
      readFileSync(join(corpus, `xml/${name}.xml`), "utf8"),
    );
    const isoSize = files.reduce(
      (sum, xml) => sum + convert(xml, { to: "iso2709", quiet: true }).length,
      0,
    );
    return {
      ...xmlParts(files[0]),
      body: files.map((xml) => xmlParts(xml).body).join(""),
      isoSize,
    };
  },
  "gpo.mrk": () => ({ body: as("mnemonic") }),
  "gpo.line": () => ({ body: yazLines() }),
  "gpo.jsonl": () => ({ body: as("marc-in-json", { lines: true }) }),
  "gpo-hash.jsonl": () => ({ body: as("marc-hash", { lines: true }) }),
  "cyrillic.mrc": () => own(respelled(cyrillic)),
  "cyrillic-marc8.mrc": () => own(respelled(cyrillic, "marc-8")),
  "cjk.mrc": () => own(respelled(cjk)),
  "cjk-marc8.mrc": () => own(respelled(cjk, "marc-8")),
};

/** The path of an input, which is made if it is not there. */
export function input(name) {
  const path = join(folder, name);
  if (existsSync(path)) return path;
  mkdirSync(folder, { recursive: true });
  const { header = "", body, footer = "", isoSize = gpo().length } = RECIPES[name]();
  const partial = `${path}.partial`;
  writeFileSync(partial, header);
  const bytes = Buffer.from(body);
  for (let size = 0; size < SIZE; size += isoSize) appendFileSync(partial, bytes);
  appendFileSync(partial, footer);
  renameSync(partial, path);
  return path;
}
