const TOKEN = /"(?:[^"\\\n]|\\.)*"|[^\s"[\]{},:]+|\S|\n|\r(?!\n)/g;

/** The line on which the value at `path` starts in valid JSON, or that of the nearest value above it. */
export function lineOfJsonPath(text: string, path: readonly (string | number)[]): number {
  const open: (string | number)[] = [];
  let [line, bestLine, bestDepth, previous] = [1, 1, -1, ""];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "\n" || token === "\r") {
      line++;
      continue;
    }
    const key = open.at(-1);
    if (token === "]" || token === "}") open.pop();
    else if (token === ":") open[open.length - 1] = JSON.parse(previous);
    else if (token === ",") open[open.length - 1] = typeof key === "number" ? key + 1 : "";
    else if (typeof key !== "string" || previous === ":") {
      const isOnPath = open.length > bestDepth && open.every((step, depth) => step === path[depth]);
      if (isOnPath) [bestLine, bestDepth] = [line, open.length];
      if (token === "[" || token === "{") open.push(token === "[" ? 0 : "");
    }
    previous = token;
  }
  return bestLine;
}

/** The line of the first mistake in text that `JSON.parse` refuses, whose own message does not always say. */
export function lineOfJsonError(text: string): number {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  let [low, high] = [1, lines.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isJsonSoFar(lines.slice(0, middle).join("\n") + "\n")) low = middle + 1;
    else high = middle;
  }
  return low;
}

function isJsonSoFar(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as SyntaxError;
    return message.includes("end of JSON input") || message.includes(`position ${start.length} `);
  }
}
