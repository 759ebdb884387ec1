import type { VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { imageUrl } from "../desktop/pictures.ts";
import { type BoxProps, classes } from "./box.ts";

export interface VIMGProps extends BoxProps {
  /** A file in `Images/`: its name, or the start of it. */
  path?: string;
  /** The content of a file from elsewhere, as a server function has read it. */
  bytes?: Uint8Array;
  /** Width and height in pixels. */
  size?: readonly [number, number];
  /** Fit it inside the parent, keeping its proportions. */
  fill?: boolean;
  /** What it shows, for screen readers. Leave it out of a decoration. */
  alt?: string;
}

/**
 * A picture.
 *
 * @example `<VIMG path="logo" fill alt="Example Works" />`
 */
export function VIMG({ path = "", bytes, size, fill, alt = "", ...box }: VIMGProps): VNode {
  const bytesUrl = useMemo(() => bytes && urlOf(bytes), [bytes]);
  useEffect(() => () => bytesUrl && URL.revokeObjectURL(bytesUrl), [bytesUrl]);
  const className = classes(fill && "vis-image-fill", box.class);
  return (
    <img
      {...box}
      class={className}
      src={bytesUrl ?? imageUrl(path)}
      width={size?.[0]}
      height={size?.[1]}
      alt={alt}
    />
  );
}

function urlOf(bytes: Uint8Array): string {
  // Browsers recognise every kind of picture by its content, except SVG.
  const isSvg = new TextDecoder().decode(bytes.subarray(0, 256)).trimStart().startsWith("<");
  return URL.createObjectURL(new Blob([bytes.slice()], { type: isSvg ? "image/svg+xml" : "" }));
}
