/** A doc comment leaves its subject out. This puts it in front, where the comment's first words allow that. */
export function asSentence(subject: string, text: string): string | undefined {
  if (text.startsWith("The default")) return `For ${subject}, t${text.slice(1)}`;
  const rest = text[0]?.toLowerCase() + text.slice(1);
  if (/^(Like |The same as |Called |In (m|rad|the board|place))/.test(text)) return `${subject} is ${rest}`;
  if (/^Whether /.test(text)) return `${subject} says ${rest}`;
  if (/^(The|A|An|How|Where|When|What|True|All|Which|One|Something|Your) /.test(text)) {
    return `${subject} ${subject.endsWith(")`") ? "gives" : "is"} ${rest}`;
  }
  const isVerb = /^[A-Z][a-z]+s[ ,]/.test(text) &&
    !/^(Seconds|Degrees|Radians|Metres|Ticks|Positions|Its|This|As)\b/.test(text);
  return isVerb ? `${subject} ${rest}` : undefined;
}

export function link(name: string, page = ""): string {
  return `[\`${name}\`](${page}#${name.toLowerCase()})`;
}

/** "a", "a and b", or "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} and ${items.at(-1)}`;
}

/** A page's frame with its `<!-- name -->` marks filled in. */
export function fillFrame(frameFile: string, parts: Record<string, string>): string {
  const frame = Deno.readTextFileSync(new URL(frameFile, import.meta.url));
  const header =
    `<!-- Generated from doc comments and tools/step_reference/${frameFile}. To update it: ${REGENERATE} -->`;
  return `<!-- deno-fmt-ignore-file -->\n${header}\n\n${
    frame.replace(/<!-- (\w+) -->/g, (mark, name) => parts[name] ?? mark)
  }`;
}

export const REGENERATE = "deno task steps";
