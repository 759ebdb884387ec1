// The project is converted again and again. Each round learns from the last, until nothing changes.
import { ANY, completed, isSame, join, PENDING, type Type, withinDepth } from "./types.ts";

/** After this many changes a slot gives up, so that the rounds always end. */
const MOST_CHANGES = 12;

export class Inference {
  hasChanged = false;
  /** From now on, what is still pending counts as `any`. */
  isSettled = false;
  /** Grows whenever a conversion rests on something pending. Its result must then teach nothing. */
  pendingReads = 0;
  readonly slots: Slot[] = [];

  /** A type that is about to be relied on. */
  read(type: Type): Type {
    if (type.kind !== "pending") return type;
    if (this.isSettled) return ANY;
    this.pendingReads++;
    return type;
  }

  /** Notes a fact that changes how other code is written. */
  learn<Owner extends object, Key extends keyof Owner>(owner: Owner, key: Key, value: Owner[Key]): void {
    if (owner[key] === value) return;
    owner[key] = value;
    this.hasChanged = true;
  }
}

/** The type of a variable, a field, a parameter or a result: all that is ever put into it. */
export class Slot {
  /** What its annotation says. */
  hint: Type | undefined;
  /** The library decides its type. */
  isFixed = false;
  private known: Type = PENDING;
  private changes = 0;

  constructor(private readonly inference: Inference, readonly role: "parameter" | "place" | "result") {
    inference.slots.push(this);
  }

  get isPending(): boolean {
    return this.known.kind === "pending";
  }

  get type(): Type {
    return this.inference.read(this.known);
  }

  fix(type: Type): void {
    this.known = type;
    this.isFixed = true;
  }

  add(type: Type): void {
    if (this.isFixed) return;
    const next = withinDepth(join(this.known, this.hint ? completed(type, this.hint) : type));
    if (isSame(next, this.known)) return;
    this.known = ++this.changes > MOST_CHANGES ? ANY : next;
    this.inference.hasChanged = true;
  }

  /** `x: float` may still hold whole numbers only, which print without a point. So the values decide that. */
  annotate(hint: Type | undefined): void {
    if (!hint || this.hint) return;
    this.hint = hint;
    if (hint.kind !== "number" && this.role === "parameter") this.add(hint);
  }

  /** For one that has only ever been None. */
  complete(): void {
    if (this.known.kind === "none" && this.hint) this.add(this.hint);
  }
}
