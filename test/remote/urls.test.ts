import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { encode } from "marchub";
import { convertFiles, readFiles } from "marchub/node";
import { marc } from "marchub/testing";
import { describe, expect, test } from "vitest";
import { redactUrl } from "../../src/remote/url.js";
import { tar, zip } from "../support/archives.js";
import { scratchFolder } from "../support/files.js";
import { breakOff, idsOf, marchubAsync, range, serve } from "../support/http.js";

const records = range(3).map(
  (id) => marc`
  =001  ${id}
  =245  00$aOwls
  =856  40$uhttp://127.0.0.1:9/never
`,
);
const mrc = Buffer.from(encode(records, "iso2709"));
const serveRecords = () => serve((_, response) => response.end(mrc));
const withPassword = (url) => url.replace("//", "//me:s%C3%A9cret@");

describe("a URL", () => {
  test.each([
    ["ISO 2709", mrc],
    ["gzip", gzipSync(encode(records, "marcxml"))],
    ["zip", zip({ "a.json": encode(records, "json") })],
    ["tar in gzip", gzipSync(tar({ a: mrc }))],
  ])("is read as %s, and nothing else is fetched", async (_, body) => {
    const { url, requests } = await serve((_, response) => response.end(body));
    expect(await idsOf(readFiles([url, new URL(url)]))).toEqual([...range(3), ...range(3)]);
    expect(requests.map(({ headers }) => headers["user-agent"])).toEqual(
      Array(2).fill(expect.stringMatching(/^marchub\/\d/)),
    );
  });

  test("is read as Parquet", async () => {
    const path = join(scratchFolder(), "a.parquet");
    await convertFiles(mrc, path);
    const { url } = await serve((_, response) => response.end(readFileSync(path)));
    expect(await idsOf(readFiles(url))).toEqual(range(3));
  });

  test("is streamed, and closed at the limit or at an abort", async () => {
    let closed = 0;
    const { url } = await serve((_, response) =>
      response.on("close", () => closed++).write(Buffer.concat(Array(400).fill(mrc))),
    );
    expect(await idsOf(readFiles(url, { limit: 2 }))).toEqual(range(2));
    await expect(idsOf(readFiles(url, { signal: AbortSignal.timeout(200) }))).rejects.toMatchObject(
      { name: "TimeoutError" },
    );
    await expect.poll(() => closed).toBe(2);
  });

  test.each([
    ["convert", "URL", "--to", "mrk"],
    ["count", "URL"],
    ["view", "URL"],
    ["stats", "URL"],
    ["validate", "URL"],
    ["select", "001", "URL", "--no-header"],
    ["select", "001", "URL"],
    ["filter", "URL", "--if", "245"],
    ["edit", "URL", "-e", "delete 856"],
    ["sort", "URL", "--by", "001"],
    ["split", "URL", "-n", "2"],
    ["dedup", "URL", "--by", "001"],
    ["diff", "URL", "URL", "--by-id"],
    ["match", "URL", "--with", "URL", "--by", "001", "--matched", "-"],
    ["merge", "URL", "--with", "URL", "--by", "001", "--fields", "245"],
    ["update", "URL", "--with", "SHEET", "--by", "001"],
    ["build", "SHEET"],
  ])("is to %s what a file is", async (...args) => {
    const sheet = "001,245$a\n1,Bats\n";
    const cwd = scratchFolder({ URL: mrc, SHEET: sheet });
    const { url, requests } = await serve(({ pathname }, response) =>
      response.end(pathname === "/URL" ? mrc : sheet),
    );
    const fetched = args.map((arg) => (/^(URL|SHEET)$/.test(arg) ? withPassword(url) + arg : arg));
    const [local, remote] = [
      await marchubAsync(args, { cwd }),
      await marchubAsync([...fetched, "--header", "X-Key: 1"], { cwd }),
    ];
    expect([remote.status, remote.out], remote.err).toEqual([0, local.out]);
    expect(requests.map(({ headers }) => headers["x-key"])).toEqual(
      fetched.filter((arg) => arg.includes("//")).map(() => "1"),
    );
  });
});

