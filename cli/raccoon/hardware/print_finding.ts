import type { Finding } from "../../../robot/onboard/doctor.ts";

/** One line of `doctor` or `checkup`, with what belongs to it indented below. */
export function printFinding(
  { name, status, detail, fix }: Finding & { name: string },
  nameWidth: number,
): void {
  const start = `${status.padEnd(7)}  ${name.padEnd(nameWidth)}  `;
  console.log(
    start + [...detail.split("\n"), ...fix ? [`Fix: ${fix}`] : []].join(`\n${" ".repeat(start.length)}`),
  );
}
