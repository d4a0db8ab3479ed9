// `search` against yaz-ztest and Zebra, and `harvest` beside Debian's oai_pmh. All are on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { decode, encode, readRecords } from "marchub";
import { search } from "marchub/remote";
import { assertRecordsEqual } from "marchub/testing";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { blocksIn } from "../support/examples.js";
import { cliPath, inBash, marchub, root, scratchFolder } from "../support/files.js";
import { breakOff, idsOf, marchubAsync, marcXml, range, runAsync, serve } from "../support/http.js";
import { itemsOf, oaiServer } from "../support/oai-server.js";

const manual = readFileSync(join(root, "docs/reference/remote.md"), "utf8");
const recipe = (start) =>
  blocksIn(manual, "console")
    .join("")
    .split("\n")
    .find((line) => line.includes(start));
const corpusXml = encode(
  ["covid19", "legal_tangible", "artificial_intelligence"].flatMap((name) =>
    decode(readFileSync(join(root, `../shared/corpus/gpo/utf8/${name}.mrc`))),
  ),
  "marcxml",
  { quiet: true },
);
const corpus = decode(corpusXml);

const running = [];
afterAll(() => running.forEach((server) => server.kill()));

/** Starts one of yaz's servers, and returns its host and port. */
async function start(program, args, cwd?) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  running.push(spawn(program, [...args, `tcp:127.0.0.1:${port}`], { cwd, stdio: "ignore" }));
  const isUp = () => {
    const socket = connect(port, "127.0.0.1");
    return once(socket, "connect").then(
      () => !!socket.destroy(),
      () => false,
    );
  };
  await vi.waitUntil(isUp, { timeout: 30_000 });
  return `127.0.0.1:${port}`;
}

describe("yaz-ztest", () => {
  let host;
  beforeAll(async () => void (host = await start("yaz-ztest", [])));

  // It finds the same records for a word each time.
  test.each(["", "?version=1.1&maximumRecords=1", "?version=2.0&maximumRecords=7"])(
    "gives every record, with %j",
    async (parameters) => {
      const whole = await fetch(`http://${host}/Default?query=computer&maximumRecords=99`);
      const ids = await idsOf(readRecords(whole, { quiet: true }));
      expect(ids.length).toBeGreaterThan(14);
      expect(
        await idsOf(search(`http://${host}/Default${parameters}`, "computer", { quiet: true })),
      ).toEqual(ids);
    },
  );

  test("is quoted where it gives a diagnostic", () => {
    const run = (path, ...flags) =>
      marchub(["search", `http://${host}/${path}`, "--query", "3", ...flags]);
    expect(run("Default", "--record-schema", "owl")).toMatchObject({
      status: 1,
      err: expect.stringMatching(/record 1: .*System error in retrieving records/),
    });
    expect(run("Nowhere")).toMatchObject({
      err: expect.stringMatching(/404|Database does not exist/),
    });
  });
});

