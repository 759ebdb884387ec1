/** `drive_forward` is `driveForward`. Constants, classes and underscores at either end stay. */
export function toCamelCase(name: string): string {
  if (!/^_*\p{Ll}/u.test(name) || /^__.*__$/.test(name)) return name;
  return name.replace(
    /(?<=[\p{L}\d])_(\p{Ll})|(?<=\p{L})_(\d)/gu,
    (_, letter, digit) => digit ?? letter.toUpperCase(),
  );
}

export function toSnakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}
