/** R's algebra of terms. A term is the items that interact in it, and the intercept is the term with none. */
import type { Expression } from "../table/expression/syntax";

export type Terms<Item> = Item[][];

const MOST_INTERACTIONS = 255;

export interface Expansion<Item> {
  /** The terms that a name, a function or a dot stands for. */
  atom: (expression: Expression) => Terms<Item>;
  fail: (cause: string) => never;
  /** Is told of what was to be taken away, and was not there. */
  absent: (expression: Expression) => void;
}

/** The terms, with main effects first, and whether the intercept is still in. */
export function expandTerms<Item>(
  whole: Expression,
  { atom, fail, absent }: Expansion<Item>,
): { terms: Terms<Item>; intercept: boolean } {
  let intercept = true;
  const numbers = new Map<Item, number>();
  const keyOf = (term: Item[]): string =>
    term
      .map((item) => numbers.get(item) ?? numbers.set(item, numbers.size).size - 1)
      .sort()
      .join();
  const without = (terms: Terms<Item>, gone: Terms<Item> = []): Terms<Item> => {
    const seen = new Set(gone.map(keyOf));
    return terms.filter((term) => !seen.has(keyOf(term)) && seen.add(keyOf(term)));
  };
  const crossed = (left: Terms<Item>, right: Terms<Item>): Terms<Item> => {
    if (left.length === 0 || right.length === 0) fail("0 and 1 can only be added or taken away");
    if (left.length * right.length > 16 * MOST_INTERACTIONS) fail("it has too many interactions");
    const terms = without(left.flatMap((a) => right.map((b) => [...new Set([...a, ...b])])));
    return terms.length > MOST_INTERACTIONS ? fail("it has too many interactions") : terms;
  };
  const power = (base: Terms<Item>, exponent: Expression): Terms<Item> => {
    const times = exponent.kind === "number" ? exponent.value : Number(exponent.typed);
    if (!(Number.isInteger(times) && times > 0)) fail("^ takes a whole number, as in (a + b + c)^2");
    // R takes x^2 for x, without a word.
    if (base.length === 1) fail("^ crosses terms, and does not raise to a power. For a square, write I(x^2)");
    let terms = base;
    for (let k = 1; k < Math.min(times, base.length); k++) terms = crossed(terms, base);
    return terms;
  };

  /** `adding` is false for what is being taken away. */
  const expand = (expression: Expression, adding: boolean): Terms<Item> => {
    if (expression.kind === "brackets") return expand(expression.inner, adding);
    if (expression.kind === "negative")
      return expand(expression.inner, !adding).length === 0 ? [] : fail("there is nothing before a minus");
    if (expression.kind === "number") {
      if (expression.value !== 0 && expression.value !== 1)
        fail(`${expression.value} is no column. For arithmetic, write I(2 * x)`);
      intercept = (expression.value === 1) === adding;
      return [];
    }
    if (expression.kind !== "chain") return atom(expression);
    let terms = [...expand(expression.first, adding)];
    for (const { operator, operand } of expression.rest) {
      const next = operator === "^" ? [] : expand(operand, adding !== (operator === "-"));
      if (operator === "+") for (const term of next) terms.push(term);
      else if (operator === "-") {
        if (next.length > 0 && without(next, terms).length === next.length) absent(operand);
        terms = without(terms, next);
      } else if (operator === "^") terms = power(without(terms), operand);
      else if (operator === ":") terms = crossed(terms, next);
      else
        terms =
          operator === "*"
            ? [...terms, ...next, ...crossed(terms, next)]
            : [...terms, ...crossed([[...new Set(terms.flat())]], next)];
    }
    return without(terms);
  };
  const terms = expand(whole, true).sort((a, b) => a.length - b.length);
  return { terms, intercept };
}
