// Ways of SRU servers that yaz and Zebra do not have. test/external/remote.test.ts has those two.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { search } from "marchub/remote";
import { describe, expect, test } from "vitest";
import { search as command } from "../../src/cli/commands/search.js";
import { scratchFolder } from "../support/files.js";
import {
  escaped,
  idsOf,
  marchubAsync,
  marcXml,
  range,
  runExamples,
  serve,
} from "../support/http.js";

const diagnostic = (number, message, details = "") =>
  `<d:diagnostic xmlns:d="d"><d:uri>info:srw/diagnostic/1/${number}</d:uri><d:details>${details}</d:details><d:message>${message}</d:message></d:diagnostic>`;
const answer = (body) =>
  `<s:searchRetrieveResponse xmlns:s="http://www.loc.gov/zing/srw/">${body}</s:searchRetrieveResponse>`;
const diagnostics = (...call) => `<s:diagnostics>${diagnostic(...call)}</s:diagnostics>`;
const refusal = (...call) =>
  answer(`<s:numberOfRecords>0</s:numberOfRecords>${diagnostics(...call)}`);

/** `refuse` may give another answer to a request's parameters. `edit` changes the usual one. */
function sruServer({
  total = 25,
  most = 10,
  dataOf = marcXml,
  startOf = (asked) => asked,
  refuse = () => undefined,
  edit = (body) => body,
} = {}) {
  return serve((url, response) => {
    const query = Object.fromEntries(url.searchParams);
    const start = startOf(Number(query.startRecord));
    const count = Math.max(0, Math.min(most, query.maximumRecords, total - start + 1));
    const records = range(count, start).map(
      (id) =>
        `<s:record><s:recordData>${dataOf(id)}</s:recordData><s:recordPosition>${id}</s:recordPosition></s:record>`,
    );
    const next =
      start + count <= total ? `<s:nextRecordPosition>${start + count}</s:nextRecordPosition>` : "";
    response.end(
      refuse(query) ||
        edit(
          answer(
            `<s:numberOfRecords>${total}</s:numberOfRecords><s:records>${records.join("")}</s:records>${next}`,
          ),
        ),
    );
  });
}

async function found(url, options = {}) {
  const notes = [];
  return {
    ids: await idsOf(search(url, "owls", { onDiagnostic: (one) => notes.push(one), ...options })),
    notes,
  };
}

describe("all results come", () => {
  test.each([
    ["in pages of 10", {}],
    ["one at a time", { most: 1 }],
    [
      "where a start past the end is taken for 1",
      {
        startOf: (asked) => (asked > 25 ? 1 : asked),
        edit: (body) =>
          body.replace(
            /(?<=records>)(?=<\/s:search)/,
            "<s:nextRecordPosition>26</s:nextRecordPosition>",
          ),
      },
    ],
    [
      "where the count is that of a page",
      { most: 5, edit: (body) => body.replace(">25</s:num", ">5</s:num") },
    ],
    ["where the last page starts early, to be full", { startOf: (asked) => Math.min(asked, 16) }],
    [
      "with positions from 1 on each page",
      {
        edit: (body) =>
          body.replace(/(?<=<s:recordPosition>)\d+/g, (found) => ((found - 1) % 10) + 1),
      },
    ],
    [
      "past a count that is an estimate",
      {
        edit: (body) =>
          body.replace(
            "25</s:numberOfRecords>",
            "9</s:numberOfRecords><s:resultCountPrecision>minimum</s:resultCountPrecision>",
          ),
      },
    ],
    ["as escaped text", { dataOf: (id) => escaped(marcXml(id)) }],
    ["as CDATA", { dataOf: (id) => `<![CDATA[${marcXml(id)}]]>` }],
    ["without nextRecordPosition", { edit: (body) => body.replace(/<s:next.*Position>/, "") }],
    ["without numberOfRecords", { edit: (body) => body.replace(/<s:number.*?Records>25.*?>/, "") }],
    [
      "with a nextRecordPosition at the end",
      {
        edit: (body) =>
          body.replace(
            /(?<=records>)(?=<\/s:search)/,
            "<s:nextRecordPosition>26</s:nextRecordPosition>",
          ),
      },
    ],
    [
      "from 1.1 alone",
      { refuse: ({ version }) => version !== "1.1" && refusal(5, "Unsupported version", "1.1") },
    ],
    [
      "from 2.0 alone",
      { refuse: ({ operation }) => operation && refusal(8, "Unsupported parameter", "operation") },
    ],
    [
      "under MARCXML's URI",
      {
        refuse: ({ recordSchema }) =>
          !recordSchema.startsWith("info:") && refusal(66, "Unknown schema"),
      },
    ],
    [
      "where a large page is refused",
      {
        refuse: ({ maximumRecords }) =>
          maximumRecords > 10 && refusal(6, "Unsupported value", "maximumRecords"),
      },
    ],
  ])("%s", async (_, ways) => {
    const { url } = await sruServer(ways);
    expect(await found(url, { mode: "strict" })).toEqual({ ids: range(25), notes: [] });
  });

  test("up to the limit, and no more are asked for", async () => {
    const { url, requests } = await sruServer();
    expect((await found(`${url}?version=1.1`, { limit: 12 })).ids).toEqual(range(12));
    expect(requests.map(({ url }) => url.search)).toEqual([
      "?version=1.1&operation=searchRetrieve&query=owls&startRecord=1&maximumRecords=12&recordSchema=marcxml",
      "?version=1.1&operation=searchRetrieve&query=owls&startRecord=11&maximumRecords=2&recordSchema=marcxml",
    ]);
  });

  test.each([{ total: 0 }, { refuse: () => refusal(61, "Out of range") }])(
    "or none: %#",
    async (ways) => {
      expect(await found((await sruServer(ways)).url)).toEqual({ ids: [], notes: [] });
    },
  );
});

