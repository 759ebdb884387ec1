import type { Problem } from "../../host/base/errors.ts";
import { BOTBALL_2026 } from "../config/botball_2026.ts";
import { throwProblems } from "../config/findings.ts";
import type { RobotConfig, ZoneData } from "../config/types.ts";
import { TICK_S } from "../io/robot_io.ts";
import type { Body } from "./body.ts";
import { scoreBotball2026, scoresAlike } from "./botball_2026_score.ts";
import { Space } from "./contact/space.ts";
import { Ground } from "./ground.ts";
import type { Piece } from "./piece.ts";
import type { PieceState, RobotState, Score, Scoring } from "./piece_state.ts";
import { Pieces } from "./pieces.ts";
import { isInZone, scoreOf } from "./score.ts";
import { settingsOf } from "./settings.ts";
import { isInArea, readTable, type Table } from "./table.ts";
import { wallsOf } from "./walls.ts";

export interface WorldSetup {
  /** Its `simulation` section gives the table and the pieces. */
  config: RobotConfig;
  seed: number;
  /** 1 is realistic. 0 leaves only dynamics and quantisation. */
  noise: number;
}

/** What a world needs of a robot in it. */
export interface Player {
  readonly name: string;
  readonly body: Body;
  /** Runs its motors for a tick, which gives the speed that its body would go at. */
  drive(): void;
  /** After its body has moved. */
  finishTick(): void;
}

/** The last score, and what it was worked out from. */
interface Scored {
  scoring: Scoring | undefined;
  robotsKey: string;
  changes: number;
  pieces: PieceState[];
  score: Score;
}

/** The table, its pieces and the clock. Any number of robots drive in it. */
export class World {
  readonly table: Table | null;
  readonly ground: Ground;
  readonly space: Space = new Space();
  readonly pieces: Pieces;
  readonly robots: Player[] = [];
  readonly warnings: Problem[];
  /** The game's rules, besides the points of its zones. */
  scoring: Scoring | undefined;
  /** Since the start signal. */
  ticks = 0;
  /** Of a match that goes on from an earlier run. */
  matchTicksBefore = 0;
  private readonly playing: Player[] = [];
  private readonly isEmpty: boolean;
  private readonly hasZonePoints: boolean;
  private readonly known = new Map<Piece, { attachments: number; travelM: number; state: PieceState }>();
  private scored: Scored | undefined;

  constructor({ config, seed, noise }: WorldSetup) {
    const section = settingsOf(config);
    const table = this.table = readTable(config.simulation.map, section);
    throwProblems(section.findings);
    this.warnings = section.findings.warnings;
    this.isEmpty = table === null;
    this.hasZonePoints = table?.zones.some(({ points }) => Object.keys(points).length > 0) ?? false;
    if (table?.builtIn === BOTBALL_2026) this.scoring = scoreBotball2026;
    this.ground = new Ground(table);
    if (table) this.space.solids.push(...wallsOf(table, this.space.table));
    this.pieces = new Pieces(table?.pieces ?? [], this.space, this.ground, seed, noise);
  }

  get givesPoints(): boolean {
    return this.scoring !== undefined || this.hasZonePoints;
  }

  /** Grows whenever a piece has moved or changed hands. */
  get pieceChanges(): number {
    return this.pieces.changes;
  }

  /** Changes whenever anything has moved. */
  get travelM(): number {
    let sumM = this.pieces.changes;
    for (let index = 0; index < this.robots.length; index++) sumM += this.robots[index].body.travelM;
    return sumM;
  }

  /** From now on the robot goes by the world's clock, and meets the pieces and the other robots. */
  admit(robot: Player): void {
    robot.body.isAbsent = false;
    this.playing.push(robot);
  }

  /** One tick for all the robots that have been admitted, and for the pieces. */
  advance(): void {
    this.space.beginTick();
    this.pieces.beginTick((++this.ticks + this.matchTicksBefore) * TICK_S);
    this.move(this.playing);
  }

  /** One tick of a robot's set-up, which takes its own time. */
  advanceAlone(robot: Player): void {
    this.space.beginTick();
    this.move([robot]);
  }

