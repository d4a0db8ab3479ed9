/** Tells URLs from file names, and keeps their secrets out of messages. */

const SECRET_PARAMETER =
  /([?&;](?:key|sig|auth|[^=&;]*(?:pass|pwd|secret|sessionid|(?:api|ws|access).?key|signature|(?<!resumption)token)[^=&;]*)=)[^&;\s]+/gi;
/** A bare `/`, `?` or `#` in a password makes the user's name look like a host without a dot. */
const MISPLACED_PASSWORD = /^\w+:\/\/(?!localhost:)[^/?#@.[]+:[^@]*[/?#].*@/is;

/** Whether a source is an http or https URL, as a string or as a `URL`. */
export function isHttpUrl(source: unknown): boolean {
  return (
    (typeof source === "string" || source instanceof URL) && /^https?:\/\//i.test(String(source))
  );
}

export function isSoundUrl(url: string): boolean {
  return URL.canParse(url) && !MISPLACED_PASSWORD.test(url);
}

/** A URL as a message may show it: without its password, or a parameter that is named like one. */
export function redactUrl(url: string): string {
  const userInfo = isSoundUrl(url) ? /(?<=\/\/)[^/?#]*@/ : /(?<=\/\/).*@/s;
  // A user's name with no password is most likely a token.
  const masked = (found: string) => found.replace(/^([^:]*:)?.*/s, "$1***@");
  return redactParameters(url.replace(userInfo, masked));
}

/** Also for a server's message, which may quote the request. */
export function redactParameters(text: string): string {
  return text.replace(SECRET_PARAMETER, "$1***");
}