describe("a diagnostic", () => {
  test.each([
    [
      refusal(16, "Unsupported index", "dc.owl"),
      /the server says: Unsupported index: dc.owl \(info:srw\/diagnostic\/1\/16\)/,
    ],
    [refusal(66, "Unknown schema"), /Unknown schema .*the option recordSchema names/],
    [`<diagnostics>${diagnostic(235, "No such database")}</diagnostics>`, /No such database/],
    ["<explainResponse/>", /no records, no count/],
  ])("for the query ends the run in every mode: %#", async (body, message) => {
    const { url } = await sruServer({ refuse: () => body });
    await expect(found(url, { mode: "forgiving" })).rejects.toThrow(message);
  });

  test.each([(xml) => xml, escaped])(
    "for one record stops the run, or skips it: %#",
    async (pack) => {
      const { url } = await sruServer({
        dataOf: (id) => pack(id === "11" ? diagnostic(64, "Record &amp; locked") : marcXml(id)),
      });
      await expect(found(url)).rejects.toThrow(/record 11: .*Record & locked/);
      expect(await found(url, { mode: "forgiving" })).toMatchObject({
        ids: range(25).toSpliced(10, 1),
        notes: [{ recordNumber: 11, severity: "error" }],
      });
    },
  );

  test("has no secret of the request, and a count that changes is warned of", async () => {
    const { url } = await sruServer({
      edit: (body) =>
        body.includes(">11</s:recordP") ? body.replace(">25</s:num", ">26</s:num") : body,
      refuse: ({ wskey }) => wskey && refusal(3, "Refused", `/?wskey=${wskey} is wrong`),
    });
    await expect(found(`${url}?wskey=K3Y`)).rejects.toThrow(/^(?!.*K3Y).*wskey=\*\*\* is wrong/);
    expect((await found(url)).notes[0].message).toMatch(/from 25 to 26 records/);
  });

  test("for every record fails in every mode", async () => {
    const { url } = await sruServer({ dataOf: () => diagnostic(64, "Locked") });
    await expect(found(url, { mode: "forgiving" })).rejects.toMatchObject({ code: "NO_RECORDS" });
  });

  test("beside records is a warning, even if the limit ends the run", async () => {
    const { url } = await sruServer({
      most: 99,
      edit: (body) => body.replace("</s:records>", `$&${diagnostics(80, "Sort ignored")}`),
    });
    expect(await found(url, { limit: 25 })).toMatchObject({
      ids: range(25),
      notes: [{ severity: "warning", message: expect.stringContaining("Sort ignored") }],
    });
  });
});

