/** Unqualified Dublin Core as OAI-PMH and SRU carry it. */
import { toDublinCore } from "../../marc21/dublin-core.js";
import { utf8Text } from "../../model/bytes.js";
import type { Codec, CodecDecoder, CodecEncoder, ReadContext, WriteContext } from "../codec.js";
import { XmlDocument } from "../xml/document.js";
import { escapeText, tokenAt, XML_DECLARATION, xmlSafe } from "../xml/markup.js";
import { briefRecord } from "./brief-record.js";
import { parseElements, unescapeText } from "./parse.js";

const NAMESPACES =
  ' xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"';
/** Where OAI-PMH uses Dublin Core to describe a record's metadata or a set, and no resource. */
const ASIDES = ["about", "setDescription"];

function dublinCoreDecoder(context: ReadContext): CodecDecoder {
  let headerId: string | undefined;
  const document = new XmlDocument(context, {
    kind: "Dublin Core records",
    collection: "dcCollection",
    isRecord(token, _namespace, input, parent = "") {
      if (token.localName === "record") headerId = undefined;
      if (token.localName === "identifier" && parent === "header") {
        const content = token.kind === "open" ? contentAt(input.bytes, token.end) : "";
        if (content === undefined && !input.final) return undefined;
        headerId = content?.trim();
      }
      return token.localName === "dc" && !ASIDES.includes(parent);
    },
  });
  return {
    find: (input) => document.find(input),
    decode(bytes) {
      const id = headerId && unescapeText(headerId);
      if (id) context.identify(id);
      return briefRecord(parseElements(bytes, context), id, context);
    },
  };
}

/** The text and CDATA from `at` to the next tag, still escaped; or undefined if that has not arrived. */
function contentAt(bytes: Uint8Array, at: number): string | undefined {
  for (let content = "", token; (token = tokenAt(bytes, at)); at = token.end) {
    const text = utf8Text(bytes, at, token.end);
    if (token.kind === "text") content += text;
    else if (token.kind === "cdata")
      content += escapeText(text.slice("<![CDATA[".length, -"]]>".length));
    else return content;
  }
  return undefined;
}

function dublinCoreEncoder(context: WriteContext): CodecEncoder {
  const { single } = context;
  const told = new Set<string>();
  const noteOnce = (code: string, message: string) => {
    if (!told.has(code)) context.note(code, message);
    told.add(code);
  };
  return {
    ...(!single && {
      header: `${XML_DECLARATION}<oai_dc:dcCollection${NAMESPACES}>\n`,
      footer: "</oai_dc:dcCollection>\n",
    }),
    encode(record, out) {
      noteOnce(
        "LOSSY_FORMAT",
        "Dublin Core keeps only a summary of each record; keep the MARC too",
      );
      if (record.get("200") && !record.get(["008", "245"]))
        noteOnce(
          "MAPPED_AS_MARC21",
          "this record looks like UNIMARC, but is mapped to Dublin Core as MARC 21",
        );
      let text = `<oai_dc:dc${single ? NAMESPACES : ""}>\n`;
      for (const [name, values] of Object.entries<string[]>({ ...toDublinCore(record) }))
        for (const value of values)
          text += `  <dc:${name}>${escapeText(xmlSafe(value, context))}</dc:${name}>\n`;
      out.text(`${text}</oai_dc:dc>\n`);
    },
  };
}

/** The first element that is either Dublin Core's container or a part of a MARC record. */
const TELLTALE = /<(?:[\w.-]+:)?(?:(dc|dcCollection)[\s/>]|leader>|(?:control|data)field\s)/;

/** A harvest may open with more deleted records than detection sees. */
const ASKED_FOR = /<request\s[^>]*metadataPrefix=["']oai_dc["']/;

export const dublinCore = {
  name: "dublin-core",
  aliases: ["dc", "oai_dc"],
  extensions: [".dc.xml"],
  mediaType: "application/xml",
  description: "A summary in oai_dc XML; reads OAI-PMH and SRU responses as brief records",
  lossless: false,
  isCrosswalk: true,
  detect(head: string): boolean {
    if (!/^\s*</.test(head)) return false;
    const telltale = TELLTALE.exec(head);
    return (
      (telltale ? telltale[1] !== undefined : ASKED_FOR.test(head)) &&
      /purl\.org\/dc\/|oai_dc|srw_dc/.test(head)
    );
  },
  decoder: dublinCoreDecoder,
  encoder: dublinCoreEncoder,
} as const satisfies Codec;
