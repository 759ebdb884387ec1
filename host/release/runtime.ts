// The Denkit file that a release is built on.
import { UserError } from "../base/errors.ts";
import { readAt, statOrNull } from "../base/files.ts";
import { DENKIT_VERSION } from "../base/version.ts";
import { platformOfAddOn } from "./add_ons.ts";
import { findDenkitEnd, isSignedProgram } from "./footer.ts";
import type { System } from "./launchers.ts";

export interface Runtime {
  bytes: Uint8Array;
  system: System;
  /** Such as `x86_64-unknown-linux-gnu`. */
  target: string;
  /** Nothing may be appended to it, so the archive goes in a file beside it. */
  isSigned: boolean;
}

export function readRuntime(path: string): Runtime {
  const refusal = (message: string) =>
    new UserError(message, {
      at: { file: path },
      fix: `Give --runtime the Denkit ${DENKIT_VERSION} file of the platform that the release is for.`,
    });
  if (!statOrNull(path)?.isFile) throw refusal("There is no such file");
  if (isSignedProgram(path)) {
    const target = `${platformOfAddOn(path).cpu === "x64" ? "x86_64" : "aarch64"}-apple-darwin`;
    return { bytes: Deno.readFileSync(path), system: "darwin", target, isSigned: true };
  }
  using file = Deno.openSync(path);
  const denkit = findDenkitEnd(file);
  if (!denkit) throw refusal("This is not a whole Denkit executable");
  const { version, target } = denkit.footer;
  if (version !== DENKIT_VERSION) throw refusal(`This is Denkit ${version}`);
  const system = target.includes("windows") ? "windows" : target.includes("darwin") ? "darwin" : "linux";
  return { bytes: readAt(file, 0, denkit.end), system, target, isSigned: false };
}
