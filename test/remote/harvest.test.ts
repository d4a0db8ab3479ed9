import fc from "fast-check";
import { harvest } from "marchub/remote";
import { describe, expect, test } from "vitest";
import { breakOff, escaped, idsOf, marcXml, range } from "../support/http.js";
import { itemsOf, oaiServer, ODD } from "../support/oai-server.js";

/** Also gives the diagnostics. */
async function harvested(url, options = {}) {
  const notes = [];
  const records = harvest(url, { onDiagnostic: (found) => notes.push(found), ...options });
  return { ids: await idsOf(records), notes, nextSince: records.nextSince };
}

const page = (body) =>
  `<OAI-PMH><responseDate>2026-01-01T00:00:00Z</responseDate><ListRecords>${body}</ListRecords></OAI-PMH>`;
const item = (id, xml = marcXml(id)) =>
  `<record><header><identifier>${id}</identifier></header><metadata>${xml}</metadata></record>`;

test("finds the MARC format by its namespace, and follows the tokens in silence", async () => {
  const { url, lists, requests } = await oaiServer();
  expect(await harvested(url, { mode: "strict" })).toEqual({
    ids: range(25),
    notes: [],
    nextSince: "2026-02-01T08:00:00Z",
  });
  expect(lists()[0].query).toEqual({ verb: "ListRecords", metadataPrefix: "katalog" });
  expect(lists()[1].query.resumptionToken).toContain(ODD);
  expect(requests).toHaveLength(4);
});

test("says which of several MARC formats it takes, and what there is if none", async () => {
  const slim = "http://www.loc.gov/MARC21/slim";
  const { url, options } = await oaiServer({
    formats: { x: "info:lc/xmlns/marcxchange-v2", ese: slim, MARC21: slim },
  });
  expect((await harvested(url)).notes).toMatchObject([
    { message: expect.stringContaining("ese, MARC21, MARC21 is harvested") },
  ]);
  options.formats = { marc21: "http://example.org/own", oai_dc: "dc" };
  await expect(harvested(url)).rejects.toThrow(
    /it offers marc21, oai_dc; the option prefix chooses one/,
  );
  expect((await harvested(url, { prefix: "marc21" })).ids).toHaveLength(25);
});

test("returns any token to the letter, however the answer is cut into chunks", async () => {
  const token = fc
    .string({
      unit: fc.oneof(
        fc.constantFrom(..."&<>+% #;", "&amp;", "&#38;", "007"),
        fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 }),
      ),
      minLength: 1,
    })
    .filter((text) => text.trim() !== "");
  const tricky = marcXml(2, "<![CDATA[</metadata></record>]]><!-- </metadata> -->");
  const property = fc.asyncProperty(
    token,
    fc.boolean(),
    fc.integer({ min: 1, max: 40 }),
    async (text, isCdata, size) => {
      const asked = [];
      const fetch = async (url) => {
        asked.push(new URL(url).searchParams.get("resumptionToken"));
        const written = isCdata ? `<![CDATA[${text}]]>` : escaped(text);
        const bytes = Buffer.from(
          asked.length > 1
            ? page(item(3))
            : `\ufeff${page(`${item(1)}${item(2, tricky)}<resumptionToken>${written}</resumptionToken>`)}`,
        );
        return new Response(
          ReadableStream.from(
            range(Math.ceil(bytes.length / size), 0).map((at) =>
              bytes.subarray(at * size, at * size + size),
            ),
          ),
        );
      };
      const { ids, notes } = await harvested("https://example.org/oai", { fetch, prefix: "marc" });
      expect([ids, notes, asked]).toEqual([range(3), [], [null, text]]);
    },
  );
  await fc.assert(property, { seed: 24, numRuns: 150 });
});

