// An OAI-PMH repository that can be made to fail. It refuses what the protocol says it must.
import { escaped, marcXml, range, serve } from "./http.js";

const MARC = "http://www.loc.gov/MARC21/slim";
/** Every kind of character that a token has to survive. */
export const ODD = ` a+b&c=d%20/?#;"<é🦉>'`;

export const itemsOf = (count: number, more = () => ({})) =>
  range(count).map((id) => ({ id, datestamp: "2026-01-10T12:00:00Z", ...more(Number(id)) }));

/**
 * `fail(response, body, page, tries)` is asked at each ListRecords, and returns true if it has
 * answered. `page` and `tries` count from 1. The options may be changed between requests.
 */
export async function oaiServer(given = {}) {
  const options = {
    items: itemsOf(25),
    pageSize: 10,
    hasSeconds: true,
    now: "2026-02-01T08:00:00Z",
    formats: { oai_dc: "http://www.openarchives.org/OAI/2.0/oai_dc/", katalog: MARC },
    sets: { a: "Books", "a:b": "Old <books>" },
    tokenOf: (offset, query) => `${offset}${ODD}${JSON.stringify(query)}`,
    fail: undefined,
    ...given,
  };
  const tries = new Map();
  const wrap = (body) =>
    `<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n<responseDate>${options.now}</responseDate>\n<request>http://host/</request>\n${body}\n</OAI-PMH>\n`;
  const error = (code, text = "") => wrap(`<error code="${code}">${text}</error>`);
  const recordOf = ({ id, datestamp, isDeleted, xml = marcXml(id) }) =>
    `<record><header${isDeleted ? ' status="deleted"' : ""}><identifier>oai:test:${id}</identifier><datestamp>${datestamp}</datestamp></header>${isDeleted || xml === null ? "" : `<metadata>${xml}</metadata>`}</record>\n`;

  function listRecords({ resumptionToken: token, ...query }) {
    let offset = 0;
    if (token !== undefined) {
      if (Object.keys(query).length > 0) return [error("badArgument")];
      const [number, rest] = token.split(ODD);
      if (!rest) return [error("badResumptionToken")];
      [offset, query] = [Number(number), JSON.parse(rest)];
    }
    const { metadataPrefix, from, until, set } = query;
    const lengths = [from, until].filter(Boolean).map(({ length }) => length);
    if (new Set(lengths).size > 1 || (!options.hasSeconds && lengths[0] > 10))
      return [error("badArgument", "granularity")];
    if (!options.formats[metadataPrefix])
      return [error("cannotDisseminateFormat", "No such format")];
    const items = options.items.filter(
      (item) =>
        !(
          item.datestamp.slice(0, lengths[0]) < from || item.datestamp.slice(0, lengths[0]) > until
        ) &&
        (!set || item.set === set),
    );
    if (items.length === 0) return [error("noRecordsMatch")];
    const end = offset + options.pageSize;
    const next = end < items.length ? escaped(options.tokenOf(end, query)) : "";
    const last =
      next || offset > 0
        ? `<resumptionToken completeListSize="${items.length}">${next}</resumptionToken>`
        : "";
    return [
      wrap(
        `<ListRecords>\n${items.slice(offset, end).map(recordOf).join("")}${last}</ListRecords>`,
      ),
      1 + offset / options.pageSize,
    ];
  }

  const answers = {
    Identify: () =>
      `<repositoryName>Test</repositoryName><protocolVersion>2.0</protocolVersion><granularity>YYYY-MM-DD${options.hasSeconds ? "Thh:mm:ssZ" : ""}</granularity>`,
    ListMetadataFormats: () =>
      Object.entries(options.formats)
        .map(
          ([prefix, namespace]) =>
            `<metadataFormat><metadataPrefix>${prefix}</metadataPrefix><schema>s.xsd</schema><metadataNamespace>${namespace}</metadataNamespace></metadataFormat>`,
        )
        .join(""),
    // A set to a page.
    ListSets({ resumptionToken: at = 0 }) {
      const [[spec, name], next] = Object.entries(options.sets).slice(at);
      return `<set><setSpec>${spec}</setSpec><setName>${escaped(name)}</setName></set><resumptionToken>${next ? Number(at) + 1 : ""}</resumptionToken>`;
    },
  };

  const served = await serve((url, response) => {
    const { verb, ...query } = Object.fromEntries(url.searchParams);
    response.setHeader("content-type", "text/xml; charset=utf-8");
    if (verb === "ListSets" && !options.sets) return response.end(error("noSetHierarchy"));
    if (answers[verb]) return response.end(wrap(`<${verb}>${answers[verb](query)}</${verb}>`));
    const [body, page = 0] = verb === "ListRecords" ? listRecords(query) : [error("badVerb")];
    tries.set(page, (tries.get(page) ?? 0) + 1);
    if (!options.fail?.(response, body, page, tries.get(page))) response.end(body);
  });
  const lists = () => served.requests.filter(({ query }) => query.verb === "ListRecords");
  return { ...served, options, error, lists, forget: () => tries.clear() };
}
