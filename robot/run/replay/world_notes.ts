import type { NoteBody } from "../../record/recording/format.ts";
import type { Piece } from "../../sim/piece.ts";
import type { SimIo } from "../../sim/sim_io.ts";
import { scoreSoFar } from "../sweep/score_watch.ts";

/** Twenty pictures a second. */
const TICKS_PER_LOOK = 5;
const TICKS_PER_SCORE = 25;
/** About 10 MB. After these, pieces are only noted once a second. */
const MOST_CLOSE_NOTES = 50_000;
const TICKS_PER_RARE_LOOK = 100;

/** Notes the pieces, the score and the robot's layer as they change. */
export class WorldNotes {
  private readonly noted = new Map<Piece, string>();
  private pieceChanges = -1;
  private pieceNotes = 0;
  private points: number | undefined;
  private layer: string | undefined;

  constructor(private readonly io: SimIo, private readonly note: (body: NoteBody) => void) {}

  /** Tick 0 looks at everything. */
  look(tick: number): void {
    const { world, body: { layerId: layer } } = this.io;
    if (layer !== this.layer) this.note({ kind: "layer", layer: this.layer = layer });
    if (tick % TICKS_PER_LOOK !== 0) return;
    const isDue = this.pieceNotes < MOST_CLOSE_NOTES || tick % TICKS_PER_RARE_LOOK === 0;
    if (isDue && world.pieceChanges !== this.pieceChanges) this.notePieces();
    if (tick % TICKS_PER_SCORE !== 0) return;
    const points = scoreSoFar(world);
    if (points !== this.points) this.note({ kind: "score", points: this.points = points });
  }

  private notePieces(): void {
    const { world } = this.io;
    this.pieceChanges = world.pieceChanges;
    const changed = world.pieces.all.filter((piece) => {
      const { xM, yM, headingRad } = piece.place;
      // Less than a fifth of a millimetre is no change.
      const key = [xM * 5000 | 0, yM * 5000 | 0, piece.bottomM * 5000 | 0, headingRad * 200 | 0, piece.heldBy]
        .join();
      return piece.isOnTable && this.noted.get(piece) !== key && this.noted.set(piece, key);
    });
    this.pieceNotes += changed.length;
    if (changed.length > 0) {
      this.note({
        kind: "pieces",
        pieces: changed.map((piece) => world.stateOf(piece)),
      });
    }
  }
}
