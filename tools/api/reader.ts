// What the public modules declare, as the type checker sees it.
import { join } from "node:path";
import {
  API,
  type Checker,
  ModifierFlags,
  type Signature,
  type Symbol as Declared,
  SymbolFlags,
  type Type,
  TypeFlags,
} from "typescript/sync";
import { Surface } from "./surface.ts";

/** The files behind `"raccoon"` and the two sides of `"vis"`. */
const PUBLIC_MODULES = {
  "raccoon": "robot/mod.ts",
  "vis": "ui/mod.ts",
  "vis-server": "host/api/mod.ts",
};

/** How many members deep the surface looks: `Robot.drive.setVelocity` is two. */
const MEMBER_DEPTH = 2;

/** The names of the interfaces that programs fill in. Denkit makes the values of the others. */
const WRITTEN_BY_USERS = /(Options|Props|Settings|Entry|Pose|(Motion|Until)Config)$/;

const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  allowImportingTsExtensions: true,
  target: "esnext",
  module: "preserve",
  jsx: "react-jsx",
  jsxImportSource: "preact",
  types: [],
};

/** `knownNames` are the exports that other entries only name. By default, all that are exported today. */
export function readSurface(repo: string, knownNames?: string[]): Surface {
  const api = new API({ cwd: repo });
  const files = Object.values(PUBLIC_MODULES).map((file) => join(repo, file));
  const config = api.parseJsonConfigFileContent({ compilerOptions: COMPILER_OPTIONS, files }, {
    configDirectory: repo,
  });
  const program = api.createProgram(files, config.options);
  const { checker } = program.getProject();
  const exported = Object.entries(PUBLIC_MODULES).flatMap(([module, file]) => {
    const source = checker.getSymbolAtLocation(program.getSourceFile(join(repo, file))!)!;
    return checker.getExportsOfModule(source).map((symbol) => ({ module, symbol }));
  });
  const reader = new Reader(checker, new Set(knownNames ?? exported.map(({ symbol }) => symbol.name)));
  for (const { module, symbol } of exported) reader.addExport(`${module}/${symbol.name}`, symbol);
  api.close();
  return reader.surface;
}

class Reader {
  readonly surface = new Surface();

  constructor(private readonly checker: Checker, private readonly knownNames: Set<string>) {}

  addExport(path: string, exported: Declared): void {
    const symbol = exported.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(exported) : exported;
    this.surface.add(path, "exported");
    if (symbol.flags & SymbolFlags.Value) {
      this.addShape(path, this.checker.getTypeOfSymbol(symbol), MEMBER_DEPTH);
    }
    if (!(symbol.flags & SymbolFlags.Type)) return;
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const isClass = symbol.flags & SymbolFlags.Class;
    if (!isClass && (WRITTEN_BY_USERS.test(symbol.name) || type.isUnionType())) {
      this.addInput(`${path}#`, type, 1);
    } else this.addShape(`${path}#`, type, MEMBER_DEPTH);
  }

  /** Something that a program reads or calls. */
  private addShape(path: string, type: Type, depth: number): void {
    for (const signature of type.getCallSignatures()) this.addCall(`${path}()`, signature, depth);
    for (const signature of type.getConstructSignatures()) this.addCall(`${path}.new()`, signature, 0);
    if (depth === 0) return;
    const bases = this.knownBases(type);
    for (const base of bases) this.surface.add(path, `is:${nameOf(base)}`);
    for (const member of this.membersOf(type)) {
      const memberPath = `${path}.${member.name}`;
      if (modifiersOf(member) & ModifierFlags.Abstract) this.surface.add(path, `!${member.name}`);
      // The base's own entry has what is inherited.
      if (bases.some((base) => base.getProperty(member.name))) continue;
      this.surface.add(path, `.${member.name}`);
      this.addOutput(memberPath, this.checker.getTypeOfSymbol(member), depth - 1);
    }
  }

  private addOutput(path: string, type: Type, depth: number): void {
    const parts = partsOf(type);
    const plain = parts.filter((part) => !isObject(part)).map((part) => this.plainName(part));
    if (plain.length > 0) this.surface.add(path, `gives:${[...new Set(plain)].sort().join("|")}`);
    for (const part of parts.filter(isObject)) {
      const known = [part, ...this.knownBases(part)].filter((each) => this.isKnown(each));
      for (const each of known) this.surface.add(path, `is:${nameOf(each)}`);
      if (!this.isKnown(part)) this.addShape(path, part, depth);
    }
  }

