import type { PieceData } from "./types.ts";

export type PieceKind = Pick<PieceData, "shape" | "sizeCm" | "massG" | "color" | "isSoft" | "isContainer">;

const kind = (
  shape: PieceKind["shape"],
  sizeCm: PieceKind["sizeCm"],
  massG: number,
  color: string,
): PieceKind => (
  { shape, sizeCm, massG, color, isSoft: false, isContainer: false }
);

/** Botball's pieces. The rules give the sizes of cube and pom, and a pallet's height. The rest are estimates. */
export const PIECE_KINDS = {
  cube: kind("box", [5.08, 5.08, 5.08], 4, "red"),
  pom: { ...kind("round", [5.08, 5.08, 5.08], 2, "blue"), isSoft: true },
  cone: kind("round", [7.6, 7.6, 10], 25, "orange"),
  pallet: kind("box", [10.16, 10.16, 1.8], 35, "tan"),
  basket: { ...kind("box", [25, 19, 9], 110, "gray"), isContainer: true },
  drum: kind("round", [6, 6, 7.6], 60, "pink"),
  botguy: kind("round", [12, 12, 20], 120, "red"),
} satisfies Record<string, PieceKind>;

/** A kind in another size, and as much heavier as it is larger. */
export function pieceOfKind(usual: PieceKind, sizeCm: PieceKind["sizeCm"]): PieceKind {
  const massG = sizeCm.reduce((mass, cm, axis) => mass * cm / usual.sizeCm[axis], usual.massG);
  return { ...usual, sizeCm, massG: Math.max(0.1, massG) };
}
