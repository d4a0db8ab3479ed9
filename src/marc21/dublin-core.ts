export { type DublinCore, toDublinCore } from "../crosswalks/dublin-core/to-dublin-core.js";
