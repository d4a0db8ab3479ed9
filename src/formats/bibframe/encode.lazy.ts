import * as encode from "./encode.js";

export default () => encode;
