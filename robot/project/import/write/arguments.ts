// Matches a call's arguments with the parameters, and writes them as TypeScript takes them.
import { type ParameterSpec, readType, type Signature } from "../library/signature.ts";
import type { FunctionInfo } from "../model/scopes.ts";
import { toCamelCase } from "../../../python/spelling.ts";
import {
  ANY,
  BOOL,
  isAssignable,
  isDict,
  isUnknown,
  itemOf,
  libraryType,
  Nullable,
  type Type,
  withNullable,
} from "../model/types.ts";
import { type Argument, type Call, isNone } from "../read/syntax.ts";
import { bound, cast, Gap, Level, property, type Value } from "./code.ts";
import { listed, type Piece } from "./comments.ts";
import { asBoolean } from "./conditions.ts";
import type { Context } from "./context.ts";
import { expression, isTall, later, started } from "./expressions.ts";
import { callback } from "./functions.ts";
import { iterable } from "./indexing.ts";

const ROBOT = libraryType("Robot");

export function signatureOf(info: FunctionInfo): Signature {
  const { parameters } = info;
  const restAt = parameters.findIndex(({ star }) => star === "*");
  const hasStars = parameters.some(({ star }) => star);
  const specs = parameters.map((parameter, index): ParameterSpec => {
    const { name, star, fallback } = parameter;
    const { spelled, slot } = info.variableOf(parameter);
    const isOption = hasStars
      ? restAt >= 0 && index > restAt
      : !info.isPositional && index >= info.optionsFrom;
    const passing = star === "*" ? "rest" : star ? "keywords" : isOption ? "option" : "position";
    const asksForNone = () =>
      slot.hint?.nullable ||
      new RegExp(`\\b${name.id} is\\b`).test(
        info.scope.module.parsed.text.slice(info.node.from, info.node.to),
      );
    const hasOtherDefault = fallback && !isNone(fallback);
    return {
      name: name.id,
      option: hasStars ? name.id : spelled.replace(/(?<=[^_])_$/, ""),
      passing,
      isRequired: !star && !fallback,
      slot,
      hasOtherDefault,
      wanted: hasOtherDefault && asksForNone() ? "nullable" : undefined,
    };
  });
  return { text: "", parameters: specs, result: ANY, of: info };
}

/** The arguments of one call. Each is converted once, however many signatures are tried. */
export class Arguments {
  private readonly converted = new Map<string, string>();

  constructor(
    private readonly cx: Context,
    readonly call: Call,
    readonly all: readonly Argument[] = call.args,
    private readonly values = new Map<Argument, Value>(),
  ) {}

  value(arg: Argument): Value {
    return this.values.get(arg) ?? this.values.set(arg, expression(this.cx, arg.value)).get(arg)!;
  }

  /** Each argument's parameter. Throws a `Gap` if they do not fit. */
  bind({ parameters }: Signature, callee: string): Map<Argument, ParameterSpec | undefined> {
    const bound = new Map<Argument, ParameterSpec | undefined>();
    const [rest, keywords] = ["rest", "keywords"].map((kind) =>
      parameters.find(({ passing }) => passing === kind)
    );
    let position = 0;
    for (const arg of this.all) {
      let spec: ParameterSpec | undefined;
      if (arg.keyword) {
        spec = parameters.find((each) => each.name === arg.keyword && each !== rest && each !== keywords) ??
          keywords ?? (rest?.name === arg.keyword && !rest.slot ? rest : undefined);
      } else if (arg.star !== "**") spec = parameters[position] === rest ? rest : parameters[position++];
      const isTwice = spec && spec !== rest && spec !== keywords && [...bound.values()].includes(spec);
      if (!arg.star && (!spec || isTwice || spec === keywords && !arg.keyword)) {
        throw new Gap(
          `${callee} takes no ${arg.keyword ? `argument ${arg.keyword}` : "further argument"} here`,
        );
      }
      if (spec?.passing === "unsupported" && !isNone(arg.value)) {
        throw new Gap(`The argument ${spec.name} of ${callee} has no counterpart`);
      }
      bound.set(arg, spec);
    }
    const lacking = parameters.find((spec) => spec.isRequired && ![...bound.values()].includes(spec));
    if (lacking && !this.all.some(({ star }) => star)) {
      throw new Gap(`${callee} lacks its argument ${lacking.name}`);
    }
    return bound;
  }

