const COMMENTS_AND_STRINGS = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(["'])(?:\\.|(?!\1).)*\1|`(?:\\[^]|[^`\\])*`/g;

/** TypeScript with its comments and strings blanked out. Line numbers stay as they are. */
export function withoutCommentsAndStrings(source: string): string {
  return source.replace(COMMENTS_AND_STRINGS, (text) => text.replace(/[^\r\n]+/g, " "));
}
