/** What the browser reports where it lacks the system's language. */
const FALLBACK = "en-US";

let systemLocale: string | undefined;

export function setSystemLocale(locale: string | undefined): void {
  systemLocale = locale;
}

/** The language and region by which the user writes dates and numbers, such as "de-AT". */
export function userLocale(): string {
  const { language } = navigator;
  for (const tag of [language === FALLBACK ? systemLocale : undefined, language]) {
    try {
      if (tag) return new Intl.Locale(tag).baseName;
    } catch {
      // Systems report names such as "en-US@posix".
    }
  }
  return FALLBACK;
}