test.each([
  [
    {
      edit: (body) =>
        body.includes(">21</s:recordP")
          ? answer("<s:numberOfRecords>25</s:numberOfRecords>")
          : body,
    },
    /has found 25 records, but gives only 20/,
  ],
  [{ edit: (body) => body.replace(">11</s:next", ">13</s:next") }, /leaves out records 11 to 12/],
  [{ startOf: () => 1 }, /ignores startRecord/],
  [
    {
      startOf: () => 1,
      edit: (body) => body.replace(/<s:(next)?recordPosition>.*?Position>/gi, ""),
    },
    /ignores startRecord/,
  ],
  [
    {
      edit: (body) =>
        body.replace(/<s:record>(?:(?!<s:record>).)*>23<\/s:recordPosition><\/s:record>/, ""),
    },
    /leaves out records 23 to 23/,
  ],
  [
    {
      refuse: ({ startRecord }) =>
        startRecord > 1 && answer("<s:numberOfRecords>0</s:numberOfRecords>"),
    },
    /gives only 10/,
  ],
  [{ refuse: ({ startRecord }) => startRecord > 1 && refusal(61, "Out of range") }, /Out of range/],
])("a result that is not whole is an error: %#", async (ways, message) => {
  await expect(found((await sruServer(ways)).url)).rejects.toThrow(message);
});

test("the examples in the command's help run", async () => {
  const { url } = await sruServer({ total: 2 });
  expect(await runExamples(command, url, scratchFolder({ "isbns.txt": "9780306406157" }))).toEqual([
    [0, "marchub: 2 found; 2 records read, 2 written\n"],
    [0, "marchub: 1 value, 0 with no record; 2 records read, 2 written\n"],
  ]);
});

describe("--values", () => {
  const values = '\ufeff9780306406157\r\n\r\nnone\r\nbad\r\n"a"" or b=""*?^\\"\r\n=none\r\n';
  const refuse = ({ query }) =>
    query.includes("none")
      ? answer("<s:numberOfRecords>0</s:numberOfRecords>")
      : query.includes("bad") && refusal(27, "Empty term");
  const lookUp = async (...flags) => {
    const { url, requests } = await sruServer({ total: 1, refuse });
    const cwd = scratchFolder({ "isbns.txt": values });
    const result = await marchubAsync(
      ["search", url, "--index", "bath.isbn", "--values", "isbns.txt", ...flags],
      { cwd },
    );
    return {
      ...result,
      queries: requests.map(({ query }) => query.query),
      read: (name) => readFileSync(join(cwd, name), "utf8"),
    };
  };

  test("stay text in CQL, and those without a record are listed", async () => {
    const { status, err, queries, read } = await lookUp("--forgiving", "--not-found", "none.txt");
    expect(queries.map((query) => query.replace("bath.isbn=", ""))).toEqual([
      '"9780306406157"',
      '"none"',
      '"bad"',
      String.raw`"a\" or b=\"\*\?\^\\"`,
      '"=none"',
    ]);
    expect([status, read("none.txt")]).toEqual([0, "none\n=none\n"]);
    expect(err).toContain(
      "5 values, 2 with no record; 1 refused by the server; 2 records read, 2 written",
    );
    expect((await lookUp("--forgiving", "--not-found", "none.csv")).read("none.csv")).toBe(
      "bath.isbn\nnone\n'=none\n",
    );
  });

  test("are refused if they are no text, and warned of if a spreadsheet has rounded them", async () => {
    const { url } = await sruServer({ total: 1 });
    const cwd = scratchFolder({ binary: "00366nam\x1e", rounded: "9.78031E+12\n" });
    const run = (name) => marchubAsync(["search", url, "--index", "a", "--values", name], { cwd });
    expect(await run("binary")).toMatchObject({
      status: 2,
      err: expect.stringContaining("is no text"),
    });
    expect(await run("rounded")).toMatchObject({
      status: 0,
      err: expect.stringContaining("ROUNDED_NUMBER"),
    });
  });

  test("stop at one that is refused, and at the limit", async () => {
    expect(await lookUp()).toMatchObject({ status: 1, err: expect.stringContaining("Empty term") });
    expect(await lookUp("--limit", "1")).toMatchObject({
      status: 0,
      err: expect.stringContaining("--limit was reached at value 1"),
    });
  });

  test.each([
    [[]],
    [["--index", "a"]],
    [["--query", "a", "--not-found", "b"]],
    [["--query", " "]],
    [["--index", "a or b", "--values", "-"]],
  ])("or a query is needed: %j", async (flags) => {
    const { url, requests } = await sruServer();
    expect([(await marchubAsync(["search", url, ...flags])).status, requests]).toEqual([2, []]);
  });
});
