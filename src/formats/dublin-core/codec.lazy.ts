import { dublinCoreDecoder, dublinCoreEncoder } from "./codec.js";

export default () => ({ dublinCoreDecoder, dublinCoreEncoder });