  /** `owner` is the container whose method it is. `isChecked` is false if the callee is `any` to the type checker. */
  arrange(
    signature: Signature,
    callee: string,
    { owner = undefined as Value | undefined, isChecked = true } = {},
  ): Piece[] {
    const { cx } = this;
    const { parameters, of: info } = signature;
    const bound = this.bind(signature, callee);
    const spread = this.all.find((arg) => arg.star === "*" && bound.get(arg)?.passing !== "rest");
    const dict = this.all.find(({ star }) => star === "**");
    if (info) learnCall(cx, info, bound, Boolean(spread));
    const pieces = cx.file.comments.attach(this.all.map((arg) => {
      const spec = bound.get(arg);
      const code = arg.star === "*"
        ? this.spread(arg, spec, signature, arg === spread)
        : arg.star
        ? this.value(arg).code
        : this.write(arg, spec!, owner, isChecked);
      return { from: arg.from, to: arg.to, code, arg, spec };
    }));
    const named = dict && `py.keywords(${this.value(dict).code})`;
    if (dict) {
      for (const spec of parameters) {
        if (spec.passing !== "rest" && ![...bound.values()].includes(spec)) spec.slot?.add(ANY);
      }
    }
    if (
      spread && (parameters.length > 0 && pieces.some(({ arg }) => arg.from > spread.from && arg !== dict))
    ) throw new Gap("Arguments after `*` have no counterpart here");

    const written: Piece[] = [];
    for (const spec of parameters.filter(({ passing }) => passing === "position" || passing === "rest")) {
      const own = pieces.filter((piece) =>
        piece.spec === spec &&
        !(isNone(piece.arg.value) && !spec.isRequired && !spec.hasOtherDefault && spec.passing !== "rest")
      );
      const fromDict = named && `${named}.${toCamelCase(spec.name)}`;
      written.push(
        ...own.length > 0 || spec.passing === "rest" ? own : [{ code: fromDict ?? spec.filler ?? "" }],
      );
      if (spread && own[0]?.arg === spread) break;
    }
    const isOption = ({ spec, arg }: typeof pieces[number]) =>
      (spec?.passing === "option" || spec?.passing === "keywords") && !arg.star &&
      !(isNone(arg.value) && !spec.slot && spec.wanted !== "nullable");
    const options: Piece[] = pieces.filter(isOption).map((piece) => ({
      ...piece,
      code: property(piece.spec!.passing === "option" ? piece.spec!.option : piece.arg.keyword!, piece.code),
    }));
    for (const { passing, filler, option } of parameters) {
      if (passing === "option" && filler && !pieces.some(({ spec }) => spec?.option === option)) {
        options.push({ code: property(option, filler) });
      }
    }
    const hasStars = info?.parameters.some(({ star }) => star);
    if (dict && (hasStars || parameters.some(({ passing }) => passing === "option"))) {
      options.push({ code: `...${hasStars ? `py.plain(${this.value(dict).code})` : named}` });
    }
    const keepsPlaces = options.length > 0 && info !== undefined;
    while (written.at(-1)?.code === "" && !keepsPlaces) written.pop();
    const object = listed("{ ", options, " }");
    const isMarked = hasStars && parameters.some(({ passing }) => passing === "rest");
    return [
      ...written.map((piece) => ({ ...piece, code: piece.code || "undefined" })),
      ...options.length > 0 ? [{ code: isMarked ? `py.named(${object})` : object }] : [],
    ];
  }

