import { isIdentifier } from "../../../host/base/names.ts";
import { suggestName } from "../../../host/base/suggest.ts";
import { type Field, REQUIRED } from "../field.ts";
import type { MissionEntry } from "../types.ts";

const SPECIAL_ROLES = ["setup", "shutdown"] as const;

export interface ListedMission extends MissionEntry {
  /** Its place in the YAML list. */
  index: number;
}

/** Every entry of the list, as it stands. */
export function readMissionList(section: Field): ListedMission[] {
  return section.items().filter((item) => item.isGiven).map((item) => {
    const [named, extra] = item.node!.value instanceof Map ? item.entries() : [];
    const name = named ? named.key : item.text(REQUIRED);
    if (extra || !isIdentifier(name)) {
      item.error(`"${name}" is not one mission's class name`, {
        fix: "Write one on each line: `- M01DriveMission`, or `- M00SetupMission: setup`.",
      });
    }
    return { name, role: named ? readRole(named) : "main", at: item.at, index: Number(item.key) };
  });
}

/** The missions that a run uses: of several with the same special role, the last. */
export function readMissions(section: Field): MissionEntry[] {
  const listed = readMissionList(section);
  const last = new Map(listed.map((mission) => [mission.role, mission]));
  return listed.flatMap((mission) => {
    const { name, role, at } = mission;
    if (role === "main" || last.get(role) === mission) return [{ name, role, at }];
    section.warn(`${name} never runs: ${last.get(role)!.name} is the ${role} mission`, {
      at,
      fix: `Mark just one mission "${role}".`,
    });
    return [];
  });
}

function readRole(named: Field): MissionEntry["role"] {
  const field = named.node!.value instanceof Map
    ? named.entries().find(({ key }) => ["kind", "type", "role"].includes(key))
    : named;
  const written = field?.node?.spelling?.trim().toLowerCase() ?? "";
  const role = SPECIAL_ROLES.find((role) => role === written);
  if (!role && !["", "main", "normal"].includes(written)) {
    const fix = suggestName(written, SPECIAL_ROLES);
    named.warn(`"${written}" is no role, so ${named.key} runs as a main mission`, { fix });
  }
  return role ?? "main";
}
