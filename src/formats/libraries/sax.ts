// Each module here hands out the package that it is named after. The command's build replaces it
// by one that loads the package on the first call (see tsup.config.ts).
import sax from "sax";

export default () => sax;
