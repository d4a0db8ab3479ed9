import { lintRecord } from "./checker.js";
import { exportedSchema } from "./shipped.js";

export default () => ({ lintRecord, exportedSchema });
