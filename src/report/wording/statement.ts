/** All that the opening says of one row. */
import { formatPercent } from "../../common/format";
import { familyInterval } from "../../inference/families";
import { isFarFromFormula, quotedP } from "../../inference/p-values";
import type { Result, Row, Test } from "../../inference/result";
import { isNumber, plainP } from "../digits";
import { againstNull, countOf, equivalenceOf, hypothesisOf, nullOf, withinOf } from "./chance";
import { type Ends, findingOf } from "./finding";
import { inMidSentence } from "./naming";
import { phraseOf } from "./phrases";
import { retell } from "./retell";

/** A row of a family gets only an interval that holds for the whole family. */
export function endsOf(row: Row, { level }: Result, isInFamily: boolean): Ends | undefined {
  const name = `${formatPercent(level)} interval`;
  const proviso = row.classical?.ignores ? `, ignoring ${row.classical.ignores},` : "";
  if (isInFamily) {
    const joint = familyInterval(row);
    return joint && { ...joint, name: `${joint.method} ${name}${row.adjusted?.method === "max-t" ? "" : proviso}` };
  }
  const { low, high } = row.classical ?? {};
  const byFormula = isNumber(low) && isNumber(high) ? { low, high, name: `${name} by formula${proviso}` } : undefined;
  // Resamples that fit perfectly leave a bootstrap interval with no end, and a count of 0 leaves one with no width.
  const isTelling = row.interval && row.interval.high < Infinity && row.interval.low < row.interval.high;
  if (!row.interval || (byFormula && !isTelling)) return byFormula;
  return { ...row.interval, name: `${formatPercent(row.interval.level)} interval` };
}

/** A result that was stored with no records has only its phrase. */
function estimateOf(row: Row, result: Result, isInFamily: boolean): ReturnType<typeof findingOf> | undefined {
  if (row.meaning?.kind === "joint") return undefined;
  if (!isNumber(row.estimate)) return undefined;
  const ends = endsOf(row, result, isInFamily);
  if (!row.meaning) {
    const phrase = result.phrase ?? { before: `The ${result.estimand ?? "estimate"} for ${row.term} is` };
    return findingOf(phrase, undefined, row.estimate, ends);
  }
  const { meaning, convert } = retell(row.meaning);
  return findingOf(
    phraseOf(meaning),
    meaning,
    convert(row.estimate),
    ends && { ...ends, low: convert(ends.low), high: convert(ends.high) },
  );
}

/** The formula's p, where that is all there is, or where a warning says why the resampled one may hide an effect. */
function formulaP(row: Row, { alpha, warnings, rows }: Result): string | undefined {
  const p = row.classical?.p;
  if (!isNumber(p) || row.classical!.isOtherQuestion) return undefined;
  const isDoubted =
    isFarFromFormula(row, alpha) &&
    warnings.some(({ code, severity }) => code === "formula-differs" && severity !== "note");
  if (!isDoubted && quotedP(row, alpha)) return undefined;
  const { ignores } = row.classical!;
  const unadjusted = rows.some(({ adjusted }) => adjusted) ? "unadjusted " : "";
  return `${unadjusted}${plainP({ p }, alpha)} by formula${ignores ? `, ignoring ${ignores}` : ""}`;
}

/** "adjusted p = 0.012", "p = 0.03 against 59". */
function briefTest(row: Row, result: Result, isInFamily: boolean): string | undefined {
  const p = quotedP(row, result.alpha);
  const resampled =
    p && [isInFamily && "adjusted", plainP(p, result.alpha), withinOf(row.meaning)].filter(Boolean).join(" ");
  const said = [resampled, formulaP(row, result)].filter(Boolean).join(", but ");
  const against = nullOf(row.meaning);
  const tested = row.meaning?.tested;
  return said
    ? [said, against && `against ${against}`, tested && `in a test of the ${tested}`].filter(Boolean).join(" ")
    : undefined;
}

/** The count behind p, after what it takes to read it. */
function fullTest(row: Row & { test: Test }, result: Result): string {
  const { meaning } = row;
  const count = countOf(row, result.alpha);
  // A one-sided test has had its hypothesis spelled out.
  const hypothesis = result.alternative
    ? []
    : [meaning?.tested && `in a test of the ${meaning.tested}`, againstNull(meaning), withinOf(meaning)];
  const setting = [meaning?.scale === "log" && "on the log scale", ...hypothesis].filter(Boolean).join(", ");
  const formula = formulaP(row, result);
  return [
    setting ? `${setting[0].toUpperCase()}${setting.slice(1)}, ${inMidSentence(count)}` : count,
    formula && `But ${formula}: see the warning.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** What a one-sided test of this row asks. A test of several rows together has no direction. */
export function sidednessOf({ meaning, overall }: Row, { alternative }: Result): string | undefined {
  return alternative && meaning && !overall && meaning.kind !== "joint"
    ? hypothesisOf(meaning, alternative)
    : undefined;
}

/** A row that is `alone` in the opening has room to say what its test counted. Others get their p in brackets. */
export function statementOf(
  row: Row,
  result: Result,
  { isAlone, isInFamily }: { isAlone: boolean; isInFamily: boolean },
): string {
  const { meaning, test } = row;
  const { finding, interval } = estimateOf(row, result, isInFamily) ?? {};
  const withBrackets = (...parts: (string | undefined)[]): string | undefined => {
    const inside = parts.filter(Boolean).join(", ");
    return finding && `${finding}${inside && ` (${inside})`}.`;
  };
  if (meaning?.margins) {
    const p = quotedP(row, result.alpha) ?? { p: row.classical?.p ?? 1 };
    return [withBrackets(interval), equivalenceOf(meaning, p, result.alpha, isInFamily)].filter(Boolean).join(" ");
  }
  if (isAlone && test && !isInFamily && meaning?.kind !== "joint") {
    const hypothesis = sidednessOf(row, result);
    return [
      withBrackets(interval),
      hypothesis && `The test is one-sided, of ${hypothesis}.`,
      fullTest({ ...row, test }, result),
    ]
      .filter(Boolean)
      .join(" ");
  }
  const p = briefTest(row, result, isInFamily);
  if (finding || !p) return withBrackets(interval, p) ?? "";
  const { before, after } =
    meaning?.kind === "joint"
      ? phraseOf(meaning)
      : {
          before: result.rows.some(({ term }) => term !== row.term) ? `The test of ${row.term}` : "The test",
          after: "",
        };
  return `${before}${after && `, ${after},`} gives ${p}.`;
}
