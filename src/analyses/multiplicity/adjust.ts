import { UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber } from "../../common/format";
import { readPValues } from "../../frame/values/p-value-list";
import { defineAnalysis } from "../../inference/analysis";
import { alphaOf } from "../../inference/context";
import { estimateNulls } from "../../inference/families";
import type { Row } from "../../inference/result";
import { ADJUSTMENTS, adjustPValues, rejects } from "../../math/formulas/adjustments";
import { cellOnly, choice, integer, share } from "../../options/option";
import { alpha, by, CLASSICAL_ADJUSTMENTS, seed } from "../../options/shared";
import { adjustmentHeadline } from "../../report/wording/headlines";
import { drawPValues } from "./p-value-picture";

export const adjust = defineAnalysis({
  name: "adjust",
  summary: "Which of many p-values still stand after allowing for their number?",
  data: { need: "required", forms: "It takes a list or column of p-values. A column of labels names them." },
  example: "%%resample adjust --adjust bh\n0.001 0.004 0.012 0.03 0.04 0.11 0.21 0.35 0.62 0.88",
  options: {
    adjust: choice(CLASSICAL_ADJUSTMENTS, {
      summary: "How the p-values are adjusted for there being several tests.",
      default: "holm",
    }),
    lambda: share({ summary: "For storey: p-values above this are taken to come from true nulls.", default: "0.5" }),
    n: cellOnly(
      integer(1, 1e8, {
        summary: "How many tests the family has, where only some are listed.",
        default: "those listed",
      }),
    ),
    alpha,
    by,
    seed,
  },
  run(context) {
    const { adjust: method = "holm", lambda = 0.5 } = context.options;
    if (method !== "storey") context.forbid(["lambda"], "it belongs to --adjust storey");
    const all = readPValues(context);
    const threshold = alphaOf(context);
    const { label, controls } = ADJUSTMENTS[method];
    const ps = all.map(({ p }) => p).filter((p) => !Number.isNaN(p));
    const { n: tests = ps.length } = context.options;
    if (tests < ps.length)
      throw new UsageError(
        `--n ${tests} is fewer than the ${counted(ps.length, "p-value")} listed. Give the number of all the tests.`,
      );
    if (tests > ps.length) {
      if (method === "storey")
        context.forbid(["n"], "storey needs every p-value, to estimate the share of true nulls. Use --adjust bh");
      context.note(
        `Of the ${formatCount(tests)} tests, the ${formatCount(tests - ps.length)} not listed count as having a p of 1.`,
      );
    }
    const adjusted = adjustPValues(method, ps, lambda, tests).map((p) => ({
      method,
      p,
      reject: rejects(p, threshold),
    }));
    let next = 0;
    const rows = all.map(({ term, p }): Row =>
      Number.isNaN(p) ? { term } : { term, estimate: p, adjusted: adjusted[next++] },
    );

    const pi0 = method === "storey" ? estimateNulls(context, ps, lambda) : 1;
    if (controls)
      context.note(`Rejecting where the adjusted p is ${formatNumber(threshold)} or less holds ${controls} to that.`);
    drawPValues(context, rows, ADJUSTMENTS[method].factors(tests, ps, lambda), threshold);
    const rejected = adjusted.filter(({ reject }) => reject).length;
    const headline = adjustmentHeadline(rejected, ps.length, threshold, { label, controls }, tests);
    return { rows, headline, estimand: "raw p", details: { tests, rejected, pi0 } };
  },
});