describe("Zebra", () => {
  const stylesheet = (body) =>
    `<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:m="http://www.loc.gov/MARC21/slim" xmlns:z="http://indexdata.com/zebra-2.0"><xsl:template match="/">${body}</xsl:template></xsl:stylesheet>`;
  const index = (name, path) =>
    `<xsl:for-each select="${path}"><z:index name="${name}"><xsl:value-of select="."/></z:index></xsl:for-each>`;
  const files = {
    "records.xml": corpusXml,
    "zebra.cfg":
      "profilePath: .:/usr/share/idzebra-2.0/tab\nattset: bib1.att\nrecordtype: dom.dom.xml\nencoding: utf-8\n",
    "dom.xml": `<dom xmlns="http://indexdata.com/zebra-2.0"><extract><xslt stylesheet="index.xsl"/></extract><retrieve name="marc"><xslt stylesheet="copy.xsl"/></retrieve><input><xmlreader level="1"/></input></dom>`,
    "index.xsl": stylesheet(
      `<z:record>${index("title:w", "//m:datafield[@tag=245]/m:subfield[@code='a']")}${index("isbn:w", "//m:datafield[@tag=020]/m:subfield[@code='a']")}<z:index name="all:w">yes</z:index></z:record>`,
    ),
    "copy.xsl": stylesheet('<xsl:copy-of select="."/>'),
    "cql.txt":
      "set.cql = info:srw/cql-context-set/1/cql-v1.2\nset.dc = info:srw/cql-context-set/1/dc-v1.1\nset.bath = http://zing.z3950.org/cql/bath/2.0/\nset = info:srw/cql-context-set/1/dc-v1.1\nindex.dc.title = 1=title\nindex.dc.all = 1=all\nindex.bath.isbn = 1=isbn\nrelation.eq = 2=3\nposition.any = 3=3\nstructure.* = 4=1\ntruncation.right = 5=1\ntruncation.none = 5=100\n",
    "server.xml": `<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql.txt</cql2rpn><retrievalinfo><retrieval syntax="xml" name="marcxml"><backend syntax="xml" name="marc"/></retrieval><retrieval syntax="usmarc"><backend syntax="xml" name="marc"><marc inputformat="xml" outputformat="marc" inputcharset="utf-8" outputcharset="utf-8"/></backend></retrieval></retrievalinfo></server></yazgfs>`,
  };
  let host, url;
  beforeAll(async () => {
    const cwd = scratchFolder(files);
    execFileSync("zebraidx", ["update", "records.xml"], { cwd, stdio: "ignore" });
    host = await start("zebrasrv", ["-f", "server.xml"], cwd);
    url = `http://${host}/Default`;
  });
  const withWord = (word) =>
    corpus.filter((record) =>
      new RegExp(`(^|[ (])${word}($|[ .,:;?)])`, "i").test(record.value("245", "a")),
    );

  test.each(["1.1", "1.2", "2.0"])("gives back the corpus in SRU %s", (version) => {
    const { status, bytes, err } = marchub([
      "search",
      `${url}?version=${version}`,
      "--query",
      "dc.all=yes",
      "--to",
      "marc",
    ]);
    expect([status, err]).toEqual([
      0,
      expect.stringMatching(/^marchub: (1,\d{3}) found; \1 records read, \1 written\n$/),
    ]);
    assertRecordsEqual(bytes, corpus);
  });

  test("answers the manual's searches", () => {
    const isbns = corpus
      .flatMap((record) => record.values("020", "a"))
      .filter((isbn) => /^\d+$/.test(isbn));
    const missing = ["9780306406157", "978*", '1" or dc.all="yes', "\\"];
    const cwd = scratchFolder({ "isbns.txt": [...isbns, ...missing].join("\r\n") });
    const read = (name) => readFileSync(join(cwd, name));
    for (const start of ["--query", "--index"]) {
      const { status, stderr } = inBash(
        recipe(start).replace("https://example.org/sru", url).replace("= owls", "= intelligence"),
        cwd,
      );
      expect(status, stderr).toBe(0);
    }
    assertRecordsEqual(read("owls.mrc"), withWord("intelligence").slice(0, 50));
    expect(isbns.length).toBeGreaterThan(3);
    assertRecordsEqual(
      read("found.mrc"),
      isbns.flatMap((isbn) => corpus.filter((record) => record.values("020", "a").includes(isbn))),
    );
    expect(String(read("none.txt"))).toBe(`${missing.join("\n")}\n`);
  });

  test.each([
    [["--query", "dc.owl=1"], /Unsupported index/],
    [["--query", "dc.title=("], /Query syntax error/],
    [["--query", "dc.all=yes", "--record-schema", "owl"], /Unknown schema.*--record-schema names/],
  ])("is quoted where it refuses %j", (flags, words) => {
    expect(marchub(["search", url, ...flags])).toMatchObject({
      status: 1,
      err: expect.stringMatching(words),
    });
  });

  test("answers the manual's recipe for Z39.50", () => {
    const cwd = scratchFolder();
    const line = recipe("yaz-client")
      .replace("example.org:210/books", `${host}/Default`)
      .replace("1=4 owls", "1=title intelligence");
    expect(inBash(line, cwd)).toMatchObject({ status: 0, stderr: "" });
    assertRecordsEqual(readFileSync(join(cwd, "owls.xml")), withWord("intelligence").slice(0, 20));
  });
});

