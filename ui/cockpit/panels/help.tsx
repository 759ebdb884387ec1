import { signal } from "@preact/signals";
import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { host } from "vis";
import { wantedHeading } from "../manual.ts";
import { attempt } from "../run.ts";

/** The manual's page about the cockpit, as the build has turned it into HTML. */
const manual = signal("");
attempt(fetch("/manual").then((response) => response.text()).then((html) => manual.value = html));

export function setup(): VNode {
  const article = useRef<HTMLElement>(null);
  const wanted = wantedHeading.value;
  useEffect(() => void article.current!.querySelector(`[id="${wanted.id}"]`)?.scrollIntoView(), [
    wanted,
    manual.value,
  ]);
  return (
    <div class="panel manual">
      {/* deno-lint-ignore react-no-danger */}
      <article ref={article} dangerouslySetInnerHTML={{ __html: manual.value }} />
      <p class="muted">Denkit {host.project.version}</p>
    </div>
  );
}
