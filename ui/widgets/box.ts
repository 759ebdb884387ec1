import type { ComponentChildren, CSSProperties } from "preact";

/** What every widget that draws a box passes on to it. */
export interface BoxProps {
  id?: string;
  class?: string;
  style?: CSSProperties;
}

export interface ContainerProps extends BoxProps {
  children?: ComponentChildren;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}