  private addCall(path: string, signature: Signature, depth: number): void {
    const parameters = signature.getParameters();
    const isOptional = (parameter: Declared) => {
      const node = parameter.valueDeclaration?.resolve();
      return ["questionToken", "initializer", "dotDotDotToken"].some((key) => node && Reflect.get(node, key));
    };
    const required = parameters.findLastIndex((parameter) => !isOptional(parameter)) + 1;
    for (let count = required; count <= parameters.length; count++) {
      this.surface.add(path, `arguments:${count}`);
    }
    parameters.forEach((parameter, index) => {
      this.addInput(`${path}[${index}]`, this.checker.getTypeOfSymbol(parameter), 1);
    });
    if (!signature.isConstruct) {
      this.addOutput(`${path}=>`, signature.getReturnType(), depth === MEMBER_DEPTH ? 1 : 0);
    }
  }

  /** Something that a program passes in. */
  private addInput(path: string, type: Type, depth: number): void {
    for (const part of partsOf(type)) {
      if (!isObject(part)) this.surface.add(path, `takes:${this.plainName(part)}`);
      else if (part.getCallSignatures().length > 0) this.surface.add(path, "takes:function");
      else if (this.checker.isArrayLikeType(part)) {
        if (!path.endsWith("[][]")) this.addInput(`${path}[]`, part.getNumberIndexType()!, depth);
      } else if (isMadeByDenkit(part)) {
        this.surface.add(path, `takes:${nameOf(part)}`);
      } else if (depth > 0) {
        for (const member of this.membersOf(part)) {
          if (!(member.flags & SymbolFlags.Optional)) this.surface.add(path, `!${member.name}`);
          this.surface.add(path, `.${member.name}`);
          this.addInput(`${path}.${member.name}`, this.checker.getTypeOfSymbol(member), depth - 1);
        }
      }
    }
  }

  /** Only ours: the members of an array or a DOM element are not Denkit's to keep. */
  private membersOf(type: Type): Declared[] {
    return type.getProperties().filter((member) =>
      !/^(#|__[#@]|prototype$)/.test(member.name) && !(modifiersOf(member) & ModifierFlags.Private) &&
      !member.declarations.some(({ path }) => /node_modules|^bundled:/.test(path)) &&
      !this.checker.getJsDocTagsOfSymbol(member).some(({ name }) => name === "internal")
    );
  }

  private knownBases(type: Type): Type[] {
    const symbol = type.getSymbol();
    const isClass = symbol && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    const declared = isClass ? this.checker.getDeclaredTypeOfSymbol(symbol) : undefined;
    const bases = type.isIntersectionType() ? type.getTypes() : declared?.getBaseTypes() ?? [];
    return bases.flatMap((base) => [...this.isKnown(base) ? [base] : [], ...this.knownBases(base)]);
  }

  private isKnown(type: Type): boolean {
    const flags = type.getSymbol()?.flags ?? 0;
    return Boolean(flags & (SymbolFlags.Class | SymbolFlags.Interface)) && this.knownNames.has(nameOf(type));
  }

  private plainName(type: Type): string {
    return type.isTypeParameter() ? "generic" : this.checker.typeToString(type).replaceAll(" ", "");
  }
}

const partsOf = (type: Type): readonly Type[] => type.isUnionType() ? type.getTypes() : [type];
const isObject = (type: Type): boolean => Boolean(type.flags & (TypeFlags.Object | TypeFlags.Intersection));
const nameOf = (type: Type): string => type.getSymbol()?.name ?? "";

function modifiersOf(member: Declared): number {
  const node = member.valueDeclaration?.resolve();
  return node ? Reflect.get(node, "modifierFlags") ?? 0 : 0;
}

function isMadeByDenkit(type: Type): boolean {
  const flags = type.getSymbol()?.flags ?? 0;
  return Boolean(flags & (SymbolFlags.Class | SymbolFlags.Interface)) && !WRITTEN_BY_USERS.test(nameOf(type));
}