  private move(robots: Player[]): void {
    const { space, pieces } = this;
    let mustSolve = space.awakeCount > 0;
    for (let index = 0; index < robots.length; index++) {
      const { body } = robots[index];
      robots[index].drive();
      if (body.isSlipping) mustSolve = true;
      if (body.isActive) space.wake(body);
    }
    if (!this.isEmpty || robots.length > 1) space.findContacts();
    if (mustSolve || space.contactCount > 0) {
      space.solve();
      if (!robots[0].body.isAbsent) pieces.endTick();
    }
    for (let index = 0; index < robots.length; index++) robots[index].body.move();
    for (let index = 0; index < robots.length; index++) robots[index].finishTick();
  }

  /** The pieces that are on the table, in the table's order. */
  pieceStates(): PieceState[] {
    return this.sharedStates().map((state) => ({ ...state }));
  }

  /** A piece keeps its state, as the same object, for as long as it has not moved. */
  private sharedStates(): PieceState[] {
    return this.pieces.all.filter((piece) => piece.isOnTable).map((piece) => {
      const { attachments, owner: { travelM } } = piece.solid;
      const known = this.known.get(piece);
      if (known?.attachments === attachments && known.travelM === travelM) return known.state;
      const state = this.stateOf(piece);
      this.known.set(piece, { attachments, travelM, state });
      return state;
    });
  }

  stateOf(piece: Piece): PieceState {
    const { name, kind, color, shape, sizeCm } = piece.data, { owner } = piece.solid;
    const place = { ...piece.place.toTable(), layer: this.ground.layerIds[owner.layer] };
    let lowest = piece;
    while (lowest.base) lowest = lowest.base;
    const carrier = this.robots.find(({ body }) => body === owner);
    const floor = piece.heldBy === null ? carrier?.name ?? piece.footing.platform : null;
    return {
      name,
      kind,
      color,
      shape,
      sizeCm,
      ...place,
      zCm: Math.round(piece.bottomM * 1e5) / 1000,
      heldBy: lowest.heldBy,
      restsOn: piece.base?.data.name ?? floor,
      zone: this.table!.zones.find((zone) => isInZone(zone, place))?.name ?? null,
    };
  }

  robotStates(): RobotState[] {
    return this.robots.map(({ name, body }) => (
      {
        name,
        ...body.pose.toTable(),
        layer: body.layerId,
        zones: this.zonesAround(body).map((zone) => zone.name),
      }
    ));
  }

  /** The zones that a whole body lies in, or sticks out of by no more than a margin. */
  zonesAround(body: Body, marginCm = 0.1): ZoneData[] {
    const parts = body.solids.filter(({ kind }) => kind === "robot");
    parts.forEach((part) => part.update());
    return this.table?.zones.filter((zone) =>
      (zone.layer ?? body.layerId) === body.layerId &&
      parts.every((part) =>
        isInArea(zone, part.leastXM * 100 + marginCm, part.leastYM * 100 + marginCm) &&
        isInArea(zone, part.mostXM * 100 - marginCm, part.mostYM * 100 - marginCm)
      )
    ) ?? [];
  }

  /** For how things lie now. */
  score(): Score {
    const { scoring, scored, pieces: { changes } } = this;
    const robots = this.robotStates();
    // The built-in sheet only asks which zones a robot is in. A team's own may ask anything.
    const isBuiltIn = scoring === scoreBotball2026;
    const robotsKey = JSON.stringify(isBuiltIn ? robots.map(({ zones }) => zones) : scoring && robots);
    const last = scored?.scoring === scoring && scored?.robotsKey === robotsKey ? scored : undefined;
    if (last?.changes === changes) return last.score;
    const pieces = isBuiltIn ? this.sharedStates() : this.pieceStates();
    const isAlike = isBuiltIn && !this.hasZonePoints && last?.pieces.length === pieces.length &&
      pieces.every((piece, index) => scoresAlike(last.pieces[index], piece));
    const score = isAlike ? last.score : scoreOf({ pieces, robots }, this.table?.zones ?? [], scoring);
    this.scored = { scoring, robotsKey, changes, pieces, score };
    return score;
  }
}
