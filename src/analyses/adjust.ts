import { UsageError } from "../common/errors";
import { counted, formatCount, formatNumber, quoted } from "../common/format";
import type { Column } from "../data/dataset";
import { freeColumns, predictorsOf, rolesOf, type Source } from "../frame/roles";
import { defineAnalysis } from "../inference/analysis";
import { evenSteps, MOST_POINTS, someOf } from "../inference/pictures";
import type { Row } from "../inference/result";
import { alphaOf } from "../inference/settings";
import { ADJUSTMENTS, adjustPValues, rejects, shareOfNulls } from "../math/adjustments";
import { choice, share } from "../options/option";
import { alpha, by, CLASSICAL_ADJUSTMENTS, seed } from "../options/shared";

interface PValue {
  term: string;
  p: number;
  place: () => string;
}

function readPValues(source: Source): PValue[] {
  const roles = rolesOf(source);
  const free = freeColumns(source);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const columns = roles?.responses ?? (source.data.shape === "lists" || numbers.length === 0 ? free : numbers);
  if (source.data.shape === "table" && columns.length > 1 && columns[0].length > 1) {
    throw new UsageError(
      `Any of ${quoted(
        columns.map(({ name }) => name),
        "or",
      )} could hold the p-values. Name the one that does, as in adjust p.`,
    );
  }
  const names = (roles?.terms ? predictorsOf(roles) : source.data.columns)
    .find((column) => (roles?.terms || column.kind === "labels") && !columns.includes(column))
    ?.labels();
  const termOf = (column: Column, row: number): string => {
    if (columns.length > 1) return column.length === 1 ? column.name : `${column.name} ${row + 1}`;
    return names?.levels[names.codes[row]] ?? `test ${row + 1}`;
  };
  return columns.flatMap((column) =>
    Array.from(column.numbers(), (p, row) => ({
      term: termOf(column, row),
      p: column.inPercent?.() ? p / 100 : p,
      place: () => column.place(row),
    })),
  );
}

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
    alpha,
    by,
    seed,
  },
  run(context) {
    const { adjust: method = "holm", lambda = 0.5 } = context.options;
    if (method !== "storey") context.forbid(["lambda"], "it belongs to --adjust storey");
    const all = readPValues(context);
    const bad = all.find(({ p }) => p < 0 || p > 1);
    if (bad)
      throw new UsageError(`${bad.p} (${bad.place()}) is not a p-value, which must be from 0 to 1. Check the column.`);
    const present = all.filter(({ p }) => !Number.isNaN(p));
    if (present.length === 0) throw new UsageError("The data have no p-values. Add some.");
    if (present.length < all.length) {
      context.warn(
        "missing",
        `${counted(all.length - present.length, "missing p-value")} did not count as a test, which leaves ${formatCount(present.length)}. If such a test was run, give it a p of 1.`,
      );
    }

    const [ps, threshold] = [present.map(({ p }) => p), alphaOf(context)];
    const adjusted = adjustPValues(method, ps, lambda);
    let next = 0;
    const rows = all.map(({ term, p }): Row => {
      return Number.isNaN(p)
        ? { term }
        : { term, estimate: p, adjusted: { method, p: adjusted[next], reject: rejects(adjusted[next++], threshold) } };
    });
    const rejected = adjusted.filter((p) => rejects(p, threshold)).length;
    const pi0 = method === "storey" ? shareOfNulls(ps, lambda) : 1;
    const above = ps.filter((p) => p > lambda).length;
    if (method === "storey" && above === 0) {
      context.warn(
        "degenerate",
        `No p-value is above ${lambda}, so the share of true nulls cannot be estimated. It was taken as 1, which gives Benjamini–Hochberg's values. Check that the p-values were not picked, or one-tailed in the direction observed.`,
      );
    } else if (method === "storey") {
      context.note(`From the p-values above ${lambda}, the share of true nulls is put at ${formatNumber(pi0)}.`);
      if (above < 20)
        context.warn(
          "small-sample",
          `From only ${counted(above, "p-value")} above ${lambda}, the share of true nulls is a rough guess. --adjust bh is safer.`,
        );
    }
    const controls =
      method === "bh" || method === "by" || method === "storey"
        ? "the expected share of false alarms among those rejected"
        : "the chance of any false alarm";
    if (method !== "none")
      context.note(`Rejecting where the adjusted p is ${formatNumber(threshold)} or less holds ${controls} to that.`);

    const factor = ADJUSTMENTS[method].factors(ps, lambda);
    const order = ps.map((_, k) => k).sort((a, b) => ps[a] - ps[b]);
    const points = evenSteps(order.length, MOST_POINTS).map((place) => {
      const k = order[place];
      return {
        rank: place + 1,
        p: ps[k],
        threshold: Math.min(1, threshold / factor(place + 1)),
        reject: rejects(adjusted[k], threshold),
        term: present[k].term,
      };
    });
    context.draw({
      kind: "p-values",
      title: someOf("Sorted p-values and the line they must stay under", points.length, ps.length),
      points,
    });
    const headline = `${formatCount(rejected)} of the ${counted(ps.length, "p-value")} ${rejected === 1 ? "is" : "are"} ${formatNumber(threshold)} or less after ${method === "none" ? "" : "adjustment by "}${ADJUSTMENTS[method].label}.`;
    return { rows, headline, estimand: "raw p", details: { tests: ps.length, rejected, pi0 } };
  },
});
