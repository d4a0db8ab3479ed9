import { toMarc21 } from "./to-marc21.js";

export default () => ({ toMarc21 });
