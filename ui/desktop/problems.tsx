import type { Problem } from "../../host/base/errors.ts";
import { serverErrors, withNewestHashes } from "./loader.ts";
import { callHost } from "./state.ts";

/** An error, with its place in the author's files where the host can find it. */
export async function problemOf(error: unknown): Promise<Problem> {
  const { name, message = String(error), stack } = Object(error) as Partial<Error>;
  const fromServer = serverErrors.get(Object(error));
  const at = fromServer
    ? fromServer.at
    : await callHost("locate", withNewestHashes(String(stack))).catch(() => undefined);
  return { message: name && name !== "Error" ? `${name}: ${message}` : String(message), at };
}

export function problemText({ message, at }: Problem): string {
  return at ? `${placeText(at)}: ${message}` : message;
}

function placeText({ file, line }: NonNullable<Problem["at"]>): string {
  return line === undefined ? file : `${file}:${line}`;
}

export function ProblemView({ problem: { message, at, why, fix } }: { problem: Problem }) {
  return (
    <div class="vis-problem">
      {at && <code>{placeText(at)}</code>} <strong>{message}</strong>
      {why && <p>{why}</p>}
      {fix && <p>{fix}</p>}
    </div>
  );
}
