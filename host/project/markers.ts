import { UserError } from "../base/errors.ts";
import { lineEndOf } from "../base/text_file.ts";

/** The marker that ends each stitched block: the usual one, then the one of VIStk's template order. */
const CLOSERS = {
  "Screen Modules": ["Handle Arguments", "Define Loop Modules"],
  "Screen Elements": ["Screen Grid", "Update Loop"],
};
// Formatters may put a space after the slashes.
const MARKER = /^([ \t]*)\/\/ ?#%(.*?)[ \t]*(?:\r\n|\r|\n|$)/;

export type BlockName = keyof typeof CLOSERS;

/** The lines between two markers. */
export interface Block {
  indent: string;
  lines: string[];
  /** The whole text, with other lines in the block. */
  replace(lines: string[]): string;
}

/** Finds a stitched block, and refuses wherever its end is in doubt: a wrong guess would erase code. */
export function findBlock(text: string, name: BlockName, file: string): Block {
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const markers = lines.flatMap((line, index) => {
    const match = MARKER.exec(line);
    return match ? [{ index, indent: match[1], name: match[2] }] : [];
  });
  const [usualCloser, otherCloser] = CLOSERS[name];
  const refuse = (message: string, index?: number) => {
    return new UserError(message, {
      at: { file, line: index === undefined ? undefined : index + 1 },
      why: "Stitching rewrites only what lies between two markers, so the file was left as it was.",
      fix: `Keep one line //#%${name} above the stitched lines, and one line //#%${usualCloser} below them.`,
    });
  };

  const [opener, repeated] = markers.filter((marker) => marker.name === name);
  if (!opener) throw refuse(`The marker //#%${name} is missing`);
  if (repeated) throw refuse(`The marker //#%${name} is there twice`, repeated.index);
  const usual = markers.find((marker) => marker.name === usualCloser);
  const wanted = usual && usual.index < opener.index ? otherCloser : usualCloser;
  const closer = markers[markers.indexOf(opener) + 1];
  if (closer?.name !== wanted) {
    throw refuse(`The marker //#%${wanted} is missing after this one`, opener.index);
  }

  return {
    indent: opener.indent,
    lines: lines.slice(opener.index + 1, closer.index).map((line) => line.trim()).filter(Boolean),
    replace: (content) => {
      const block = content.map((line) => opener.indent + line + lineEndOf(text));
      return [...lines.slice(0, opener.index + 1), ...block, ...lines.slice(closer.index)].join("");
    },
  };
}
