// The app's icon as square PNG pictures, from whatever kind of file the author has.
import { extname, join } from "node:path";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { assetPath, generatedAsset } from "../base/assets.ts";
import { messageOf, type Problem } from "../base/errors.ts";
import { readTextFile } from "../base/text_file.ts";
import { findPicture } from "./pictures.ts";

const PIXEL_TYPES: Record<string, string> = { ".png": "png", ".jpg": "jpeg", ".jpeg": "jpeg", ".gif": "gif" };
const DEFAULT_ICON = "templates/vis/project/Icons/VIS.svg";

let renderer: Promise<void> | undefined;

/** The icon's file with the first of these endings that it has, or else with any. */
export function findIcon(root: string, name: string, endings: string[]): string | undefined {
  return [...endings, ""].map((ending) => findPicture(join(root, "Icons"), name + ending)).find(Boolean);
}

/** One PNG for each size. An icon that cannot be drawn gets a warning, and the default one takes its place. */
export async function drawIcon(
  file: string | undefined,
  sizesPx: number[],
  warnings: Problem[],
): Promise<Uint8Array[]> {
  await (renderer ??= generatedAsset("resvg").then((folder) =>
    initWasm(Deno.readFileSync(join(folder, "resvg.wasm")))
  ));
  try {
    return sizesPx.map((sizePx) => draw(file ?? assetPath(DEFAULT_ICON), sizePx));
  } catch (error) {
    if (!file) throw error;
    warnings.push({
      message: "This icon cannot be drawn, so the default one takes its place",
      at: { file },
      why: messageOf(error),
      fix: "Save it as an SVG or a PNG file, with any letters turned into shapes.",
    });
    return await drawIcon(undefined, sizesPx, warnings);
  }
}

function draw(file: string, sizePx: number): Uint8Array {
  const ending = extname(file).toLowerCase();
  if (ending !== ".svg" && !PIXEL_TYPES[ending]) throw new Error(`Denkit cannot read ${ending} files.`);
  // An SVG is first drawn in its own proportions. Either kind is then set in the middle of a square.
  const pixels = ending === ".svg" ? render(readTextFile(file).text, sizePx) : Deno.readFileSync(file);
  const address = `data:image/${PIXEL_TYPES[ending] ?? "png"};base64,${pixels.toBase64()}`;
  const image = `<image width="1" height="1" href="${address}"/>`;
  return render(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1">${image}</svg>`, sizePx);
}

function render(svg: string, widthPx: number): Uint8Array {
  const picture = new Resvg(svg, { fitTo: { mode: "width", value: widthPx } }).render();
  if (!picture.pixels.some(Boolean)) throw new Error("It is empty or damaged.");
  return picture.asPng();
}
