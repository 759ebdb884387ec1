// A contact solver by sequential impulses. It only works on what moves, and on what is within its reach.
import { TICK_S } from "../../io/robot_io.ts";
import { Meeting } from "./meeting.ts";
import { LEAST_SHIFT_M, Pair } from "./pair.ts";
import { Mover, type Solid } from "./solid.ts";

/** A solid looks for new neighbours whenever it has travelled this far. */
const PAIRING_TRAVEL_M = 0.03;
/** It is also the longest shift that ends an overlap. */
export const LEAST_RANGE_M = 0.001;
const MOST_RANGE_M = 0.03;
const NEIGHBOUR_M = 2 * PAIRING_TRAVEL_M + MOST_RANGE_M;
const MOST_ROUNDS = 10;
const MOST_BRACINGS = 4;
/** The solver is no more exact than this, so what is slower counts as at rest. */
export const SETTLED_MPS = 2e-4;
const SEPARATING_ROUNDS = 8;

/** All the solids of a world, and the contacts between them. */
export class Space {
  /** The owner of walls and platforms. */
  readonly table: Mover = new Mover();
  readonly solids: Solid[] = [];
  /** Those of this tick: what moves, and all that it could push. */
  readonly awake: Mover[] = [];
  awakeCount = 0;
  readonly contacts: Pair[] = [];
  contactCount = 0;
  /** Solids that are further apart than this cannot meet in this tick. */
  rangeM: number = LEAST_RANGE_M;
  private readonly meeting = new Meeting();
  private tick = 0;
  private mark = 0;

  beginTick(): void {
    this.tick++;
    this.awakeCount = this.contactCount = 0;
  }

  wake(mover: Mover): void {
    if (mover.awakeTick === this.tick || mover === this.table) return;
    mover.awakeTick = this.tick;
    this.awake[this.awakeCount++] = mover;
  }

  /** Finds the contacts of all that is awake, and wakes what it may push. */
  findContacts(): void {
    const { awake, meeting, tick } = this;
    let fastestMps = 0;
    for (let index = 0; index < this.awakeCount; index++) {
      const { topSpeedMps } = awake[index];
      if (topSpeedMps > fastestMps) fastestMps = topSpeedMps;
    }
    const rangeM = meeting.range = this.rangeM = Math.min(
      LEAST_RANGE_M + 2 * fastestMps * TICK_S,
      MOST_RANGE_M,
    );
    for (let index = 0; index < this.awakeCount; index++) {
      const { solids, travelM } = awake[index];
      for (let each = 0; each < solids.length; each++) {
        const solid = solids[each];
        if (travelM > solid.pairedUntilM) this.findPairs(solid);
        const { pairs } = solid;
        for (let at = 0; at < pairs.length; at++) {
          const pair = pairs[at], first = pair.first.owner, second = pair.second.owner;
          if (first.travelM + second.travelM + rangeM < pair.apartUntilM || pair.examinedTick === tick) {
            continue;
          }
          if (!pair.examine(meeting, tick)) continue;
          this.contacts[this.contactCount++] = pair;
          this.wake(first);
          this.wake(second);
        }
      }
    }
  }

  /** Call it for a solid that has come to its place without travelling there. */
  findPairs(solid: Solid): void {
    const mark = ++this.mark, { owner, pairs } = solid;
    solid.pairedUntilM = solid.isGhost ? Infinity : owner.travelM + PAIRING_TRAVEL_M;
    if (solid.isGhost) return;
    solid.update();
    let kept = 0;
    for (const pair of pairs) {
      const other = pair.other(solid);
      other.update();
      other.pairedMark = mark;
      if (solid.isWithin(other, NEIGHBOUR_M)) pairs[kept++] = pair;
      else pair.leave(solid);
    }
    if (kept < pairs.length) pairs.length = kept;
    for (const other of this.solids) {
      other.update();
      if (
        solid.isWithin(other, NEIGHBOUR_M) && other.pairedMark !== mark && other.owner !== owner &&
        !other.isGhost
      ) {
        new Pair(solid, other);
      }
    }
  }

  /** Changes the speeds of all that is awake, so that nothing passes into anything else within the tick. */
  solve(): void {
    const { awake, awakeCount, contacts, contactCount } = this;
    this.putWallsLast();
    this.separate();
    for (let index = 0; index < awakeCount; index++) awake[index].beginRubbing();
    for (let index = 0; index < contactCount; index++) contacts[index].repeatImpulses();
    // A light piece that is squeezed must pass on a robot's whole push, which takes many rounds. So it is
    // made heavier for as long as it is squeezed.
    for (let bracing = 0, hasBraced = true; hasBraced && bracing < MOST_BRACINGS; bracing++) {
      for (let index = 0; index < contactCount; index++) contacts[index].weigh();
      if (this.settle()) return;
      hasBraced = false;
      for (let index = 0; index < awakeCount; index++) hasBraced = awake[index].brace() || hasBraced;
    }
  }

  private settle(): boolean {
    const { awake, awakeCount, contacts, contactCount } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let changeMps = 0;
      for (let index = 0; index < awakeCount; index++) {
        awake[index].loadNs = 0;
        changeMps = Math.max(changeMps, awake[index].rub());
      }
      for (let index = 0; index < contactCount; index++) {
        changeMps = Math.max(changeMps, contacts[index].solve());
      }
      if (changeMps < SETTLED_MPS) return true;
    }
    return false;
  }

  /** Whatever is left unsolved then shows between loose things, and never as one that is inside a wall. */
  private putWallsLast(): void {
    const { contacts } = this;
    for (let index = 0, loose = 0; index < this.contactCount; index++) {
      const pair = contacts[index];
      if (pair.second.kind === "wall") continue;
      contacts[index] = contacts[loose];
      contacts[loose++] = pair;
    }
  }

  /** Curvature leaves overlaps of a hair, and placing may leave more. They end without giving any speed. */
  private separate(): void {
    const { awake, awakeCount, contacts, contactCount } = this;
    let round = 0;
    for (let overlaps = true; overlaps && round < SEPARATING_ROUNDS; round++) {
      overlaps = false;
      for (let index = 0; index < contactCount; index++) overlaps = contacts[index].separate() || overlaps;
    }
    if (round === 1) return;
    let longestM = 0;
    for (let index = 0; index < awakeCount; index++) {
      longestM = Math.max(longestM, Math.abs(awake[index].shiftXM) + Math.abs(awake[index].shiftYM));
    }
    // A longer shift could reach something that is not a contact yet.
    const share = Math.min(1, LEAST_RANGE_M / longestM);
    for (let index = 0; index < awakeCount; index++) {
      const mover = awake[index];
      mover.pose.xM += mover.shiftXM *= share;
      mover.pose.yM += mover.shiftYM *= share;
      mover.wasShifted = Math.abs(mover.shiftXM) + Math.abs(mover.shiftYM) > LEAST_SHIFT_M;
      mover.travelM += Math.abs(mover.shiftXM) + Math.abs(mover.shiftYM);
    }
    for (let index = 0; index < contactCount; index++) contacts[index].followShifts();
    for (let index = 0; index < awakeCount; index++) awake[index].shiftXM = awake[index].shiftYM = 0;
  }
}
