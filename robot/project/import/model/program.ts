// All that is known about the project as a whole.
import { looseName } from "../../../../host/base/names.ts";
import type { RobotConfig } from "../../../config/types.ts";
import { toCamelCase } from "../../../python/spelling.ts";
import { childrenOf, type Expression, lastName, type Statement } from "../read/syntax.ts";
import type { ClassInfo, Member } from "./classes.ts";
import { Inference } from "./inference.ts";
import { Modules } from "./modules.ts";
import { awaitSleepers } from "./sleepers.ts";
import { libraryType, type Type } from "./types.ts";

export class Program {
  readonly inference = new Inference();
  readonly modules: Modules;
  /** The names of the errors that some `except` catches. */
  readonly caught = new Set<string>();
  /** Each name that some code assigns to as `owner.name`. */
  readonly assignedAttributes = new Set<string>();
  /** Set once a class is passed around as a value, so that any unknown function might be one. */
  hasClassValues = false;
  /** Whether `a - b` might be between sets. */
  usesSets = false;
  /** The operators that a path or a time of the standard library might be given to. */
  readonly objectOperators = new Set<string>();
  private readonly members = new Map<string, Member[]>();

  constructor(root: string, private readonly definitions: RobotConfig["definitions"]) {
    this.modules = new Modules(root, this.inference);
  }

  /** Call it once all files are loaded. */
  link(): void {
    const visit = (node: Expression | Statement): void => {
      for (const { catches } of node.kind === "try" ? node.handlers : []) {
        for (const kind of catches?.kind === "tuple" ? catches.items : catches ? [catches] : []) {
          this.caught.add(lastName(kind));
        }
      }
      this.usesSets ||= node.kind === "set" || node.kind === "comprehension" && node.makes === "set" ||
        node.kind === "call" && node.callee.kind === "name" && node.callee.id === "set";
      childrenOf(node).forEach(visit);
    };
    for (const module of this.modules.all) {
      module.parsed.body.forEach(visit);
      if (module.imported.some((each) => each.module === "pathlib")) this.objectOperators.add("/");
      if (module.imported.some((each) => each.module === "datetime")) this.objectOperators.add("-");
      for (const { target } of module.reader.attributeWrites) this.assignedAttributes.add(target.name);
    }
    for (const info of this.modules.classes) info.link(this);
    this.hideTwinMissions();
    awaitSleepers(this.modules);
  }

  /** Python finds a mission by its file's name, so an old copy of it in another file does no harm there. */
  private hideTwinMissions(): void {
    const missions = this.modules.classes.filter(({ libraryBase, scope }) =>
      /Mission$/.test(libraryBase ?? "") && scope.parent!.kind === "module"
    );
    const hasOwnFile = ({ name, scope }: ClassInfo) =>
      looseName(scope.module.name.split(".").at(-1)!) === looseName(name);
    for (const twins of Map.groupBy(missions, ({ name }) => name).values()) {
      if (twins.some(hasOwnFile)) { for (const twin of twins) twin.variable!.isHidden = !hasOwnFile(twin); }
    }
  }

  /** Whether some enum's members are equal to plain numbers or texts. */
  get hasPlainEnums(): boolean {
    return this.modules.classes.some(({ enumBase }) => enumBase && enumBase !== "Enum");
  }

  membersNamed(name: string): Member[] {
    return this.members.get(name) ?? this.members.set(name, []).get(name)!;
  }

  /** The type of `Defs.name`. */
  hardware(name: string): Type | undefined {
    if (!Object.hasOwn(this.definitions, name)) return undefined;
    const { type } = this.definitions[name];
    return libraryType(
      type === "Servo" ? `ServoPreset:${name}` : type === "ArmChain" ? `${type}:${name}` : type,
    );
  }

  /** The type of a named position: of one servo or arm, or of any. */
  position(name: string, hardware?: string): Type | undefined {
    const candidates = hardware ? [this.definitions[hardware]] : Object.values(this.definitions);
    const found = candidates.find((each) => "positions" in each && Object.hasOwn(each.positions, name));
    return found && libraryType(found.type === "Servo" ? "ServoPosition" : "ArmPosition");
  }

  /** Names from the YAML files keep their spelling on every object, so that it does not matter which one it is. */
  attributeSpelling(name: string): string {
    const camel = toCamelCase(name);
    return this.hardware(name) || this.position(name) || this.assignedAttributes.has(camel) ? name : camel;
  }
}
