/** Numbers and lists as they appear in sentences. Nothing here depends on the machine's locale. */

function withCommas(plain: string): string {
  return plain.replace(
    /^(-?)(\d{4,})/,
    (_, sign: string, whole: string) => sign + whole.replace(/\B(?=(\d{3})+$)/g, ","),
  );
}

/** `value` to `digits` significant digits, with no padding zeros. Whole digits are never rounded away below 1e15. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "undefined" : value > 0 ? "∞" : "-∞";
  const size = Math.abs(value);
  if (size !== 0 && (Number(size.toPrecision(digits)) < 1e-4 || size >= 1e15)) {
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  }
  return withCommas(size >= 10 ** digits ? value.toFixed(0) : String(Number(value.toPrecision(digits))));
}

/** A count in full, or to three digits where a double no longer holds it exactly. */
export function formatCount(count: number): string {
  return count < 1e15 ? withCommas(count.toFixed(0)) : formatNumber(count, 3);
}

/** "1 value", "1,200 values". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** A share as a percentage: 0.95 is "95%". */
export function formatPercent(share: number, digits = 4): string {
  return `${formatNumber(share * 100, digits)}%`;
}

/** "a, b and c", cut short after `most` items. */
export function listed(items: readonly string[], conjunction = "and", most = 12): string {
  const shown = items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** As `listed`, with each item in quotes: for the user's own names. */
export function quoted(names: readonly string[], conjunction = "and"): string {
  return listed(
    names.map((name) => `"${name}"`),
    conjunction,
  );
}

export function withArticle(noun: string): string {
  return `${/^([aeiou]|8|11%|18%)/.test(noun) ? "an" : "a"} ${noun}`;
}

/** A number as people type it in an option or an expression: 0.5, 1e5, 100_000, 100,000, −3. NaN for anything else. */
export function toNumber(input: unknown): number {
  if (typeof input !== "string") return typeof input === "number" ? input : NaN;
  const text = input.trim().replace("−", "-");
  const plain = /^[+-]?[1-9]\d{0,2}([,_]\d{3})+$/.test(text) ? text.replace(/[,_]/g, "") : text;
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** A number with no e in it: in decimals if they can be counted at a glance, or else with its power of ten. */
export function inFull(written: string): string {
  return written.replace(/(\d)\.?(\d*)e(-?\d+)/, (_, first: string, rest: string, power: string) =>
    Number(power) < 0 && Number(power) >= -9
      ? `0.${"0".repeat(-Number(power) - 1)}${first}${rest}`
      : `${first}${rest && `.${rest}`} × 10^${power}`,
  );
}

/** After no hit in n tries, a chance is below 5.3 / n with 99% confidence, in the sense of a two-sided interval. */
const NO_HITS = -Math.log(0.005);

/** The round figure that a p lies below, where no resample was as extreme and `floor` is the least that they could give. */
export function boundOfP(floor: number): number {
  const most = NO_HITS * floor;
  const power = roundStep(most);
  return Math.min(1, Number((power * (most <= 5 * power ? 5 : 10)).toPrecision(1)));
}

/** The power of ten that is at or just below a size. */
export function roundStep(size: number): number {
  return Number(`1e${Math.floor(Math.log10(size))}`);
}
