// Text as the Windows API takes and gives it: UTF-16, ended by a zero.

export function wide(text: string): Uint16Array<ArrayBuffer> {
  return Uint16Array.from({ length: text.length + 1 }, (_, index) => text.charCodeAt(index));
}

export function textAt(pointer: Deno.PointerObject): string {
  const view = new Deno.UnsafePointerView(pointer);
  let text = "";
  for (let unit; (unit = view.getUint16(text.length * 2)) !== 0;) text += String.fromCharCode(unit);
  return text;
}

/** A GUID's bytes. Its first three groups are stored with the lowest byte first. */
export function guid(text: string): Uint8Array<ArrayBuffer> {
  const groups = text.split("-").map((group) => [...Uint8Array.fromHex(group)]);
  return Uint8Array.from(groups.flatMap((bytes, index) => index < 3 ? bytes.reverse() : bytes));
}
