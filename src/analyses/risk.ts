import { UsageError } from "../common/errors";
import { formatPercent } from "../common/format";
import { defineAnalysis } from "../inference/analysis";
import type { Row } from "../inference/result";
import { questionOf, wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { twoSidedZ, zTest } from "../math/classical";
import { expectedCounts, marginsOf } from "../math/tables";
import { by, INTERVAL_OPTIONS, seed, TEST_OPTIONS, testChoice } from "../options/shared";
import { eventFirst } from "./counts/orientation";
import {
  drawTable,
  estimateRates,
  readTable,
  warnOfLowExpected,
  warnOfSmallCounts,
  withoutEmptyLines,
} from "./counts/shared";

const TERMS = ["relative risk", "odds ratio", "risk difference"] as const;

/** Katz's and Woolf's intervals on the log scale, and Wald's for the difference. A zero count leaves some undefined. */
function formulaEnds(
  term: (typeof TERMS)[number],
  [a, b, c, d]: readonly number[],
  estimate: number,
  z: number,
): { low: number; high: number } | undefined {
  const variance = {
    "relative risk": 1 / a - 1 / (a + b) + 1 / c - 1 / (c + d),
    "odds ratio": 1 / a + 1 / b + 1 / c + 1 / d,
    "risk difference": (a * b) / (a + b) ** 3 + (c * d) / (c + d) ** 3,
  }[term];
  if (!(variance > 0 && variance < Infinity)) return undefined;
  const margin = z * Math.sqrt(variance);
  if (term === "risk difference") return { low: Math.max(-1, estimate - margin), high: Math.min(1, estimate + margin) };
  return { low: estimate * Math.exp(-margin), high: estimate * Math.exp(margin) };
}

export const risk = defineAnalysis({
  name: "risk",
  summary: "How much likelier is an event in the first group than in the second?",
  data: {
    need: "required",
    forms: "It takes a 2×2 table of counts: a row for each group, with the event in the first column.",
  },
  example: "%%resample risk\n         ill well\nexposed: 30 170\nunexposed: 180 420",
  options: { test: testChoice(["risk-difference"], "risk-difference"), ...TEST_OPTIONS, ...INTERVAL_OPTIONS, by, seed },
  run(context) {
    const table = readTable(context, "risk", "2×2", eventFirst);
    const { counts, rowLabels, columnLabels } = table;
    const margins = marginsOf(counts, 2);
    const [first, second] = margins.rows;
    if (first * second === 0)
      throw new UsageError(
        `"${rowLabels[margins.rows.indexOf(0)]}" has no counts, so it has no risk to compare. Check the data.`,
      );
    withoutEmptyLines(context, table);
    const [events, risks] = [margins.columns[0], [counts[0] / first, counts[2] / second]];
    context.note(
      `The risk of "${columnLabels[0]}" is ${formatPercent(risks[0])} in "${rowLabels[0]}" and ${formatPercent(risks[1])} in "${rowLabels[1]}". Each row sets the first against the second.`,
    );

    const { alternative, level } = questionOf(context);
    const tested = wantsTest(context);
    const display = (count: number): number => count / first - (events - count) / second;
    const claim = {
      term: TERMS[2],
      name: "risk-difference",
      measure: "a risk difference",
      axis: TERMS[2],
      observed: counts[0],
      tolerance: 1e-6,
      centre: (first * events) / margins.total,
      display,
    };
    const tests = tested
      ? testClaims(context, {
          job: { scheme: { kind: "margins", counts, width: 2 }, measure: { kind: "firstCell" } },
          claims: [claim],
        })
      : [];
    if (tested) context.note("All three rows have the same null, equal risks, and share one test.");
    const pooled = events / margins.total;
    const z = tested
      ? zTest(risks[0] - risks[1], pooled * (1 - pooled) * (1 / first + 1 / second), alternative)
      : undefined;
    if (tested) warnOfLowExpected(context, expectedCounts(margins));

    const rows = estimateRates(context, table, [...TERMS], { axis: TERMS[0] }).map((found, k): Row => {
      const ends = formulaEnds(TERMS[k], counts, found.estimate ?? NaN, twoSidedZ(level));
      const name = [z && "pooled z", ends && (k < 2 ? "log-scale interval" : "Wald interval")]
        .filter(Boolean)
        .join(", ");
      return { term: TERMS[k], ...found, ...tests[0], classical: name === "" ? undefined : { name, ...z, ...ends } };
    });
    warnOfSmallCounts(context, counts);
    drawTable(context, table);
    return { rows, details: { risks } };
  },
});
