// A class's methods, properties and constructor.
import { RACCOON_FUNCTIONS } from "../library/raccoon.ts";
import type { Member } from "../model/classes.ts";
import { ANY } from "../model/types.ts";
import { type Expression, lastName, type StatementOf } from "../read/syntax.ts";
import { DEPENDS_ON_GAP, Gap, lines, quote } from "./code.ts";
import { arrangeConstructor, hasBase, initName, looseConstructor } from "./constructors.ts";
import type { Context } from "./context.ts";
import { expression } from "./expressions.ts";
import { writeFunction } from "./functions.ts";
import { escape, hasOwnDecorator } from "./names.ts";

/** A method that cannot be converted leaves the rest of its class as it is. */
export function methodOrGap(cx: Context, node: StatementOf<"def">): string {
  const owner = cx.scope.class!;
  const member = owner.members.get(node.name.id);
  try {
    const isFirstDispatcher = node.name.id === "_dispatch_event" && !owner.base?.find(node.name.id);
    const kinds = cx.source(node).match(
      /(?<=["'])(click|change|slider|submit|keypad|button_press|screen_tap)(?=["'])/g,
    ) ?? ["click", "change"];
    if (isFirstDispatcher && member?.function) escape(cx, member.function);
    return lines(
      isFirstDispatcher &&
        `readonly forwarding: void = py.forwardEvents(this, ${JSON.stringify([...new Set(kinds)])});\n`,
      method(cx, node),
    );
  } catch (error) {
    if (
      !(error instanceof Gap) || !member?.function || member.name === "__init__" || member.kind !== "method"
    ) throw error;
    member.function.result.giveUp();
    const stop = `py.notConverted(${cx.gapArguments(node, error.why)})`;
    const start = `${member.isStatic ? "static " : ""}${
      owner.base?.find(member.name) ? "override " : ""
    }${member.spelled}`;
    // One that only the library or Python itself calls would never be missed.
    return lines(
      cx.file.comments.quoted(node),
      hasOwnDecorator(member.function)
        ? `${start}(..._: any[]): any {\nreturn ${stop};\n}`
        : `${start}: any = ${stop};`,
    );
  }
}

/** Puts the project's own decorators around a method. */
function decoration(cx: Context, node: StatementOf<"def">, member: Member): string {
  const info = member.function!;
  const isOwn = (each: Expression) => hasOwnDecorator({ decorators: [lastName(each)] });
  if (member.kind !== "method" || member.isStatic || member.name.startsWith("__")) {
    throw new Gap(`The decorator @${lastName(node.decorators.find(isOwn)!)} has no counterpart here`);
  }
  const stopsBefore = cx.file.mayStopCount;
  const wrappers = node.decorators.filter(isOwn).map((each) => expression(cx, each).code);
  if (cx.file.mayStopCount > stopsBefore) throw new Gap(DEPENDS_ON_GAP);
  escape(cx, info);
  info.result.add(ANY);
  return `static {\npy.decorate(this.prototype, ${[quote(member.spelled), ...wrappers].join(", ")});\n}`;
}

function method(cx: Context, node: StatementOf<"def">): string {
  const owner = cx.scope.class!;
  const info = cx.scopeOf(node).function!;
  const member = owner.members.get(node.name.id);
  const { name } = node;
  if (!member || member.function !== info && member.setter !== info) {
    return cx.file.comments.quoted(node);
  }
  const isCalledByLibrary =
    /^(run_step|_run_setup|setup_timer_context)$/.test(name.id) && owner.libraryBase ||
    name.id === "run" && /Mission$/.test(owner.libraryBase ?? "");
  if (
    isCalledByLibrary ||
    /^__(getattr|setattr|getattribute|new|del|init_subclass|get|set|set_name|aiter|anext|next)__$/.test(
      name.id,
    )
  ) {
    throw new Gap(`A method ${name.id} of one's own has no counterpart`);
  }
  const wrapping = hasOwnDecorator(info) && decoration(cx, node, member);
  if (member.spelled === "constructor" && owner.hasLooseInit) {
    const { comment, parameters, body } = writeFunction(cx, info);
    return lines(looseConstructor(owner), "\n", comment, `${initName(owner)}${parameters}: void ${body}`);
  }
  if (member.spelled === "constructor") {
    const { comment, parameters, body } = writeFunction(cx, info, arrangeConstructor);
    if (body.includes("py.notConverted(")) cx.program.inference.learn(info, "hasGap", true, cx.file.module);
    if (hasBase(owner) && !/\bsuper\(/.test(body.replace(/\/\/.*/g, "")) && cx.program.inference.isSettled) {
      throw new Gap("The call of the base class's constructor has no counterpart");
    }
    return lines(comment, `constructor${parameters} ${body}`).replace(/^/, node.from === node.to ? "\n" : "");
  }
  if (member.setter === info && info.parameters[0]) info.variableOf(info.parameters[0]).slot = member.slot;
  const { comment, parameters, result, body } = writeFunction(cx, info);
  const inherited = owner.base?.find(name.id);
  const isAbstract = info.decorators.includes("abstractmethod") && !member.isStatic && body === "{}";
  const overrides = inherited
    ? Boolean(inherited.isStatic) === Boolean(member.isStatic)
    : info.hook?.hook === "optional" && member.spelled !== "_confirm" ||
      member.spelled === "toString" && hasBase(owner) ||
      member.spelled === "__repr__" && (owner.dataBase || owner.enumBase);
  const start = `${isAbstract ? "abstract " : ""}${member.isStatic ? "static " : ""}${
    overrides ? "override " : ""
  }`;
  const marks = node.decorators.filter((each) => RACCOON_FUNCTIONS.has(lastName(each))).map((each) =>
    `@${expression(cx, each).code}`
  );
  const hidesField = inherited && inherited.kind !== member.kind &&
    "// @ts-ignore: Python lets one kind of member replace another.";
  if (member.setter === info) return lines(comment, `${start}set ${member.spelled}${parameters} ${body}`);
  const head = member.kind === "property"
    ? `get ${member.spelled}`
    : `${info.isAsync && !isAbstract ? "async " : ""}${info.isGenerator ? "*" : ""}${member.spelled}`;
  return lines(
    comment,
    ...marks,
    hidesField,
    `${start}${head}${parameters}: ${member.kind === "property" && result === "void" ? "any" : result}${
      isAbstract ? ";" : ` ${body}`
    }`,
    wrapping,
  );
}
