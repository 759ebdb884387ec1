import { formatProblem, type SourceLocation } from "../../base/errors.ts";
import type { TestResult } from "./run.ts";

const MARKS = { passed: "ok  ", failed: "FAIL", skipped: "skip" };

/** Prints results as they come, and counts them. */
export class TestReport {
  readonly counts = { passed: 0, failed: 0, skipped: 0 };

  /** `places` are those of a failure in the author's files, innermost first. */
  add({ name, outcome, message = "" }: TestResult, places: SourceLocation[] = []): void {
    this.counts[outcome]++;
    console.log(`  ${MARKS[outcome]}  ${name}`);
    if (outcome !== "failed") return;
    const lines = formatProblem({ message: message.trimEnd(), at: places[0] }).split("\n");
    // An error from deep in a server function also needs the line of the test that led there.
    const caller = places.find(({ file }) => /\.test\.\w+$/.test(file));
    if (caller && caller !== places[0]) lines.push(`called from ${caller.file}:${caller.line}`);
    console.log(lines.map((line) => `        ${line}`.trimEnd()).join("\n"));
  }

  get summary(): string {
    const { passed, failed, skipped } = this.counts;
    return `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`;
  }
}
