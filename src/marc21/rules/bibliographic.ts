export { bibliographicSchema } from "../lint.js";
