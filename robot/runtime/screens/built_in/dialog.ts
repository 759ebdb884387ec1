import type { Widget } from "../../../io/widget_data.ts";
import { Center, type Children, Column, Expanded, Row, Text } from "../widgets/mod.ts";

const LONG_TEXT = 110;

/** The layout that the library's screens share: content in the middle, and wide buttons along the bottom. */
export function dialog(content: Children, buttons: readonly (Widget | false)[] = []): Widget {
  return Column([Expanded(Center(content)), buttonBar(buttons)]);
}

export function buttonBar(buttons: readonly (Widget | false)[]): Widget | undefined {
  const present = buttons.filter((button) => button !== false);
  return present.length > 0 ? Row(present.map((button) => Expanded(button)), { spacing: 16 }) : undefined;
}

/** The main sentence of a screen. */
export function headline(text: string): Widget {
  return Text(text, { size: String(text).length > LONG_TEXT ? "medium" : "large", align: "center" });
}
