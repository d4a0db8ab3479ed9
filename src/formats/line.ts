export { line } from "./line/index.js";
