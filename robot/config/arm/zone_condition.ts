// The arithmetic and logic of a Python expression. It is parsed and never executed as code.
import { suggestName } from "../../../host/base/suggest.ts";

type Term = (values: number[]) => number;
type Operators = Map<string, (a: number, b: number) => number>;

const MAX_LENGTH = 500;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|[\p{L}_][\p{L}\d_]*|[<>=!]=|\*\*|\/\/|\S/giu;

const OR: Operators = new Map([["or", (a, b) => a || b]]);
const AND: Operators = new Map([["and", (a, b) => a && b]]);
const COMPARISONS: Operators = new Map([
  ["<", (a, b) => Number(a < b)],
  ["<=", (a, b) => Number(a <= b)],
  [">", (a, b) => Number(a > b)],
  [">=", (a, b) => Number(a >= b)],
  ["==", (a, b) => Number(a === b)],
  ["!=", (a, b) => Number(a !== b)],
]);
const SUMS: Operators = new Map([["+", (a, b) => a + b], ["-", (a, b) => a - b]]);
const PRODUCTS: Operators = new Map([
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["//", (a, b) => Math.floor(a / b)],
  ["%", (a, b) => a - b * Math.floor(a / b)],
]);
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ["abs", Math.abs],
  ["min", Math.min],
  ["max", Math.max],
]);

/** `variables` gives each name's index in the values to test. Text that cannot be read throws a SyntaxError. */
export function parseCondition(text: string, variables: Map<string, number>): (values: number[]) => boolean {
  if (text.length > MAX_LENGTH) throw new SyntaxError(`It is longer than ${MAX_LENGTH} characters.`);
  const tokens = [...text.match(TOKEN) ?? []];
  const skip = (token: string) => tokens[0] === token && Boolean(tokens.shift());
  const unexpected = (token?: string) =>
    new SyntaxError(token ? `"${token}" is unexpected.` : "It ends too early.");

  const chain = (operators: Operators, operand: () => Term) => (): Term => {
    let term = operand();
    while (operators.has(tokens[0])) {
      const [left, apply, right] = [term, operators.get(tokens.shift()!)!, operand()];
      term = (values) => apply(left(values), right(values));
    }
    return term;
  };
  const either = chain(OR, chain(AND, negation));
  const sum = chain(SUMS, chain(PRODUCTS, signed));

  function negation(): Term {
    if (!skip("not")) return comparison();
    const term = negation();
    return (values) => Number(!term(values));
  }

  // As in Python, a < b < c means a < b and b < c.
  function comparison(): Term {
    const terms = [sum()];
    const tests: ((a: number, b: number) => number)[] = [];
    while (COMPARISONS.has(tokens[0])) {
      tests.push(COMPARISONS.get(tokens.shift()!)!);
      terms.push(sum());
    }
    if (tests.length === 0) return terms[0];
    return (values) => Number(tests.every((test, i) => test(terms[i](values), terms[i + 1](values))));
  }

  function signed(): Term {
    if (skip("+")) return signed();
    if (skip("-")) {
      const term = signed();
      return (values) => -term(values);
    }
    const base = atom();
    if (!skip("**")) return base;
    const exponent = signed();
    return (values) => base(values) ** exponent(values);
  }

  function atom(): Term {
    const token = tokens.shift() ?? "";
    if (token === "(") return closed(either());
    if (/^\.?\d/.test(token)) return () => Number(token);
    if (token === "True" || token === "False") return () => Number(token === "True");
    if (variables.has(token)) return (values) => values[variables.get(token)!];
    if (FUNCTIONS.has(token) && skip("(")) {
      const terms = [either()];
      while (skip(",")) terms.push(either());
      return closed((values) => FUNCTIONS.get(token)!(...terms.map((term) => term(values))));
    }
    if (!/^[\p{L}_]/u.test(token)) throw unexpected(token);
    throw new SyntaxError(`"${token}" is not a joint's angle. ${suggestName(token, variables.keys())}`);
  }

  function closed(term: Term): Term {
    if (!skip(")")) throw unexpected(tokens[0]);
    return term;
  }

  const whole = either();
  if (tokens.length > 0) throw unexpected(tokens[0]);
  return (values) => Boolean(whole(values));
}
