import { UserError } from "../../host/base/errors.ts";
import type { ZoneData } from "../config/types.ts";
import type { PieceState, Score, ScoreLine, Scoring, TableState } from "./piece_state.ts";
import { isInArea } from "./table.ts";

export function isInZone(
  zone: ZoneData,
  { xCm, yCm, layer }: Pick<PieceState, "xCm" | "yCm" | "layer">,
): boolean {
  return (zone.layer ?? layer) === layer && isInArea(zone, xCm, yCm);
}

/** The points of the zones, and those of the game's own rules. */
export function scoreOf(state: TableState, zones: ZoneData[], scoring: Scoring | undefined): Score {
  const lines = [
    ...zones.map((zone) => zoneLine(zone, state.pieces)),
    ...scoring ? linesOf(scoring(state)) : [],
  ];
  const given = lines.filter(({ points }) => points !== 0);
  return { total: Number(given.reduce((sum, { points }) => sum + points, 0).toFixed(6)), lines: given };
}

function zoneLine(zone: ZoneData, pieces: PieceState[]): ScoreLine {
  const table = new Map(Object.entries(zone.points));
  const inside = table.size > 0 ? pieces.filter((piece) => isInZone(zone, piece)) : [];
  const pointsOf = ({ name, color, kind }: PieceState) =>
    table.get(name) ?? table.get(`${color} ${kind}`) ?? table.get(kind) ?? 0;
  return { name: zone.name, points: inside.reduce((sum, piece) => sum + pointsOf(piece), 0) };
}

function linesOf(result: ReturnType<Scoring>): ScoreLine[] {
  const lines = Array.isArray(result) ? result : [{ name: "score", points: result }];
  const wrong = lines.findIndex((line) => !Number.isFinite(line?.points));
  if (wrong < 0) return lines.map(({ name, points }) => ({ name: String(name), points }));
  throw new UserError(`The project's score function gave ${String(lines[wrong]?.points)} as points`, {
    fix: 'Return a number, or a list such as [{ name: "Cubes at home", points: 10 }].',
  });
}
