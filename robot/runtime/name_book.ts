import { nearestName } from "../../host/base/suggest.ts";
import { warnOfSlip } from "./slips.ts";
import type { Step } from "./step.ts";

type NameKind = "background step" | "watchdog";

const STARTERS = { "background step": "background(step, { name: NAME })", watchdog: "startWatchdog(NAME)" };

/** The names that steps give and ask for, to find those that nothing gives before the run. */
export class NameBook {
  private readonly given: [NameKind, string][] = [];
  private readonly asked: [NameKind, string, Step][] = [];

  give(kind: NameKind, name: string): void {
    this.given.push([kind, name]);
  }

  ask(kind: NameKind, name: string, step: Step): void {
    this.asked.push([kind, name, step]);
  }

  /** `code` is the project's text. Steps that are made during the run can give a name too, and only it shows them. */
  warnOfUnknown(code: string): void {
    const givenInCode = [
      ...code.matchAll(/(?:\bname:|startWatchdog\(|\.arm\()\s*(?:(["'`])([^"'`$]*)\1|(?=`|\)))/g),
    ];
    for (const [kind, name, step] of this.asked) {
      const known = this.given.filter(([each]) => each === kind).map(([, name]) => name);
      if (known.includes(name) || givenInCode.some(([, , text]) => (text ?? name) === name)) continue;
      const nearest = nearestName(name, known);
      warnOfSlip(`${step.describe()} does nothing, because no ${kind} of that name is started`, {
        site: step.callSite,
        fix: nearest === undefined
          ? `Start one with ${
            STARTERS[kind].replace("NAME", () => JSON.stringify(name))
          }, or take this step out.`
          : `Did you mean "${nearest}"?`,
      });
    }
  }
}
