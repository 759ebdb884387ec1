import { expandResources } from "./resources.ts";
import type { Robot } from "./robot.ts";
import type { Scheduler } from "./scheduler.ts";
import type { Step } from "./step.ts";
import type { Task } from "./task.ts";

interface Entry {
  name: string | undefined;
  resources: ReadonlySet<string>;
}

/** Steps that run on beside the mission. Their errors are logged and never reach it. */
export class BackgroundTasks {
  private readonly entries = new Map<Task, Entry>();
  private readonly adopted = new Set<Task>();

  constructor(private readonly scheduler: Scheduler, private readonly robot: Robot) {}

  start(step: Step, name: string | undefined): void {
    if (name !== undefined && this.running(name).length > 0) {
      this.robot.log.warn(`The background step "${name}" is started again while it still runs`);
    }
    const task = this.scheduler.createTask(step, undefined);
    task.background = task;
    this.entries.set(task, { name, resources: new Set(expandResources(step.collectedResources())) });
    task.onEnd.push(() => {
      this.entries.delete(task);
      if (task.failure) {
        this.robot.log.failure(`The background step ${step.describe()} failed`, task.failure.error);
      }
    });
    this.scheduler.advance(task);
  }

  /** Ends a task with the background steps at the latest. Nothing waits for it, and nothing pushes it aside. */
  adopt(task: Task): void {
    this.adopted.add(task);
    task.onEnd.push(() => this.adopted.delete(task));
  }

  /** Those of one name, or all. */
  running(name?: string): Task[] {
    return [...this.entries].filter(([, entry]) => name === undefined || entry.name === name).map(([task]) =>
      task
    );
  }

  /** Cancels each background step that has declared one of the resources, or holds one. */
  preempt(resources: readonly string[], newcomer: Step): void {
    for (const [task, entry] of this.entries) {
      const wanted = resources.find((resource) =>
        entry.resources.has(resource) || this.scheduler.resources.holderOf(resource)?.task.background === task
      );
      if (wanted === undefined) continue;
      const victim = task.step.describe();
      this.robot.log.warn(
        `The background step ${victim} is cancelled: ${newcomer.describe()} needs ${wanted}`,
      );
      this.cancel(task);
    }
  }

  cancelAll(): void {
    for (const task of [...this.entries.keys(), ...this.adopted]) this.cancel(task);
  }

  private cancel(task: Task): void {
    try {
      this.scheduler.cancel(task);
    } catch (error) {
      this.robot.log.failure(`The clean-up of the background step ${task.step.describe()} failed`, error);
    }
  }
}
