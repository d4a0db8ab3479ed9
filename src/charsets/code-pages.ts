/** The one-byte code pages. Most come from TextDecoder; those it lacks or gets wrong are here. */
import { SingleByteCharset } from "./single-byte.js";

const WINDOWS_1252_80_TO_9F = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";
const CP850 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
  "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00ad±‗¾¶§÷¸°¨·¹³²■\u00a0";
const CP852 =
  "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐" +
  "└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00ad˝˛ˇ˘§÷¸°¨˙űŘř■\u00a0";

const upperBytes = () => Uint8Array.from({ length: 128 }, (_, index) => 0x80 + index);
const latin1 = () => String.fromCharCode(...upperBytes());

function fromPlatform(name: string): string {
  const text = new TextDecoder(name).decode(upperBytes());
  // Platforms fill the holes in Windows code pages with C1 controls or private-use characters.
  return name.startsWith("windows-") ? text.replace(/[\x80-\x9f\p{Co}]/gu, "\ufffd") : text;
}

/** TextDecoder takes some ISO sets for their Windows supersets, which have no C1 controls. */
const withControls = (name: string) => latin1().slice(0, 32) + fromPlatform(name).slice(32);

const OWN_TABLES: Readonly<Record<string, () => string>> = {
  "us-ascii": () => "\ufffd".repeat(128),
  "iso-8859-1": latin1,
  "iso-8859-9": () => withControls("windows-1254"),
  "iso-8859-11": () => withControls("windows-874"),
  // Node 20 reads this one as Latin-1.
  "windows-1252": () => WINDOWS_1252_80_TO_9F + latin1().slice(32),
  cp437: () => CP437,
  cp850: () => CP850,
  cp852: () => CP852,
};

const pages = new Map<string, SingleByteCharset>();

export function hasOwnTable(name: string): boolean {
  return Object.hasOwn(OWN_TABLES, name);
}

/** `name` is a canonical name: one with a table here, or one that TextDecoder knows. */
export function codePage(name: string): SingleByteCharset {
  let page = pages.get(name);
  if (!page) {
    page = new SingleByteCharset(name, OWN_TABLES[name] ?? (() => fromPlatform(name)));
    pages.set(name, page);
  }
  return page;
}
