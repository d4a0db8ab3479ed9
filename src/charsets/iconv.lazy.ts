import iconv from "iconv-lite";

export default () => iconv;
