// The project is converted again and again. Each round learns from the last, until nothing changes.
import { ANY, completed, isSame, join, PENDING, type Type, withinDepth } from "./types.ts";

/** After this many changes a slot gives up, so that the rounds always end. */
const MOST_CHANGES = 12;

export class Inference {
  /** Set when something has changed that any file may depend on. */
  hasChanged = false;
  /** The file that is being converted, and those that have read a type which has changed since. */
  reader: object | undefined;
  readonly stale = new Set<object | undefined>();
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

  /** Notes a fact that changes how other code is written: in any file, or only in that of `onlyReader`. */
  learn<Owner extends object, Key extends keyof Owner>(
    owner: Owner,
    key: Key,
    value: Owner[Key],
    onlyReader?: object,
  ): void {
    if (owner[key] === value) return;
    owner[key] = value;
    if (onlyReader) this.stale.add(onlyReader);
    else this.hasChanged = true;
  }
}

/** The type of a variable, a field, a parameter or a result: all that is ever put into it. */
export class Slot {
  /** What its annotation says. */
  hint: Type | undefined;
  /** The library decides its type. */
  isFixed = false;
  /** Whether any code puts something into it. */
  isFed = false;
  private known: Type = PENDING;
  private changes = 0;
  private readonly readers = new Set<object | undefined>();

  constructor(private readonly inference: Inference, readonly role: "parameter" | "place" | "result") {
    inference.slots.push(this);
  }

  get isPending(): boolean {
    return this.known.kind === "pending";
  }

  get type(): Type {
    this.readers.add(this.inference.reader);
    return this.inference.read(this.known);
  }

  sibling(): Slot {
    return new Slot(this.inference, this.role);
  }

  fix(type: Type): void {
    this.known = type;
    this.isFixed = true;
  }

  add(type: Type): void {
    this.isFed = true;
    if (this.isFixed) return;
    const next = withinDepth(join(this.known, this.hint ? completed(type, this.hint) : type));
    if (isSame(next, this.known)) return;
    this.known = ++this.changes > MOST_CHANGES ? ANY : next;
    for (const reader of this.readers) this.inference.stale.add(reader);
  }

  /** `x: float` may still hold whole numbers only, which print without a point. So the values decide that. */
  annotate(hint: Type | undefined): void {
    if (!hint || this.hint) return;
    this.hint = hint;
    this.inference.stale.add(this.inference.reader);
    if (hint.kind !== "number" && this.role === "parameter") this.add(hint);
  }

  /** For one that unconverted code assigns to, which no annotation can speak for. */
  giveUp(): void {
    this.hint = ANY;
    this.add(ANY);
  }

  /** For one that has only ever been None. */
  complete(): void {
    if (this.known.kind === "none" && this.hint) this.add(this.hint);
  }
}