describe("oai_pmh", () => {
  const items = itemsOf(corpus.length, (id) => ({
    isDeleted: id % 97 === 0,
    xml: encode(corpus[id - 1], "marcxml").replace(/<\?xml.*\?>/, ""),
  }));
  const theirs = async (url) => {
    const { status, out } = await runAsync(
      "oai_pmh",
      ["-X", "ListRecords", "--metadataPrefix", "katalog", url],
      { env: { ...process.env, PERL_UNICODE: "O" } },
    );
    const entries = out.split("\f").slice(0, -1);
    const deleted = entries
      .filter((entry) => /^status: deleted/m.test(entry))
      .map((entry) => /^identifier: (.*)/.exec(entry)[1]);
    return {
      status,
      deleted,
      records: entries
        .flatMap((entry) => /<record[^]*<\/record>/.exec(entry) ?? [])
        .flatMap((xml) => decode(xml)),
    };
  };
  const cut = (body) => body.slice(0, body.length / 2);

  test.each([
    ["a sound server", undefined],
    [
      "one that asks for a wait",
      (response) => response.writeHead(503, { "retry-after": "1" }).end(),
    ],
  ])("gets what the manual's harvest does from %s", async (_, fail) => {
    const server = await oaiServer({
      items,
      pageSize: 200,
      fail: (response, _, page, tries) => page === 2 && tries === 1 && fail?.(response),
    });
    const { status, records, deleted } = await theirs(server.url);
    expect([status, records.length + deleted.length]).toEqual([0, corpus.length]);
    server.forget();
    const cwd = scratchFolder();
    await marchubAsync(
      recipe("--state").replace("https://example.org/oai", server.url).split(" ").slice(1),
      { cwd },
    );
    assertRecordsEqual(readFileSync(join(cwd, "new.mrc")), records);
    expect(readFileSync(join(cwd, "gone.txt"), "utf8")).toBe(`${deleted.join("\n")}\n`);
  });

  test("gets from a sound server what we get from one that fails in every way", async () => {
    const server = await oaiServer({ items, pageSize: 200 });
    const { records } = await theirs(server.url);
    const ways = [
      (response) => response.writeHead(500).end(),
      (response, body) => (breakOff(response, cut(body)), true),
      (response, body) => response.end(cut(body)),
      (response, body) => (response.write(cut(body)), true),
      () => true,
    ];
    server.forget();
    server.options.fail = (response, body, page, tries) =>
      tries === 1 && ways[page - 1]?.(response, body);
    const { status, out, err } = await marchubAsync(["harvest", server.url, "--timeout", "2"]);
    expect([status, err]).toEqual([0, expect.stringMatching(/^ +5 +RETRY$/m)]);
    assertRecordsEqual(out, records);
  });
});

test("the manual's recipe sends a request through a proxy", async () => {
  const target = await serve((_, response) => response.end(corpusXml));
  const proxy = await serve((_, response) => response.writeHead(405).end());
  const tunnels = [];
  proxy.server.on("connect", ({ url }, socket) => {
    tunnels.push(`http://${url}/`);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    socket
      .on("error", () => {})
      .pipe(connect(target.server.address().port, "127.0.0.1").on("error", () => {}))
      .pipe(socket);
  });
  const cwd = scratchFolder({ "proxy.cjs": blocksIn(manual, "js")[0] });
  symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"));
  const env = { HTTP_PROXY: proxy.url, NODE_OPTIONS: "--require ./proxy.cjs" };
  const { out } = await marchubAsync(["count", target.url], { cwd, env });
  expect([out, tunnels]).toEqual([`${corpus.length}\n`, [target.url]]);
});

test("a harvest shows its progress on a terminal", async () => {
  const fail = (response, body) => setTimeout(() => response.end(body), 500);
  const { url } = await oaiServer({ items: itemsOf(40), fail });
  const line = `"${process.execPath}" "${cliPath}" harvest ${url} -o a.mrc`;
  const { out } = await runAsync("script", ["-qec", line, "/dev/null"], { cwd: scratchFolder() });
  expect(out).toContain(`75%, 30 records: ${url}`);
});

test("a harvest of a million records fits in a small heap", async () => {
  const { url } = await serve(({ searchParams }, response) => {
    const page = Number(searchParams.get("resumptionToken") ?? 0);
    const token = page < 999 ? `<resumptionToken>${page + 1}</resumptionToken>` : "";
    response.end(`<OAI-PMH><ListRecords>${records}${token}</ListRecords></OAI-PMH>`);
  });
  const records = range(1000)
    .map(
      (id) =>
        `<record><header><identifier>${id}</identifier></header><metadata>${marcXml(id)}</metadata></record>`,
    )
    .join("");
  const cwd = scratchFolder();
  const args = [
    "--max-old-space-size=40",
    cliPath,
    "harvest",
    url,
    "--prefix",
    "m",
    "-o",
    "all.mrc",
  ];
  expect(await runAsync(process.execPath, args, { cwd })).toMatchObject({
    status: 0,
    err: expect.stringContaining("1,000,000 written"),
  });
});
