import { flavourOf } from "../../src/model/flavour.js";
import type { MarcRecord } from "../../src/model/record.js";

const LONGEST = 200;

/** For a heading or a list: the title proper, or an authority record's heading, or else the 001. */
export function shortTitle(record: MarcRecord): string {
  const tags = flavourOf(record) === "unimarc" ? ["200", "2XX"] : ["245", "1XX"];
  const title = [...tags.map((tag) => record.value(tag, "a")), record.value("001")].find(Boolean);
  // U+0088, U+0089, U+0098 and U+009C only mark what is not filed on.
  const plain = title?.slice(0, LONGEST).replace(/[\x88\x89\x98\x9c]|\s[/:;=]\s*$/g, "");
  return plain || "Untitled";
}
