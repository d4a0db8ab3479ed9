import { modsDecoder } from "./decode.js";
import { modsEncoder } from "./encode.js";

export default () => ({ modsDecoder, modsEncoder });
