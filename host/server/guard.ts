const TICKET_LIFE_MS = 120_000;
const FORGET_TOKEN = `<script>{const u=new URL(location);u.searchParams.delete("token");` +
  `history.replaceState(null,"",u)}</script>`;
const HEADERS = {
  "content-security-policy": "frame-ancestors 'self'; base-uri 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

/** Lets in only requests that carry the token and come from the server's own pages. */
export class Guard {
  readonly token = newSecret();
  /** The values of `Host` that name this server. Any other may be a rebound DNS name. */
  readonly hosts = new Set<string>();
  #ticketExpiries = new Map<string, number>();

  /** A stand-in for the token that works once, for where others can read it, such as a command line. */
  newTicket(): string {
    const ticket = newSecret();
    this.#ticketExpiries.set(ticket, Date.now() + TICKET_LIFE_MS);
    return ticket;
  }

  async serve(request: Request, next: (request: Request) => Response | Promise<Response>): Promise<Response> {
    const { headers } = request;
    const host = headers.get("host") ?? "";
    if (!this.hosts.has(host)) return refuse(403, "This server does not answer to that name.");
    if (isForeign(headers, host)) return refuse(403, "This server answers only its own pages.");

    // Browsers share cookies between the ports of a host, so each port has a name of its own.
    const cookieName = `denkit-${host.split(":")[1]}`;
    const inUrl = request.url.includes("token=") ? new URL(request.url).searchParams.get("token") : null;
    const isSigningIn = inUrl !== null && (this.#isToken(inUrl) || this.#spendTicket(inUrl));
    const offered = [
      ...cookieValues(headers, cookieName),
      headers.get("authorization")?.replace(/^Bearer /, ""),
    ];
    if (!isSigningIn && !offered.some((text) => this.#isToken(text))) {
      return refuse(401, "This address needs the app's token. Start the app again to get a window.");
    }

    let response = await next(request);
    if (response.status === 101) return response;
    if (inUrl !== null && response.ok && response.headers.get("content-type")?.startsWith("text/html")) {
      response = new Response(await response.text() + FORGET_TOKEN, response);
    }
    for (const [name, value] of Object.entries(HEADERS)) response.headers.set(name, value);
    if (!response.headers.has("cache-control")) response.headers.set("cache-control", "no-store");
    if (isSigningIn) {
      response.headers.append("set-cookie", `${cookieName}=${this.token}; Path=/; HttpOnly; SameSite=Strict`);
    }
    return response;
  }

  /** Takes the same time wherever the text differs. */
  #isToken(text: string | undefined): boolean {
    if (text?.length !== this.token.length) return false;
    let difference = 0;
    for (let at = 0; at < text.length; at++) difference |= text.charCodeAt(at) ^ this.token.charCodeAt(at);
    return difference === 0;
  }

  #spendTicket(ticket: string): boolean {
    const expiry = this.#ticketExpiries.get(ticket) ?? 0;
    this.#ticketExpiries.delete(ticket);
    return Date.now() < expiry;
  }
}

// A page on another loopback port counts as the same site and so sends our cookie. On a plain GET it
// sends no Origin, and only Sec-Fetch-Site gives it away.
function isForeign(headers: Headers, host: string): boolean {
  const origin = headers.get("origin");
  const site = headers.get("sec-fetch-site") ?? "none";
  return (origin !== null && origin !== `http://${host}`) || (site !== "none" && site !== "same-origin");
}

function cookieValues(headers: Headers, name: string): string[] {
  return (headers.get("cookie") ?? "").split(/;\s*/)
    .filter((pair) => pair.startsWith(`${name}=`)).map((pair) => pair.slice(name.length + 1));
}

function newSecret(): string {
  return crypto.getRandomValues(new Uint8Array(24)).toHex();
}

function refuse(status: number, reason: string): Response {
  return new Response(`${reason}\n`, { status, headers: { ...HEADERS, "cache-control": "no-store" } });
}
