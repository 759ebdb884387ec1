import { UserError } from "../../../host/base/errors.ts";
import type { RunRequest } from "./request.ts";

export function runLocal(_request: RunRequest): Promise<number> {
  throw new UserError("This version of Denkit cannot run on a robot", { fix: "Use --sim." });
}
