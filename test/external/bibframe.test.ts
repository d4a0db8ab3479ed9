// BIBFRAME against the Library of Congress's ontologies and output, as other parsers read it.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import jsonld from "jsonld";
import { decode, encode, MarcRecord } from "marchub";
import { expect, test } from "vitest";
import { root, scratchFolder } from "../support/files.js";
import { random, SEED } from "../support/mutate.js";
import { LEADER, titled } from "../support/records.js";

const shared = (path) => join(root, "../shared", path);
const lenient = { mode: "forgiving", quiet: true } as const;
const recordsIn = (path) => decode(readFileSync(shared(path)), lenient);
const sample = recordsIn("reference/mods/sample.mrc");
const rdf = (records, syntax, options = {}) =>
  encode(records, "bibframe", { ...lenient, syntax, ...options });

/** The triples that rapper reads, which has to have no complaint. */
function triples(input, syntax) {
  const args = ["-q", "-f", "noNet", "-f", "noFile", "-i", syntax, "-", "urn:base:"];
  const { stdout, stderr } = spawnSync("rapper", args, {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  // Text keeps the normalization form that it had.
  expect(stderr.split("\n").filter((line) => line && !line.includes("Normal Form C"))).toEqual([]);
  return [...new Set(stdout.split("\n"))]
    .filter(Boolean)
    .map((line) => /^(\S+) (\S+) (.*) \.$/.exec(line).slice(1));
}

/** The graph without the labels of its blank nodes, each of which has to be the object of one triple. */
function graphOf(list) {
  const arcs = new Map();
  for (const [subject, ...arc] of list) if (!arcs.get(subject)?.push(arc)) arcs.set(subject, [arc]);
  const blanks = list.map(([, , object]) => object).filter((object) => object.startsWith("_:"));
  expect(blanks.sort()).toEqual([...arcs.keys()].filter((node) => node.startsWith("_:")).sort());
  const facts = (node) =>
    arcs
      .get(node)
      .map(([property, object]) => `${property} ${name(object)}`)
      .sort();
  const name = (node) =>
    node.startsWith("_:") ? createHash("md5").update(facts(node).join()).digest("hex") : node;
  return [...arcs.keys()]
    .filter((node) => node.startsWith("<"))
    .flatMap((node) => facts(node).map((fact) => `${node} ${fact}`))
    .sort();
}

async function expectOneGraph(records, options = {}) {
  const wanted = graphOf(triples(rdf(records, "ntriples", options), "ntriples"));
  const quads = await jsonld.toRDF(JSON.parse(rdf(records, "jsonld", options)), {
    format: "application/n-quads",
    safe: true,
    documentLoader: (url) => Promise.reject(new Error(`asked for ${url}`)),
  });
  const others = {
    turtle: triples(rdf(records, "turtle", options), "turtle"),
    rdfxml: triples(rdf(records, "rdfxml", options), "rdfxml"),
    jsonld: triples(quads, "ntriples"),
  };
  for (const [syntax, list] of Object.entries(others)) {
    const got = graphOf(list);
    const at = wanted.findIndex((fact, n) => fact !== got[n]);
    expect([syntax, got[at], got.length]).toEqual([syntax, wanted[at], wanted.length]);
  }
  return wanted;
}

const HOSTILE = [
  ...[
    '"',
    '"""',
    "'",
    "\\",
    "\\u0041",
    "<a>",
    "]]>",
    "&amp;",
    "[",
    "(x) )",
    "{}",
    "#",
    " .",
    "@en",
  ],
  ...[
    "\0",
    "\x01",
    "\x1b",
    "\x7f",
    "\x85",
    "a\r\nb\tc",
    "a\u2028b",
    "\uffff",
    "😀",
    "e\u0301",
    "",
    " ",
  ],
  ...[
    "http://a.test/b c",
    "http://a.test/<x>|^`{}\\",
    "http://a.test/%zz#a#b",
    "http://a.test/a/../b/./c/..",
    "HTTP://A.test",
  ],
  ...[
    "http://a.test/a\u3000b\u00a0é😀",
    "http://[x",
    "http:",
    "http:x",
    "http://",
    "http://a.test?q=/../",
    "file:///../x",
    "urn:a/../b",
  ],
  ...[
    "(uri) http://a.test/1",
    "(OCoLC)fst01",
    "(DE-588)1 2",
    "()",
    "www.a.test",
    "../x",
    "_:b1",
    "bf:Work",
    "xsd:x",
    "a:b",
    "mailto:a@b.test",
  ],
  ...[
    "__proto__",
    "constructor",
    "eng",
    "aut",
    "ka01",
    "x5x6",
    "19990230",
    "Table of contents",
    "n-us---",
    "DLC",
    "Plain text.",
  ],
];
const SCRIPTS = ["", "/(N", "/$1", "/(3/r", "/Cyrl", "/220", '/"><', "/a b", "/toolongforatag"];

/** Records in which every tag has a field, with values from `texts`, and every position a code. */
function generated(count, texts, subfieldsEach) {
  const next = random(SEED);
  const pick = (choices) => choices[next(choices.length)];
  const codes = (length) =>
    Array.from({ length }, () => pick("abcdefghijklmnopqrstuvwz 012|")).join("");
  return Array.from({ length: count }, (_, n) => {
    const builder = MarcRecord.builder(
      `00000${pick("acdnp")}${pick("aacdefgijkmoprt")}${pick("abcdims")} a2200000${pick(" 178")}${pick("ai")} 4500`,
    );
    for (let ids = next(3); ids > 0; ids--)
      builder.control("001", pick([...texts, ".", "..", "a/b?c#d"]));
    builder.control("003", pick(texts)).control("005", pick([...texts, "20200229235959.0"]));
    for (const category of "acdghkmsv") builder.control("007", category + codes(13));
    builder.control(
      "008",
      `200101${pick("cdeikmpqrstu")}19u52001${pick(["nyu", '"< '])}${codes(17)}${pick(["chi", "fre", '"<>', "qqq", "   "])}  `,
    );
    builder.data("245", "10", ["a", "Title"]);
    for (let number = 10 + (n % 4); number < 900; number += 4) {
      const tag = String(number).padStart(3, "0");
      const indicators = pick(' 0123478"') + pick(" 0123456789<");
      const subfields = () =>
        Array.from({ length: subfieldsEach }, () => [
          pick("aaaabcdefghijklmnopqrstuuvwxyz00123450"),
          pick(texts),
        ]);
      if (next(4) > 0) builder.data(tag, indicators, subfields());
      else
        builder
          .data(tag, indicators, [["6", "880-01"], ...subfields()])
          .data("880", indicators, [["6", `${tag}-01${pick(SCRIPTS)}`], ...subfields()]);
    }
    return builder.build();
  });
}

test("scores at least 0.93 against the Library of Congress's converter", () => {
  const ours = join(scratchFolder({ "ours.nt": rdf(sample, "ntriples") }), "ours.nt");
  const args = ["score.py", "sample.rdf.gz"].map((name) => shared(`reference/bibframe/${name}`));
  const report = execFileSync("python3", [...args, ours], { encoding: "utf8" });
  const [, precision, recall] = /precision (\S+) recall (\S+)\n$/.exec(report).map(Number);
  expect(report).toContain("300 wanted, 300 got");
  expect(precision).toBeGreaterThan(0.97);
  expect(recall).toBeGreaterThan(0.93);
});

test("every term is in the ontologies, as a class or a property", () => {
  const defined = new Map();
  for (const name of ["bibframe", "bflc"])
    for (const [term, property, type] of triples(
      readFileSync(shared(`reference/bibframe/${name}.rdf`)),
      "rdfxml",
    ))
      if (property.endsWith("#type>"))
        defined.set(term, /Class>$/.test(type) ? "class" : "property");
  const text = rdf(
    [...sample, ...generated(160, ["Text", "ka01", "ob", "va", "doi", "eng"], 12)],
    "ntriples",
  );
  const used = new Set(
    text.match(/<http:\/\/id\.loc\.gov\/ontologies\/(bibframe|bflc)\/\w*>( \.$)?/gm),
  );
  expect(used.size).toBeGreaterThan(280);
  const kindOf = (use) => (use.endsWith(".") ? "class" : "property");
  expect([...used].filter((use) => defined.get(use.split(" ")[0]) !== kindOf(use))).toEqual([]);
});

test("the four syntaxes are one graph for real records", async () => {
  const [gpo] = readdirSync(shared("corpus/gpo/utf8"));
  const records = [
    ...sample,
    ...recordsIn(`corpus/gpo/utf8/${gpo}`).slice(0, 100),
    ...recordsIn("corpus/marc4j/pride-and-prejudice-with-many-errors.mrc").slice(0, 100),
    ...recordsIn("corpus/unimarc/sciences-po.mrc").slice(0, 30),
  ];
  expect((await expectOneGraph(records)).length).toBeGreaterThan(20_000);
});

test("the four syntaxes are one graph for hostile records", async () => {
  expect((await expectOneGraph(generated(48, HOSTILE, 5))).length).toBeGreaterThan(2000);
});

test.each([
  "urn:example:",
  "https://a.test/list#",
  "https://a.test/find?a=1&id=",
  "https://é.test",
])("the four syntaxes are one graph for equal records under %s", async (baseUri) => {
  const nameless = MarcRecord.builder(LEADER).data("245", "10", ["a", "Owls"]).build();
  const graph = await expectOneGraph([titled("1"), titled("1"), nameless, nameless, titled("..")], {
    baseUri,
  });
  expect(graph.filter((fact) => fact.endsWith("/bibframe/Work>"))).toHaveLength(4);
});

test("no records are an empty graph", async () => {
  expect(await expectOneGraph([])).toEqual([]);
});
