/** The decoders of iconv-lite, which only the full entry points reach. */
import iconv from "./iconv.lazy.js";
import { useDecoders } from "./multi-byte.js";

export function useIconv(): void {
  useDecoders((name) => {
    // A bundle for browsers has an empty module in its place.
    const { decode } = iconv() as Partial<ReturnType<typeof iconv>>;
    return decode && ((bytes) => decode(bytes, name));
  });
}
