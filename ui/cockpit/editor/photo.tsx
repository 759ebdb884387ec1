// A photo of the real table, to draw over. Its four marked corners take the perspective out.
import { computed, effect, signal } from "@preact/signals";
import type { VNode } from "preact";
import { showBanner } from "vis";
import { type Pair, PHOTO_CORNERS } from "../../../robot/cockpit/table_items.ts";
import { clamp } from "../../../robot/control/numbers.ts";
import { readPhoto } from "../cockpit.server.ts";
import { Empty } from "../controls.tsx";
import { commit, draft, dragged, history, stored } from "./draft.ts";
import { perspectiveOnto } from "./perspective.ts";

/** About a millimetre of a game table for each pixel. A phone's photo would only make the project large. */
const MOST_SIDE_PX = 2400;
const STRAIGHT_SIDE_PX = 1400;
const CORNER_NAMES = ["Near left (0, 0)", "Near right", "Far right", "Far left"];

const picture = signal<{ url: string; pixels: ImageData } | undefined>(undefined);
/** The bytes of a new photo, or the name of the stored one. */
const source = computed(() =>
  history.value.now.photo && (history.value.now.newPhoto ?? history.value.now.photo.file)
);
const cornersJson = computed(() => JSON.stringify(history.value.now.photo?.corners));

effect(() => {
  const wanted = source.value;
  picture.value = undefined;
  if (!wanted) return;
  Promise.resolve(typeof wanted === "string" ? readPhoto() : wanted).then(decode).then((canvas) => {
    const pixels = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    if (source.peek() === wanted) picture.value = { url: canvas.toDataURL("image/jpeg"), pixels };
  }).catch(complain);
});

const straightUrl = computed(() => {
  const [photo, table] = [picture.value?.pixels, stored.value?.fixed];
  if (!photo || !table || !cornersJson.value) return undefined;
  const scale = STRAIGHT_SIDE_PX / Math.max(table.widthCm, table.heightCm);
  const [width, height] = [table.widthCm, table.heightCm].map((cm) => Math.ceil(cm * scale));
  const straight = new ImageData(width, height);
  const [from, to] = [photo, straight].map(({ data }) => new Uint32Array(data.buffer));
  const placeOf = perspectiveOnto(JSON.parse(cornersJson.value));
  // Its first row is at y = 0, as the table's frame is drawn upside down.
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const [x, y] = placeOf((column + 0.5) / width, (row + 0.5) / height);
      to[row * width + column] =
        from[Math.floor(y * photo.height) * photo.width + Math.floor(x * photo.width)];
    }
  }
  const canvas = canvasOf(width, height);
  canvas.getContext("2d")!.putImageData(straight, 0, 0);
  return canvas.toDataURL("image/jpeg");
});

export function StraightPhoto(): VNode | null {
  if (!straightUrl.value) return null;
  const { widthCm, heightCm } = stored.value!.fixed!;
  return (
    <image
      class="photo"
      href={straightUrl.value}
      width={widthCm}
      height={heightCm}
      preserveAspectRatio="none"
    />
  );
}

/** The photo as it was taken, with a mark to drag onto each corner of the table. */
export function PhotoCorners(): VNode {
  const { photo } = draft.value;
  if (!photo || !picture.value) {
    return <Empty>Choose a photo that shows all four corners of the table.</Empty>;
  }
  const { url, pixels: { width, height } } = picture.value;
  const follow = (event: PointerEvent, index: number): void => {
    const mark = event.currentTarget as SVGGraphicsElement;
    if (event.type === "pointerdown") return mark.setPointerCapture(event.pointerId);
    if (!mark.hasPointerCapture(event.pointerId)) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(
      mark.ownerSVGElement!.getScreenCTM()!.inverse(),
    );
    const corner = [x / width, y / height].map((share) => Number(clamp(share, 0, 1).toFixed(4))) as Pair;
    dragged.value = {
      ...history.peek().now,
      photo: { ...photo, corners: photo.corners.with(index, corner) },
    };
  };
  const points = photo.corners.map(([x, y]) => [x * width, y * height]);
  return (
    <svg class="photo-corners" viewBox={`0 0 ${width} ${height}`} font-size={Math.max(width, height) / 55}>
      <image href={url} width={width} height={height} />
      <polygon points={points.join(" ")} />
      {points.map(([x, y], index) => (
        <g
          key={index}
          transform={`translate(${x} ${y})`}
          onPointerDown={(event) => follow(event, index)}
          onPointerMove={(event) =>
            follow(event, index)}
          onLostPointerCapture={() =>
            commit(draft.peek())}
        >
          <circle r="0.8em" />
          <text y={index < 2 ? "-1.3em" : "2em"} text-anchor={index % 3 === 0 ? "start" : "end"}>
            {CORNER_NAMES[index]}
          </text>
        </g>
      ))}
    </svg>
  );
}

export function PhotoFields(): VNode {
  const { now } = history.value;
  const choose = async (input: HTMLInputElement): Promise<void> => {
    const [file] = input.files!;
    if (!file) return;
    const canvas = await decode(new Uint8Array(await file.arrayBuffer())).finally(() => input.value = "");
    const newPhoto = Uint8Array.from(
      atob(canvas.toDataURL("image/jpeg", 0.85).split(",")[1]),
      (byte) => byte.charCodeAt(0),
    );
    commit({ ...history.peek().now, photo: { corners: PHOTO_CORNERS }, newPhoto });
  };
  return (
    <>
      <input
        type="file"
        accept="image/jpeg,image/png,image/webp"
        aria-label="Photo of the table"
        onChange={({ currentTarget }) => choose(currentTarget).catch(complain)}
      />
      {now.photo && (
        <button type="button" onClick={() => commit({ items: now.items, photo: null })}>
          Remove the photo
        </button>
      )}
    </>
  );
}

async function decode(bytes: Uint8Array): Promise<HTMLCanvasElement> {
  const bitmap = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>])).catch(() => {
    throw new Error("This photo cannot be read. Choose a JPEG, PNG or WebP file.");
  });
  const scale = Math.min(1, MOST_SIDE_PX / Math.max(bitmap.width, bitmap.height));
  const canvas = canvasOf(Math.ceil(bitmap.width * scale), Math.ceil(bitmap.height * scale));
  canvas.getContext("2d")!.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return canvas;
}

function canvasOf(width: number, height: number): HTMLCanvasElement {
  return Object.assign(document.createElement("canvas"), { width, height });
}

function complain({ message }: Error): void {
  showBanner(message, { level: "error" });
}
