// Writes a call's arguments as TypeScript takes them: some by position, and the others in an options object.
import { toCamelCase } from "../../../python/spelling.ts";
import type { ParameterSpec, Signature } from "../library/signature.ts";
import { ANY, isAssignable, itemOf } from "../model/types.ts";
import { type Argument, type Call, isNone } from "../read/syntax.ts";
import { bound, cast, Gap, Level, property, type Value } from "./code.ts";
import { listed, type Piece } from "./comments.ts";
import type { Context } from "./context.ts";
import { expression, isTall } from "./expressions.ts";
import { iterable } from "./indexing.ts";
import { forLibrary, forOwn } from "./passing.ts";
import { bind, learnFromCall } from "./signatures.ts";

interface Written extends Piece {
  arg: Argument;
  spec?: ParameterSpec;
}

interface Circumstances {
  /** The object whose method is called. */
  owner?: Value;
  /** False if the callee is `any` to the type checker. */
  isChecked?: boolean;
}

const fillsPlaces = ({ arg, spec }: Written): boolean => arg.star === "*" && spec?.passing !== "rest";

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

  arrange(signature: Signature, callee: string, circumstances: Circumstances = {}): Piece[] {
    const binding = bind(this.all, signature, callee);
    if (signature.of) learnFromCall(this.cx.program.inference, signature.of, binding);
    const written = this.cx.file.comments.attach([...binding].map(([arg, spec]) => (
      { from: arg.from, to: arg.to, arg, spec, code: this.write(arg, spec, signature, circumstances) }
    )));
    const spreadAt = written.findIndex(fillsPlaces);
    if (spreadAt >= 0 && written.slice(spreadAt + 1).some(({ arg }) => arg.star !== "**")) {
      throw new Gap("Arguments after `*` have no counterpart here");
    }
    for (const spec of this.dict ? signature.parameters : []) {
      if (spec.passing !== "rest" && !written.some((each) => each.spec === spec)) spec.slot?.add(ANY);
    }
    const [places, options] = [this.places(signature, written), this.options(signature, written)];
    // The library's functions find their options object in any place.
    while (places.at(-1)?.code === "" && !(options && signature.of)) places.pop();
    return [
      ...places.map((piece) => ({ ...piece, code: piece.code || "undefined" })),
      ...options ? [{ code: options }] : [],
    ];
  }

  /** In brackets, and on several lines if the Python's were. */
  enclose(pieces: readonly Piece[]): string {
    const hugs = pieces.length === 0 || pieces.length === 1 && /^[[{]/.test(pieces[0].code);
    return listed("(", pieces, ")", !hugs && isTall(this.cx, this.call.callee.to, this.all[0]));
  }

  /** For a function that is only known at run time. */
  inOrder(): Piece[] {
    const keyword = this.all.find((arg) => arg.keyword)?.keyword;
    if (keyword) throw new Gap(`It cannot be told which function gets the argument ${keyword}`);
    const write = (arg: Argument): string => {
      if (arg.star === "**") return `...py.noKeywords(${this.value(arg).code})`;
      return arg.star ? `...${bound(iterable(this.cx, this.value(arg)), Level.Unary)}` : this.value(arg).code;
    };
    return this.cx.file.comments.attach(this.all.map((arg) => ({ ...arg, code: write(arg) })));
  }

  /** The code of `**dict`, if the call has one. */
  private get dict(): string | undefined {
    const arg = this.all.find(({ star }) => star === "**");
    return arg && this.value(arg).code;
  }

  /** One piece for each place. Its code is empty where nothing is passed. */
  private places({ parameters }: Signature, written: Written[]): Piece[] {
    const places: Piece[] = [];
    for (const spec of parameters) {
      const own = written.filter((each) => each.spec === spec);
      if (spec.passing === "rest") places.push(...own);
      if (spec.passing !== "position") continue;
      const isLeftOut = own.length === 0 ||
        isNone(own[0].arg.value) && !spec.isRequired && !spec.hasOtherDefault;
      const fromDict = this.dict && `py.keywords(${this.dict}).${toCamelCase(spec.name)}`;
      places.push(isLeftOut ? { code: fromDict ?? spec.filler ?? "" } : own[0]);
      if (own.some(fillsPlaces)) break;
    }
    return places;
  }

  private options({ parameters, of: info }: Signature, written: Written[]): string | undefined {
    const has = (passing: ParameterSpec["passing"]) => parameters.some((spec) => spec.passing === passing);
    const options: Piece[] = written.flatMap((piece) => {
      const { arg, spec, code } = piece;
      const isUsual = isNone(arg.value) && !info && spec?.wanted !== "nullable";
      if (arg.star || isUsual) return [];
      if (spec!.passing === "keywords") return { ...piece, code: property(arg.keyword!, code) };
      return spec!.passing === "option" ? { ...piece, code: property(spec!.option, code) } : [];
    });
    for (const { passing, filler, option } of parameters) {
      if (passing === "option" && filler && !written.some(({ spec }) => spec?.option === option)) {
        options.push({ code: property(option, filler) });
      }
    }
    // A function with stars takes its options under their Python names.
    const hasStars = info && (has("rest") || has("keywords"));
    if (this.dict && (hasStars || has("option"))) {
      options.push({ code: `...py.${hasStars ? "plain" : "keywords"}(${this.dict})` });
    }
    if (options.length === 0) return undefined;
    return info && has("rest") ? `py.named(${listed("{ ", options, " }")})` : listed("{ ", options, " }");
  }

  private write(
    arg: Argument,
    spec: ParameterSpec | undefined,
    signature: Signature,
    { owner, isChecked = true }: Circumstances,
  ): string {
    if (arg.star === "*") {
      return spec?.passing === "rest"
        ? this.spreadIntoRest(arg, spec)
        : this.spreadIntoPlaces(arg, spec, signature);
    }
    if (!spec || spec.passing === "ignored" || spec.passing === "unsupported") return "";
    if (spec.slot) return forOwn(this.cx, this.value(arg), spec, isChecked);
    const key = `${arg.from} ${arg.keyword} ${spec.wanted} ${spec.isRequired} ${isChecked}`;
    const convert = () => this.value(arg);
    const passed = {
      cx: this.cx,
      node: arg.value,
      owner,
      get value() {
        return convert();
      },
    };
    const code = arg.from < arg.to && this.converted.get(key) || forLibrary(passed, spec, isChecked);
    this.converted.set(key, code);
    return code;
  }

  private spreadable(arg: Argument): Value {
    const value = this.value(arg);
    return value.type.kind === "tuple" ? this.cx.solid(value) : iterable(this.cx, value);
  }

  private spreadIntoRest(arg: Argument, { slot, wanted }: ParameterSpec): string {
    const value = this.spreadable(arg);
    const { type } = value;
    slot?.add(itemOf(type));
    const fitsAsItIs = type.kind === "list" &&
      (slot ? isAssignable(type.item, slot.type) : !type.item.nullable && this.all.at(-1) === arg);
    return fitsAsItIs || wanted === "workList"
      ? `...${bound(value, Level.Unary)}`
      : `...(${cast(value).code} as ${slot ? "any[]" : "[any]"})`;
  }

  private spreadIntoPlaces(
    arg: Argument,
    first: ParameterSpec | undefined,
    { parameters, of: info }: Signature,
  ): string {
    const value = this.spreadable(arg);
    const items = value.type.kind === "tuple" ? value.type.items : undefined;
    const left = first ? parameters.slice(parameters.indexOf(first)) : [];
    const required = left.filter(({ isRequired }) => isRequired);
    const mayFillOptions = left.slice(0, items?.length).some(({ passing }) => passing !== "position");
    if (!info && mayFillOptions && (items || required.length === 0)) {
      throw new Gap("It cannot be told which options `*` fills");
    }
    left.forEach(({ slot }, index) => slot?.add(items ? items[index] ?? ANY : itemOf(value.type)));
    const shape = `[${required.map(() => "any").join(", ")}]`;
    if (this.dict) {
      const names = left.filter(({ passing }) => passing === "position").map(({ name }) => name);
      return `...(py.placed(${value.code}, ${JSON.stringify(names)}, ${this.dict}) as ${shape})`;
    }
    const isExact = items && items.length >= required.length &&
      items.every((item, index) => left[index]?.slot && isAssignable(item, left[index].slot.type));
    return isExact ? `...${bound(value, Level.Unary)}` : `...(${cast(value).code} as ${shape})`;
  }
}
