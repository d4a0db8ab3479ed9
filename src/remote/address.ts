/** Tells URLs from file names, and keeps their secrets out of messages. */

const SECRET_PARAMETER =
  /([?&;][^=&;]*(?:pass|pwd|secret|key|signature|(?<!resumption)token)[^=&;]*=)[^&;]+/gi;

/** Whether a source is an http or https URL, as a string or as a `URL`. */
export function isWebAddress(source: unknown): boolean {
  return (
    (typeof source === "string" || source instanceof URL) && /^https?:\/\//i.test(String(source))
  );
}

/** A URL as a message may show it: without its password, or a parameter that is named like one. */
export function shownAddress(url: string): string {
  // In a URL that cannot be parsed, the password may hold any character.
  const userInfo = URL.canParse(url) ? /(?<=\/\/)[^/?#]*@/ : /(?<=\/\/).*@/s;
  // A user's name with no password is most likely a token.
  const masked = (found: string) => found.replace(/^([^:]*:)?.*/s, "$1***@");
  return url.replace(userInfo, masked).replace(SECRET_PARAMETER, "$1***");
}
