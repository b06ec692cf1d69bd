/** Finds the figures in a notebook's prose, and says which of them its code cells do not bear out. */
import { RESULT } from "../cli/support";

const NUMBER = String.raw`(?<![\w.])(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?(?:e[-+]\d+)?`;
const SIGNED = new RegExp(String.raw`((?<![\w)])[-−])?(${NUMBER})(%?)`, "g");
const HEDGE = /\b(about|roughly|near|nearly|around) (\S+ (\w+ )?(to|and) )?$/i;
const BELOW = /(\b(below|under|less than|at most)|<) (about )?$/i;
const ABOVE = /(\b(above|over|more than|at least)|>) (about )?$/i;
const P_VALUE =
  /\bp(-values?)? ((=|<|is|of|about|near|just|again|now|still|below|under|between|falls|from|to|[\d.]+ (to|and)) )*$/i;
const FORMULA = /formula|Tukey|Scheffé|Bonferroni|\$t\$ test/;

const joined = (text) => [text].flat().join("");
const blank = (text) => " ".repeat(text.length);
const valueOf = (sign, digits) => (sign ? -1 : 1) * Number(digits.replaceAll(",", ""));

/** Code, links, numbering, years, powers and the kernel's defaults, none of which reports a result. */
const LABELS = [
  /`[^`]*`/g,
  /\[[^\]]*\]\([^)]*\)/g,
  /^#* ?\d+\. /gm,
  /\b(notebooks?|chapter|solution|exercise|step|drug|treatment) \d+( to \d+)?(?![.,]?\d)/gi,
  /(?<![\d.,])(18[7-9]\d|19\d\d|200\d)(–\d\d)?(?!\d)/g,
  /(?<![\d.,])(0\.05|95%|10,000|in 100)(?![.,]?\d)/g,
  /\\times 10|[_^](\{[^}]*\}|\d)|\\tfrac\d\d/g,
];

/** Every figure written in digits, but for 0, 1 and the single digits of a formula. */
function figuresIn(source) {
  const prose = LABELS.reduce((text, label) => text.replace(label, blank), source).replace(
    /\$\$[^]*?\$\$|\$[^$]*\$/g,
    (maths) => maths.replace(/(?<![\d.])\d(?!\.?\d)/g, " "),
  );
  return [...prose.matchAll(SIGNED)]
    .filter(([, , digits, percent]) => percent || !/^[01]$/.test(digits))
    .map(({ 0: text, 1: sign, 2: digits, 3: percent, index }) => {
      const before = source.slice(0, index).split("\n").at(-1);
      const after = source.slice(index + text.length).split("\n")[0];
      const isHedged = HEDGE.test(before);
      const [whole, decimals = ""] = digits.replaceAll(",", "").split(".");
      // "About 140" is rounded to tens, but "about 20" must still be nearer to 20 than to 19 or 21.
      const zeros = isHedged && !decimals ? Math.min(/0*$/.exec(whole)[0].length, Math.max(whole.length - 2, 0)) : 0;
      return {
        index,
        text,
        context: `${before.slice(-40)}[${text}]${after.slice(0, 25)}`,
        value: valueOf(sign, digits),
        unit: 10 ** (zeros - decimals.length),
        isPrecise: (whole + decimals).replace(/^0+|0+$/g, "").length >= 3,
        scales: percent ? [100] : /^ (percentage )?points/.test(after) ? [1, 100] : [1],
        isHedged,
        isP: P_VALUE.test(before),
        isOfFormula: FORMULA.test(before + after),
        range: rangeOf(valueOf(sign, digits), before, after),
      };
    });
}

/** Where a value must lie to bear out a bound. One that is far inside it is some other value, unless it is a p. */
function rangeOf(value, before, after) {
  const low = /between ([\d.]+) and $/.exec(before);
  const high = /^ and (\d+(\.\d+)?)/.exec(after);
  if (low) return [Number(low[1]), value];
  if (high && before.endsWith("between ")) return [value, Number(high[1])];
  if (BELOW.test(before)) return [/\bp\b|p-value/.test(before) && value <= 0.01 ? 0 : 0.75 * value, value];
  if (ABOVE.test(before)) return [value, 1.25 * value];
}

/** A fact is "given" (a datum, count or setting), "found" by an analysis, a "p" of one, or "printed" by TypeScript. */
const facts = (kind, values, isOfFormula = false) =>
  values.filter((value) => typeof value === "number").map((value) => ({ kind, value, isOfFormula }));

const numbersIn = (text) =>
  [...text.matchAll(SIGNED)].map(([, sign, digits, percent]) => valueOf(sign, digits) / (percent ? 100 : 1));

/** What a result shows its reader. The rest of its JSON, such as the seed and the robust check, bears nothing out. */
function factsOfResult({ rows, tables = [], details, headline, notes, warnings, alpha, level }) {
  const ofRow = ({ estimate, interval, test, adjusted, classical }) => [
    ...facts("found", [estimate, interval?.low, interval?.high, test?.statistic, classical?.statistic]),
    ...facts("p", [test?.p, adjusted?.p]),
    ...facts("found", [classical?.low, classical?.high, classical?.adjustedLow, classical?.adjustedHigh], true),
    ...facts("p", [classical?.p, classical?.adjustedP], true),
    ...facts("given", [test?.extreme, test?.resamples, interval?.resamples, ...(classical?.df ?? [])]),
  ];
  const remarks = [...notes, ...warnings.map(({ message }) => message)].filter((text) => !/robust check/.test(text));
  return [
    ...rows.flatMap(ofRow),
    ...facts("found", [...tables.flatMap((table) => table.rows.flat()), ...Object.values(details)]),
    ...facts("given", [alpha, level, ...numbersIn([headline, ...remarks].join(" "))]),
  ];
}

function factsOfOutput({ text, data }) {
  if (text) return facts("printed", numbersIn(joined(text)));
  return data?.[RESULT] ? factsOfResult(data[RESULT]) : [];
}

/** In a cell's source, commas divide numbers and underscores group their digits. */
const factsOf = ({ source, outputs }) => [
  ...facts("given", numbersIn(joined(source).replaceAll(",", " ").replaceAll("_", ""))),
  ...outputs.flatMap(factsOfOutput),
];

function bearsOut(fact, figure) {
  if (fact.isOfFormula && !figure.isOfFormula) return false;
  if (fact.kind === "found" && figure.isP) return false;
  // A count or a datum that happens to be 8 says nothing for "about 8".
  if (fact.kind === "given" && figure.isHedged && !figure.isPrecise) return false;
  return figure.scales.some((scale) => {
    // Prose gives a direction in words: "3 points behind".
    const value = scale * (figure.value < 0 ? fact.value : Math.abs(fact.value));
    const miss = Math.abs(value - figure.value);
    if (miss < 1e-9) return true;
    if (fact.kind === "given" && (figure.range || !figure.isPrecise)) return false;
    if (figure.range && figure.range[0] < value && value < figure.range[1]) return true;
    return (!figure.range || figure.isHedged) && miss <= figure.unit / 2 + 1e-12;
  });
}

/** The first unbroken run of code cells among `cells`. */
function firstRun(cells) {
  const start = cells.findIndex(({ cell_type }) => cell_type === "code");
  const end = cells.findIndex(({ cell_type }, i) => i > start && cell_type !== "code");
  return start < 0 ? [] : cells.slice(start, end < 0 ? undefined : end);
}

/** Whether `cell` bears out a figure that the prose quotes from afar. */
export const isShownBy = (cell, figure) => factsOf(cell).some((fact) => bearsOut(fact, figure));

/**
 * The figures of a notebook, each with its cell's `source` and whether it `isBorneOut`. Prose may round what the code
 * just above it found, and quote what the code just below it is given; for exercises, that is all their solutions. A
 * figure of three significant digits is seldom matched by chance, so it may come from any cell above, or those below.
 */
export function checkFigures(cells) {
  const known = new Map(cells.map((cell) => [cell, cell.cell_type === "code" ? factsOf(cell) : []]));
  const among = (some) => some.flatMap((cell) => known.get(cell));
  return cells.flatMap((cell, i) => {
    if (cell.cell_type !== "markdown") return [];
    const source = joined(cell.source);
    const above = cells.slice(0, i).reverse();
    const below = /^## Exercises/m.test(source) ? cells.slice(i) : firstRun(cells.slice(i));
    const near = [...among(firstRun(above)), ...among(below).filter(({ kind }) => kind === "given")];
    const far = among([...above, ...below]);
    return figuresIn(source).map((figure) => {
      const isBorneOut = (figure.isPrecise ? far : near).some((fact) => bearsOut(fact, figure));
      return { ...figure, source, isBorneOut };
    });
  });
}