  /** In brackets, and on several lines if the Python's were. */
  enclose(pieces: readonly Piece[]): string {
    const isSimple = pieces.length === 1 && /^[[{]/.test(pieces[0].code);
    return listed(
      "(",
      pieces,
      ")",
      !isSimple && pieces.length > 0 && isTall(this.cx, this.call.callee.to, this.all[0]),
    );
  }

  /** For a function that is only known at run time. */
  inOrder(): Piece[] {
    const keyword = this.all.find((arg) => arg.keyword)?.keyword;
    if (keyword) throw new Gap(`It cannot be told which function gets the argument ${keyword}`);
    return this.cx.file.comments.attach(this.all.map((arg) => {
      const value = arg.star === "*" ? iterable(this.cx, this.value(arg)) : this.value(arg);
      return {
        ...arg,
        code: arg.star === "**"
          ? `...py.noKeywords(${value.code})`
          : arg.star
          ? `...${bound(value, Level.Unary)}`
          : value.code,
      };
    }));
  }

  private spread(
    arg: Argument,
    spec: ParameterSpec | undefined,
    { parameters, of: info }: Signature,
    fillsPlaces: boolean,
  ): string {
    const given = this.value(arg);
    const value = given.type.kind === "tuple" ? this.cx.solid(given) : iterable(this.cx, given);
    const code = bound(value, Level.Unary);
    if (!fillsPlaces) {
      spec!.slot?.add(itemOf(value.type));
      if (
        spec!.wanted === "workList" ||
        !info && value.type.kind === "list" && !value.type.item.nullable && this.all.at(-1) === arg
      ) return `...${code}`;
      return `...(${cast(value).code} as ${info ? "any[]" : "[any]"})`;
    }
    const left = spec ? parameters.slice(parameters.indexOf(spec)) : [];
    const { type } = value;
    if (
      !info &&
      left.some(({ passing }, index) =>
        passing !== "position" && (type.kind !== "tuple" || index < type.items.length)
      ) && !left[0].isRequired
    ) {
      throw new Gap("It cannot be told which options `*` fills");
    }
    left.forEach(({ slot }, index) =>
      slot?.add(type.kind === "tuple" ? type.items[index] ?? ANY : itemOf(type))
    );
    const count = left.filter(({ isRequired }) => isRequired).length;
    const dict = this.all.find(({ star }) => star === "**");
    if (dict) {
      const names = left.filter(({ passing }) => passing === "position").map(({ name }) => name);
      return `...(py.placed(${code}, ${JSON.stringify(names)}, ${this.value(dict).code}) as [${
        Array(count).fill("any").join(", ")
      }])`;
    }
    const isExact = type.kind === "tuple" && type.items.length >= count &&
      type.items.every((item, index) => left[index]?.slot && isAssignable(item, left[index].slot.type));
    if (isExact) return `...${code}`;
    return `...(${cast(value).code} as [${Array(count).fill("any").join(", ")}])`;
  }

  private write(arg: Argument, spec: ParameterSpec, owner: Value | undefined, isChecked: boolean): string {
    if (spec.passing === "ignored" || spec.passing === "unsupported") return "";
    if (spec.slot) return this.forOwn(this.value(arg), spec, isChecked);
    const key = `${arg.from} ${spec.wanted} ${spec.isRequired} ${isChecked}`;
    return this.converted.get(key) ??
      this.converted.set(key, this.forLibrary(arg, spec, owner, isChecked)).get(key)!;
  }

  private forOwn(given: Value, { slot, hasOtherDefault, wanted }: ParameterSpec, isChecked: boolean): string {
    let value = given;
    // Passing undefined would bring the default.
    if (
      hasOtherDefault &&
      (value.type.kind === "none" || value.type.nullable || value.type.kind === "any" && wanted)
    ) {
      const isNull = value.code === "undefined";
      const type = withNullable(value.type.kind === "none" ? slot!.type : value.type, Nullable.OrNull);
      value = {
        code: isNull ? "null" : `${bound(value, Level.Equality)} ?? null`,
        type,
        level: Level.Choice,
      };
    }
    slot!.add(value.type);
    return isChecked ? this.cx.fit(value, slot!.type) : value.code;
  }

  private forLibrary(
    arg: Argument,
    { wanted, isRequired, passing }: ParameterSpec,
    owner: Value | undefined,
    isChecked: boolean,
  ): string {
    const { cx } = this;
    const node = arg.value;
    const container = owner && "item" in owner.type ? owner.type : undefined;
    const item = owner ? container?.item ?? itemOf(owner.type) : ANY;
    switch (wanted) {
      case "callback":
        return callback(cx, node, []).code;
      case "makesStep":
        return callback(cx, node, [ROBOT], libraryType("Step")).code;
      case "asks":
        return callback(cx, node, [ROBOT], BOOL).code;
      case "itemKey":
        return callback(cx, node, [item]).code;
      case "work":
      case "workList":
        return node.kind === "call" ? this.work(node) : this.value(arg).code;
    }
    const value = this.value(arg);
    const { type } = value;
    if (wanted === "flag") {
      return type.kind === "bool" && !type.nullable ? value.code : asBoolean(cx, value).code;
    }
    if (wanted === "nullable") return type.kind === "none" ? "null" : value.code;
    if (wanted === "maker") return node.kind === "lambda" ? value.code : `() => py.call(${value.code})`;
    if (wanted === "plain") {
      return type.kind === "record" && !("item" in type.item) && !isUnknown(type.item)
        ? value.code
        : `py.plain(${value.code})`;
    }
    if (wanted === "item" || wanted === "items" || wanted === "key" || wanted === "entries") {
      const added = wanted === "items"
        ? itemOf(type)
        : wanted === "entries"
        ? isDict(type) ? type.item : ANY
        : type;
      if (container) {
        const key = wanted === "key"
          ? type
          : wanted === "entries"
          ? itemOf(isDict(type) ? type : ANY)
          : undefined;
        owner!.widen?.({
          ...container,
          nullable: 0,
          item: wanted === "key" ? container.item : added,
          key: container.key && (key ?? container.key),
        });
      }
      return wanted === "item" && container ? cx.fit(value, item) : value.code;
    }
    if (!isChecked) return value.code;
    if (wanted === "choice") {
      return value.isLiteral || isUnknown(type) ||
          type.kind === "str" && type.name && type.nullable !== Nullable.OrNull ||
          node.kind === "list" && node.items.every(({ kind }) => kind === "text" || kind === "attribute")
        ? value.code
        : cast(value).code;
    }
    if (wanted === "number") {
      return type.kind === "bool" || type.kind === "object"
        ? `Number(${value.code})`
        : cx.fit(value, readType(wanted));
    }
    const nullable = isRequired || passing === "rest" ? Nullable.No : Nullable.Undefined;
    if (
      wanted && node.kind === "list" && wanted !== "IRSensor[]" &&
      node.items.every((each) =>
        each.kind !== "list" &&
        (wanted === "Step[]"
          ? each.kind === "call" && !(type as { item?: Type }).item?.nullable
          : each.kind === "tuple")
      )
    ) {
      if (wanted !== "Step[]" || isAssignable(type, readType(wanted))) return value.code;
    }
    if (type.kind === "none") return value.code === "undefined" && !nullable ? cast(value).code : value.code;
    if (wanted) return cx.fit(value, withNullable(readType(wanted), nullable));
    if (type.kind === "list" && type.item.nullable) return cast(value).code;
    return (type.nullable ?? 0) > nullable
      ? cx.fit(value, withNullable(type, nullable))
      : type.kind === "any"
      ? cx.firm(value).code
      : value.code;
  }

  /** For a task: the call must not begin before the task does. */
  private work(node: Call): string {
    const value = started(this.cx, node);
    return value.type.kind === "library" ? value.code : later(this.cx, node, value);
  }
}

/** A parameter with a default moves into an options object once some call names it. */
function learnCall(
  { program: { inference } }: Context,
  info: FunctionInfo,
  bound: Map<Argument, ParameterSpec | undefined>,
  isSpread: boolean,
): void {
  if (isSpread) inference.learn(info, "isPositional", true);
  for (const [{ keyword }, spec] of bound) {
    const index = info.parameters.findIndex(({ name }) => name.id === keyword);
    if (index >= 0 && !spec!.isRequired) {
      inference.learn(info, "optionsFrom", Math.min(info.optionsFrom, index));
    }
  }
}