describe("a failure", () => {
  const half = mrc.subarray(0, (2 * mrc.length) / 3);
  const gzipped = gzipSync(Buffer.concat(Array(2000).fill(mrc)));
  test.each([
    [
      "a status",
      (response) => response.writeHead(404).end(mrc),
      2,
      /answered 404 Not Found \[BAD_RESPONSE/,
    ],
    ["a part", (response) => response.writeHead(206).end(half), 2, /answered 206/],
    [
      "a lacking password",
      (response) => response.writeHead(401).end(),
      2,
      /401 Unauthorized; it wants a password/,
    ],
    [
      "a short body",
      (response) => breakOff(response.writeHead(200, { "content-length": mrc.length }), half),
      1,
      /ends early/,
    ],
    ["a missing chunk", (response) => breakOff(response, half), 1, /ends early/],
    ["a cut-off .gz", (response) => breakOff(response, gzipped.subarray(0, 900)), 1, /ends early/],
    [
      "a cut-off encoding",
      (response) =>
        breakOff(response.writeHead(200, { "content-encoding": "gzip" }), gzipped.subarray(0, 900)),
      1,
      /ends early/,
    ],
    ["silence", () => {}, 2, /no answer came: the server was silent for 1 s/],
    ["a stalled body", (response) => response.write(half), 1, /ends early.*silent for 1 s/],
    [
      "a redirect to a file",
      (response) => response.writeHead(302, { location: "file:///a.mrc" }).end(),
      2,
      /no http or https URL/,
    ],
    [
      "a redirect to data",
      (response) => response.writeHead(302, { location: "data:,x" }).end(),
      2,
      /no http or https URL/,
    ],
    [
      "endless redirects",
      (response) => response.writeHead(302, { location: "/" }).end(),
      2,
      /more than 20 times/,
    ],
  ])(
    "by %s is an error even when forgiving, and shows no password",
    async (_, answer, code, message) => {
      const { url } = await serve((_, response) => answer(response));
      const cwd = scratchFolder();
      const flags = ["--forgiving", "--timeout", "1", "--report", "log.jsonl", "-o", "out.xml"];
      const { status, err } = await marchubAsync(["convert", withPassword(url), ...flags], { cwd });
      expect([status, err]).toEqual([code, expect.stringMatching(message)]);
      expect(err).toContain("//me:***@127.0.0.1");
      expect(err + readFileSync(join(cwd, "log.jsonl"))).not.toContain("cret");
      expect(existsSync(join(cwd, "out.xml"))).toBe(false);
    },
  );

  test("to connect names its cause", async () => {
    const { url, server } = await serveRecords();
    await new Promise((resolve) => server.close(resolve));
    await expect(idsOf(readFiles(url))).rejects.toThrow(/no answer came: connect ECONNREFUSED/);
  });

  test.each([
    [["count", "http://me:a/b#cret@127.0.0.1/"], /no http or https URL; in a password/],
    [["count", "ftp://me:secret@127.0.0.1/a"], /ftp:\/\/me:\*\*\*@.* only http and https/],
    [["count", "--url=http://me:secret@127.0.0.1/"], /unknown option/],
    [["filter", "-", "--ids", "http://me:secret@127.0.0.1/"], /as a file first/],
    [["count", "URL", "--header", "Bearer secret"], /a header is a name, a colon/],
    [["count", "URL", "--shard", "1/2"], /this is a stream/],
    [["count", "-", "--header", "a: b"], /--header is for a URL/],
    [["harvest", "me:secret@127.0.0.1"], /takes a URL/],
  ])("of usage is named: %j", async (args, message) => {
    const { url } = await serveRecords();
    const { status, err } = await marchubAsync(args.map((arg) => (arg === "URL" ? url : arg)));
    expect([status, err]).toEqual([2, expect.stringMatching(message)]);
    expect(err).not.toContain("cret");
  });
});

test("credentials and headers follow a redirect on the host, and none to another", async () => {
  const other = await serve(({ pathname }, response) =>
    response.writeHead(302, { location: `${first.url}end` }).end(pathname),
  );
  const next = { "/": "/moved", "/moved": other.url };
  const first = await serve(({ pathname }, response) =>
    next[pathname]
      ? response.writeHead(301, { location: next[pathname] }).end()
      : response.end(mrc),
  );
  const headers = { "X-Key": "1", Cookie: "a=b" };
  expect(await idsOf(readFiles(withPassword(first.url), { headers }))).toEqual(range(3));
  const sent = ({ requests }) =>
    requests.map(({ headers }) =>
      [headers.authorization, headers["x-key"], headers.cookie].filter(Boolean),
    );
  const all = [`Basic ${Buffer.from("me:sécret").toString("base64")}`, "1", "a=b"];
  expect([sent(first), sent(other)]).toEqual([[all, all, []], [[]]]);
});

test("a caller's fetch is used, and its body is held to its length", async () => {
  const fetch = async () => new Response(mrc, { headers: { "content-length": "9999" } });
  await expect(idsOf(readFiles("https://example.org/", { fetch }))).rejects.toThrow(
    /9999 were announced/,
  );
});

test.each([
  ["https://me:p@ss@host/a@b", "https://me:***@host/a@b"],
  ["https://me:2024/secret@host/", "https://me:***@host/"],
  ["https://host/?repositoryKey=a&sig=b", "https://host/?repositoryKey=a&sig=***"],
  ["https://token@host/", "https://***@host/"],
  [
    "http://a.org:80/?to=a@b&x-password=1&apikey=2&resumptionToken=3",
    "http://a.org:80/?to=a@b&x-password=***&apikey=***&resumptionToken=3",
  ],
])("%s is shown as %s", (url, shown) => expect(redactUrl(url)).toBe(shown));
