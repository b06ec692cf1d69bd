/** Numbers and symbols as the 7th edition of the APA's manual sets them. */
import { formatCount, formatNumber, inFull, roundStep } from "../../common/format";
import type { QuotedP } from "../../inference/p-values";
import type { Classical, Rich } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import { isNumber } from "../digits";
import { italic, joined, rich } from "./rich";

/** With a true minus, commas in thousands, and no 0 before the point where the figure `isBounded` by 1. */
export function apaNumber(value: number, places = 2, isBounded = false): string {
  if (!Number.isFinite(value)) return formatNumber(value).replace("-", "−");
  if (places > 8 || Math.abs(value) >= 1e15) return inFull(formatNumber(value, 3)).replace(/^-/, "−");
  // A half that binary arithmetic left a hair short still rounds up.
  const [whole, decimals] = (Math.abs(value) * (1 + 4 * Number.EPSILON)).toFixed(places).split(".");
  const digits = `${isBounded && whole === "0" && decimals ? "" : formatCount(Number(whole))}${decimals ? `.${decimals}` : ""}`;
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** Two decimals, or as many more as give a size of this order two figures. Thousands need none. */
export function placesFor(size: number): number {
  if (!(size > 0 && size < Infinity)) return 2;
  return size >= 1000 ? 0 : Math.max(2, 1 - Math.floor(Math.log10(size)));
}

/** To three decimals, or as many more as keep it on its own side of `alpha`. */
export function apaP({ p, isBound }: QuotedP, alpha: number): Rich {
  const say = (sign: string, value: number, places: number): Rich =>
    rich`${italic("p")} ${sign} ${apaNumber(value, places, true)}`;
  const floor = Math.min(0.001, roundStep(alpha));
  if (p < floor || (isBound && p <= floor)) return say("<", floor, -Math.round(Math.log10(floor)));
  if (p >= 0.9995) return say(">", 0.999, 3);
  const least = Math.max(3, -Math.floor(Math.log10(p)));
  const places = [0, 1, 2, 3]
    .map((more) => least + more)
    .find(
      (some) =>
        rejects(Number(p.toFixed(some)), alpha) === rejects(p, alpha) &&
        (p === alpha || Number(p.toFixed(some)) !== alpha),
    );
  if (isBound && Number(p.toFixed(2)) === p) return say("<", p, 2);
  return say(isBound ? "<" : "=", p, places ?? least + 3);
}

/** The symbol of a formula's statistic, by its name, and the words that then say which it is. Greek letters are upright. */
const SYMBOLS: [name: RegExp, symbol: Rich][] = [
  [/\bt\b/, italic("t")],
  [/\bF\b/, italic("F")],
  [/\bz\b/, italic("z")],
  [/\bU\b/, italic("U")],
  [/Kolmogorov/, italic("D")],
  [/Kruskal/, italic("H")],
  [/chi-squared|likelihood ratio|log-rank|Haenszel|Friedman/, ["χ²"]],
];

/** "Welch's t(55.31) = 1.92". A chi-squared of a table also has its number of cases, `size`. */
export function apaStatistic({ name, statistic, df = [] }: Classical, size?: number): Rich | undefined {
  const [test] = name.split(",");
  const symbol = SYMBOLS.find(([pattern]) => pattern.test(test))?.[1];
  if (!isNumber(statistic)) return undefined;
  if (!symbol) return rich`${test} = ${apaNumber(statistic)}`;
  const owner = name.includes("Yates") ? "Yates's" : test.replace(/ ?(?:\b(?:[tFzU]|chi-squared)\b.*)$/, "");
  const cases =
    size !== undefined &&
    symbol[0] === "χ²" &&
    /chi-squared/.test(test) &&
    df.length > 0 &&
    rich`${italic("N")} = ${formatCount(size)}`;
  const inside = joined(
    [...df.map((count) => (Number.isInteger(count) ? String(count) : count.toFixed(2))), cases],
    ", ",
  );
  const value = apaNumber(
    statistic,
    /Kolmogorov/.test(test) || Math.abs(statistic) >= 0.005 ? 2 : 3,
    /Kolmogorov/.test(test),
  );
  return joined([owner, rich`${symbol}${inside.length > 0 ? rich`(${inside})` : ""} = ${value}`], " ");
}

/** Measures that APA style gives by their symbols. All lie between -1 and 1. */
const MEASURES: [measure: RegExp, symbol: Rich][] = [
  [/^Pearson/, italic("r")],
  [/^Spearman/, rich`${italic("r")}ₛ`],
  [/Kendall/, ["τ"]],
  [/Cramér/, italic("V")],
  [/^partial eta/, ["partial η²"]],
  [/^eta/, ["η²"]],
  [/^partial R²/, rich`partial ${italic("R")}²`],
  [/^R²/, rich`${italic("R")}²`],
  [/Cliff/, ["δ"]],
  [/^(?:Cohen's|Fleiss') .*kappa$/, ["κ"]],
  [/^Cronbach/, ["α"]],
];

export function symbolOf(measure: string): Rich | undefined {
  return MEASURES.find(([pattern]) => pattern.test(measure))?.[1];
}
