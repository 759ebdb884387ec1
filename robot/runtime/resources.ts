import { SERVO_PORTS } from "../io/robot_io.ts";
import { ResourceConflictError } from "./errors.ts";
import type { Step } from "./step.ts";
import type { Frame } from "./task.ts";

export const DRIVE = "drive";
export const ALL_SERVOS = "servo:*";

const EACH_SERVO = Array.from({ length: SERVO_PORTS }, (_, port) => `servo:${port}`);

/** The resources with the wildcard spelt out. */
export function expandResources(resources: Iterable<string>): string[] {
  const expanded: string[] = [];
  for (const resource of resources) {
    if (resource === ALL_SERVOS) expanded.push(...EACH_SERVO);
    else expanded.push(resource);
  }
  return expanded;
}

/** Throws if two of the branches, which are to run at the same time, could need the same hardware. */
export function checkNoOverlap(branches: readonly Step[]): void {
  const users = new Map<string, Step>();
  for (const branch of branches) {
    for (const resource of new Set(expandResources(branch.collectedResources()))) {
      const earlier = users.get(resource);
      if (earlier) throw conflict(resource, firstUser(earlier, resource), firstUser(branch, resource));
      users.set(resource, branch);
    }
  }
}

function firstUser(step: Step, resource: string): Step {
  const child = step.childSteps().find((child) =>
    expandResources(child.collectedResources()).includes(resource)
  );
  return child ? firstUser(child, resource) : step;
}

function conflict(resource: string, first: Step, second: Step): ResourceConflictError {
  const hardware = resource === DRIVE ? "the drive" : resource;
  return new ResourceConflictError(
    `Cannot run ${first.describe()} and ${second.describe()} at the same time`,
    {
      site: second.callSite,
      why: `Both use ${hardware}, which follows one step at a time.`,
      fix: "Put them one after the other in seq([...]).",
    },
  );
}

/** Which running step holds which hardware. A step may lend what it holds to the steps inside it. */
export class ResourceTable {
  private readonly holders = new Map<string, Frame>();

  get heldCount(): number {
    return this.holders.size;
  }

  holderOf(resource: string): Frame | undefined {
    return this.holders.get(resource);
  }

  take(resource: string, frame: Frame): void {
    const holder = this.holders.get(resource);
    if (holder === frame) return;
    if (holder && !frame.isWithin(holder)) throw conflict(resource, holder.step, frame.step);
    (frame.held ??= new Map()).set(resource, holder);
    this.holders.set(resource, frame);
  }

  releaseAll(frame: Frame): void {
    for (const [resource, lender] of frame.held ?? []) {
      if (lender) this.holders.set(resource, lender);
      else this.holders.delete(resource);
    }
  }
}
