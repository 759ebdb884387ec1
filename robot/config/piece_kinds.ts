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

/** Botball's pieces. The outlines are KIPR's. Masses, and most heights, are estimates. */
export const PIECE_KINDS = {
  cube: kind("box", [5.08, 5.08, 5.08], 4, "red"),
  pom: { ...kind("round", [5.08, 5.08, 5.08], 2, "blue"), isSoft: true },
  cone: kind("round", [6.3, 6.3, 9], 15, "orange"),
  pallet: kind("box", [10, 10, 1.8], 35, "tan"),
  basket: { ...kind("box", [29.5, 21.2, 10], 110, "gray"), isContainer: true },
  drum: kind("round", [6, 6, 7.6], 60, "pink"),
  botguy: kind("box", [17, 8.5, 18], 120, "red"),
} satisfies Record<string, PieceKind>;

/** A kind in another size, and as much heavier as it is larger. */
export function pieceOfKind(usual: PieceKind, sizeCm: PieceKind["sizeCm"]): PieceKind {
  const massG = sizeCm.reduce((mass, cm, axis) => mass * cm / usual.sizeCm[axis], usual.massG);
  return { ...usual, sizeCm, massG: Math.max(0.1, massG) };
}
