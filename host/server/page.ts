export interface PageOptions {
  title: string;
  /** Addresses of module scripts. */
  scripts?: string[];
  /** Addresses of scripts that are not modules. The browser keeps more of their compiled code between launches. */
  plainScripts?: string[];
  /** Addresses of modules that the scripts will import. */
  preloads?: string[];
  styles?: string[];
  icon?: string;
  theme?: "light" | "dark";
  /** Any JSON value. The page finds it as the text of `#page-data`. */
  data?: unknown;
}

/** An empty page that loads scripts and styles. Whatever is given stays text. */
export function htmlPage(options: PageOptions): Response {
  const { title, icon = "data:,", theme, data = null } = options;
  const { scripts = [], plainScripts = [], preloads = [], styles = [] } = options;
  const json = JSON.stringify(data).replaceAll("<", "\\u003c");
  const lines = [
    `<!doctype html><html lang="en"${
      theme ? ` data-theme="${escapeHtml(theme)}"` : ""
    }><meta charset="utf-8">`,
    `<meta name="viewport" content="width=device-width, initial-scale=1">`,
    `<meta name="google" content="notranslate">`,
    `<title>${escapeHtml(title)}</title><link rel="icon" href="${escapeHtml(icon)}">`,
    ...styles.map((url) => `<link rel="stylesheet" href="${escapeHtml(url)}">`),
    // The page is empty without them, and drawing an empty frame first would only take time.
    ...scripts.map((url) => `<script type="module" blocking="render" src="${escapeHtml(url)}"></script>`),
    ...plainScripts.map((url) => `<script defer blocking="render" src="${escapeHtml(url)}"></script>`),
    ...preloads.map((url) => `<link rel="modulepreload" href="${escapeHtml(url)}">`),
    `<script type="application/json" id="page-data">${json}</script><body>`,
  ];
  return new Response(lines.join("\n"), { headers: { "content-type": "text/html; charset=utf-8" } });
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
