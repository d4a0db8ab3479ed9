import type { Element } from "../../crosswalks/element.js";
import { toMods } from "../../crosswalks/mods/to-mods.js";
import type { CodecEncoder, WriteContext } from "../codec.js";
import { escapeAttribute, escapeText, XML_DECLARATION, xmlSafe } from "../xml/markup.js";

const DECLARATIONS =
  ' xmlns="http://www.loc.gov/mods/v3" xmlns:xlink="http://www.w3.org/1999/xlink"' +
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"' +
  ' xsi:schemaLocation="http://www.loc.gov/mods/v3 http://www.loc.gov/standards/mods/v3/mods-3-7.xsd"';
/** Whatever text or an attribute cannot hold as it is. */
const SPECIAL = /[\0-\x1f"&<>\ufffe\uffff]/;

export function modsEncoder(context: WriteContext): CodecEncoder {
  const { single } = context;
  const leaveOut = (tag: string) => context.leaveOut(tag);
  const safe = (text: string, escape: (text: string) => string) =>
    SPECIAL.test(text) ? escape(xmlSafe(text, context)) : text;

  function lines(elements: readonly Element[], indent: string): string {
    let xml = "";
    for (const { name, attributes, text, children } of elements) {
      xml += `${indent}<${name}`;
      for (const key in attributes) {
        const value = attributes[key];
        if (value) xml += ` ${key}="${safe(value, escapeAttribute)}"`;
      }
      xml +=
        children.length > 0
          ? `>\n${lines(children, `${indent}  `)}${indent}</${name}>\n`
          : `>${safe(text, escapeText)}</${name}>\n`;
    }
    return xml;
  }

  const start = `<mods${single ? DECLARATIONS : ""} version="3.7">\n`;
  return {
    ...(!single && {
      header: `${XML_DECLARATION}<modsCollection${DECLARATIONS}>\n`,
      footer: "</modsCollection>\n",
    }),
    encode: (record, out) => out.text(`${start}${lines(toMods(record, leaveOut), "  ")}</mods>\n`),
  };
}
