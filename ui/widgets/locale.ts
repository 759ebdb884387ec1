/** What the browser reports where it lacks the system's language. */
const FALLBACK = "en-US";

let locale: string | undefined;

export function setSystemLocale(system: string | undefined): void {
  const { language } = navigator;
  locale = wellFormed(language === FALLBACK ? system : undefined) ?? wellFormed(language);
}

/** The language and region by which the user writes dates and numbers, such as "de-AT". */
export function userLocale(): string {
  return locale ?? FALLBACK;
}

function wellFormed(tag: string | undefined): string | undefined {
  try {
    return tag && new Intl.Locale(tag).baseName;
  } catch {
    // Systems report names such as "en-US@posix".
    return undefined;
  }
}