test("reads prefixes, namespaces from the root, another charset, and a token on its own line", async () => {
  const record = marcXml(1, "Été")
    .replace(/ xmlns="[^"]+"/, "")
    .replace(/<(\/?)/g, "<$1m:");
  const first = page(`${item(1, "@")}<resumptionToken>\n  é 1\n</resumptionToken>`)
    .replace(/<(\/?)/g, "<$1o:")
    .replace("@", record)
    .replace(">", ' xmlns:o="o" xmlns:m="http://www.loc.gov/MARC21/slim">');
  const fetch = async (url) =>
    new Response(
      url.endsWith("=%C3%A9%201")
        ? page("")
        : Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${first}`, "latin1"),
    );
  const titles = [];
  for await (const one of harvest("https://example.org/", { fetch, prefix: "m", mode: "strict" }))
    titles.push(one.value("245"));
  expect(titles).toEqual(["Été"]);
});

describe("dates", () => {
  test.each([
    [
      true,
      { since: "2026-01-10", until: "2026-01-10" },
      ["2026-01-10T00:00:00Z", "2026-01-10T23:59:59Z"],
    ],
    [true, { since: "2026-01-10T01:30+02:00" }, ["2026-01-09T23:30:00Z", undefined]],
    [
      false,
      { since: new Date("2026-01-10T11:00:00.5Z"), until: "2026-01-11" },
      ["2026-01-10", "2026-01-11"],
    ],
  ])("are in the server's granularity: %#", async (hasSeconds, dates, asked) => {
    const { url, lists } = await oaiServer({ hasSeconds });
    expect((await harvested(url, dates)).ids).toHaveLength(25);
    expect([lists()[0].query.from, lists()[0].query.until]).toEqual(asked);
  });

  test.each([
    { since: "2026-02-30" },
    { until: "1/2/2026" },
    { since: "2026-01-01T10:00" },
    { since: new Date(NaN) },
    { since: "2026-02-01", until: "2026-01-01" },
  ])("that are wrong are refused at once: %j", (dates) =>
    expect(() => harvest("http://127.0.0.1/", dates)).toThrow(
      expect.objectContaining({ code: "BAD_OPTION" }),
    ),
  );

  test("for the next harvest are those of the first answer, or the end of this one", async () => {
    const { url, options } = await oaiServer({
      fail: () => void (options.now = "2026-03-01T00:00:00Z"),
    });
    expect((await harvested(url)).nextSince).toBe("2026-02-01T08:00:00Z");
    expect((await harvested(url, { until: "2026-01-20" })).nextSince).toBe("2026-01-20T23:59:59Z");
    expect(await harvested(url, { limit: 3 })).toMatchObject({
      ids: range(3),
      nextSince: undefined,
    });
  });
});

describe("an error of the server's", () => {
  test("is an empty success if no record matches, also under a 4XX", async () => {
    const { url, options } = await oaiServer({ items: [] });
    expect(await harvested(url)).toEqual({ ids: [], notes: [], nextSince: options.now });
    options.fail = (response, body) => response.writeHead(422).end(body);
    expect((await harvested(url)).ids).toEqual([]);
  });

  test.each(["badResumptionToken", "badArgument", "noSetHierarchy"])(
    "is named by its code: %s",
    async (code) => {
      const { url, error, lists } = await oaiServer({
        fail: (response, _, page) => page === 2 && response.end(error(code, "Too &amp; late")),
      });
      await expect(harvested(url, { mode: "forgiving" })).rejects.toMatchObject({
        code: "SERVER_ERROR",
        message: expect.stringContaining(`${code}: Too & late`),
      });
      expect(lists()).toHaveLength(2);
    },
  );

  test("is a token that comes round again, and that page is not read", async () => {
    const { url } = await oaiServer({
      items: itemsOf(99),
      tokenOf: (offset) => `${offset % 30}${ODD}{"metadataPrefix":"katalog"}`,
    });
    const ids = [];
    const reading = async () => {
      for await (const record of harvest(url)) ids.push(record.value("001"));
    };
    await expect(reading()).rejects.toThrow(/has come before/);
    expect(ids).toEqual(range(30));
  });

  test.each([
    ["<!DOCTYPE html><html><body>Log in", /not OAI-PMH: it is a web page/],
    ['{"error": 1}', /not OAI-PMH: it starts with "\{/],
    ["<OAI-PMH></OAI-PMH>", /neither <ListRecords> nor an error/],
  ])("is an answer such as %s, which is not asked for again", async (body, message) => {
    const { url, lists } = await oaiServer({ fail: (response) => response.end(body) });
    await expect(harvested(url)).rejects.toThrow(message);
    expect(lists()).toHaveLength(1);
  });
});

describe("damage outside the records", () => {
  test.each([
    [
      "an open tag",
      (body) => body.replace("</record>\n", "$&<br>Warning"),
      /a record stands within <br>/,
    ],
    ["a bad tag", (body) => body.replace("<record>", "<record x=1>"), /is ill-formed/],
    ["a missing end tag", (body) => body.replace("</record>\n", ""), /<record> is never closed/],
  ])("ends the run in every mode: %s", async (_, damage, message) => {
    const { url } = await oaiServer({ fail: (response, body) => response.end(damage(body)) });
    await expect(harvested(url, { mode: "forgiving" })).rejects.toThrow(message);
  });

  test("ends a list that repeats a page under new tokens", async () => {
    let count = 0;
    const fetch = async () =>
      new Response(
        page(`${item(1)}<resumptionToken completeListSize="3">${++count}</resumptionToken>`),
      );
    await expect(harvested("https://example.org/", { fetch, prefix: "m" })).rejects.toThrow(
      /repeats a page/,
    );
  });

  test("is warned of if a list ends short in noRecordsMatch", async () => {
    const { url, error } = await oaiServer({
      fail: (response, _, page) => page === 2 && response.end(error("noRecordsMatch")),
    });
    expect(await harvested(url)).toMatchObject({
      notes: [{ code: "MORE_RECORDS", severity: "warning" }],
      nextSince: undefined,
    });
  });

  test("is read if it is only a token after the list, or a record within about", async () => {
    const damage = (body) =>
      body
        .replace(/(<resumptionToken.*)(<\/ListRecords>)/, "$2$1")
        .replace("</metadata>", `$&<about>${marcXml("x")}</about>`);
    const { url } = await oaiServer({ fail: (response, body) => response.end(damage(body)) });
    expect(await harvested(url)).toMatchObject({ ids: range(25), notes: [] });
  });
});

describe("a record", () => {
  test("in Dublin Core is read only if that was asked for, and one in MarcXchange always", async () => {
    const xml =
      '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Owls</dc:title></oai_dc:dc>';
    const { url, options } = await oaiServer({ items: itemsOf(2, () => ({ xml })) });
    await expect(harvested(url)).rejects.toMatchObject({ code: "NOT_MARC" });
    expect((await harvested(url, { prefix: "oai_dc" })).ids).toHaveLength(2);
    options.items = itemsOf(2, (id) => ({
      xml: marcXml(id).replace(/"http.*?"/, '"info:lc/xmlns/marcxchange-v2"'),
    }));
    expect((await harvested(url)).ids).toEqual(range(2));
  });

  test("that is deleted is waited for", async () => {
    const { url } = await oaiServer({ items: itemsOf(2, () => ({ isDeleted: true })) });
    await expect(harvested(url, { onDeleted: () => Promise.reject("down") })).rejects.toBe("down");
  });

  test("that is deleted is handed over, or else counted, even if it is all of a page", async () => {
    const { url } = await oaiServer({ items: itemsOf(25, (id) => ({ isDeleted: id <= 11 })) });
    const gone = [];
    expect(await harvested(url, { onDeleted: (...row) => gone.push(row) })).toMatchObject({
      ids: range(14, 12),
      notes: [],
    });
    expect(gone).toEqual(range(11).map((id) => [`oai:test:${id}`, "2026-01-10T12:00:00Z"]));
    expect((await harvested(url)).notes).toMatchObject([
      { code: "DELETED_RECORD", message: expect.stringContaining("11") },
    ]);
  });

  test.each([
    [null, "SERVER_ERROR"],
    [marcXml(12, "What<?"), "CUT_OFF"],

    [marcXml(12).replace("</subfield>", ""), "BAD_XML"],
  ])("that is bad stops the run, or is skipped when forgiving: %#", async (xml, code) => {
    const { url } = await oaiServer({ items: itemsOf(25, (id) => (id === 12 ? { xml } : {})) });
    await expect(harvested(url)).rejects.toMatchObject({ code });
    const { ids, notes } = await harvested(url, { mode: "forgiving" });
    expect([ids, notes]).toMatchObject([
      range(25).toSpliced(11, 1),
      [{ code, file: expect.stringContaining("resumptionToken=10") }],
    ]);
    if (xml) expect(notes[0].line).toBe(7);
  });
});

describe("a failing request", () => {
  const cut = (body) => body.slice(0, body.lastIndexOf("<record>") + 30);
  test.each([
    ["a 500", (response) => response.writeHead(500).end("Oops")],
    ["a 429", (response) => response.writeHead(429, { "retry-after": "0" }).end()],
    ["silence", () => true],
    ["a broken connection", (response) => response.destroy()],
    ["a cut-off body", (response, body) => (breakOff(response, cut(body)), true)],
    ["a stalled body", (response, body) => (response.write(cut(body)), true)],
    [
      "cut-off XML",
      (response, body) => response.end(body.slice(0, body.indexOf("<resumptionToken"))),
    ],
    ["an empty body", (response) => response.end()],
  ])("is repeated after %s, and no record comes twice", async (_, fail) => {
    const items = itemsOf(25, (id) => ({ isDeleted: id === 11 }));
    const { url } = await oaiServer({
      items,
      fail: (response, body, page, tries) => page === 2 && tries === 1 && fail(response, body),
    });
    const gone = [];
    const { ids, notes } = await harvested(url, {
      timeout: 2,
      mode: "strict",
      onDeleted: (id) => gone.push(id),
    });
    expect([ids, gone, notes]).toMatchObject([
      range(25).toSpliced(10, 1),
      ["oai:test:11"],
      [{ code: "RETRY" }],
    ]);
  });

  test.each([() => "2", () => new Date(Date.now() + 3000).toUTCString()])(
    "waits as Retry-After says: %#",
    async (after) => {
      const { url, lists } = await oaiServer({
        pageSize: 99,
        fail: (response, _, __, tries) =>
          tries === 1 && response.writeHead(503, { "retry-after": after() }).end(),
      });
      await harvested(url);
      expect(lists()[1].time - lists()[0].time).toBeGreaterThan(1950);
    },
  );

  test.each([
    [503, "0", 6, /503 Service Unavailable; that was the last of 6 tries/],
    [503, "86400", 1, /asks for a wait of 86400 s/],
    [403, "0", 1, /403 Forbidden$/],
  ])("is given up: %s, Retry-After %s", async (status, after, count, message) => {
    const { url, lists } = await oaiServer({
      fail: (response) => response.writeHead(status, { "retry-after": after }).end(),
    });
    await expect(harvested(url)).rejects.toThrow(message);
    expect(lists()).toHaveLength(count);
  });

  test("goes on in a page too large to hold, unless that has changed", async () => {
    const items = itemsOf(3000, (id) => ({ xml: marcXml(id, "x".repeat(7000)) }));
    const breaks = [19e6, 1e6, 20e6];
    const { url, options, forget } = await oaiServer({
      items,
      pageSize: 3000,
      fail: (response, body, _, tries) =>
        tries <= 3 && response.writeHead(200).end(body.slice(0, breaks[tries - 1])),
    });
    expect((await harvested(url)).ids).toEqual(range(3000));
    forget();
    const { fail } = options;
    options.fail = (...call) => (items.shift(), call[3] === 1 && fail(...call));
    await expect(harvested(url)).rejects.toThrow(/has others when it is asked for again/);
  });
});

test.each([
  ["a request", () => true],
  ["a wait", (response) => response.writeHead(503, { "retry-after": "600" }).end()],
])("a signal ends %s at once", async (_, fail) => {
  const stop = new AbortController();
  const { url } = await oaiServer({
    fail: (response) => (setTimeout(() => stop.abort("enough"), 100), fail(response)),
  });
  await expect(harvested(url, { signal: stop.signal })).rejects.toBe("enough");
});

test("no page is asked for before its records are", async () => {
  const { url, lists } = await oaiServer();
  for await (const record of harvest(`${url}?repository=a%20b`))
    if (record.value("001") === "10") break;
  expect(lists().map(({ query }) => query.repository)).toEqual(["a b"]);
  expect(() => harvest(url, { sinse: "2026-01-01" })).toThrow(/"sinse" is no option/);
  expect(() => harvest(`${url}?verb=Identify`)).toThrow(/without verb=/);
});
