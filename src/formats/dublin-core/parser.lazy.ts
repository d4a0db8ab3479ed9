import { XMLParser } from "fast-xml-parser";

export default () => ({ XMLParser });
