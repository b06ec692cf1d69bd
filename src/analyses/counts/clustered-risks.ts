/** Two groups' risks where whole clusters were sampled or assigned. Each risk is then a ratio of sums. */
import { TooFewCases, UsageError } from "../../common/errors";
import { type Design, designOf } from "../../design/design";
import { gather, unitsByGroup } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { ofSums } from "../../engine/measures/totals";
import { readCases } from "../../frame/cases";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { freeColumns, predictorsOf, rolesQuietly } from "../../frame/roles";
import type { Source } from "../../frame/source";
import type { Estimated, Plan } from "../../statistics/statistic";
import { findColumn } from "../../table/columns";
import type { Quotients } from "../groups/statistics/ratio-of-sums";
import { type RateName, RATES } from "./statistics/rates";

export interface Clustered extends Quotients {
  design: Design;
}

/** Clusters are shuffled within any strata, so the table is of all the strata together. */
export function forWholeTable(source: Source): Source {
  const { data, options } = source;
  const cluster = findColumn(data, options.cluster!);
  const clusters = { name: cluster.name, count: cluster.labels().levels.length };
  const strata = (options.strata ?? []).map((name) => findColumn(data, name).name);
  return {
    ...source,
    data: { ...data, aside: [...(data.aside ?? []), ...strata] },
    options: { ...options, strata: undefined },
    keep: (sampled) => source.keep?.({ ...sampled, clusters }),
  };
}

/** Finds the events and the trials of each row behind the table, which has settled the event and the order of the groups. */
export function readClustered(source: Source, { rowLabels, columnLabels, tallied }: LabelledCounts): Clustered {
  const { data } = source;
  const roles = rolesQuietly(source);
  const known = [...(roles?.used ?? []), ...data.columns];
  const named = (name: string | undefined): typeof known => known.filter((column) => column.name === name).slice(0, 1);
  const labels = tallied?.flatMap(named) ?? [
    ...(roles?.terms ? predictorsOf(roles) : freeColumns(source).filter(({ kind }) => kind === "labels")),
  ];
  const counts = tallied
    ? named(data.counts)
    : roles?.trials
      ? [roles.responses[0], roles.trials]
      : columnLabels.flatMap(named);
  if (labels.length !== (tallied ? 2 : 1) || (!tallied && counts.length !== 2))
    throw new UsageError(
      "--cluster needs rows that each say their group and their cluster. Give a formula: outcome ~ group, or events / trials ~ group.",
    );
  const [cluster, ...strata] = [source.options.cluster!, ...(source.options.strata ?? [])].map((name) =>
    findColumn(data, name),
  );
  const gappy = [cluster, ...strata].find((column) => column.labels().codes.includes(-1));
  if (gappy)
    throw new UsageError(
      `"${gappy.name}" is missing at ${gappy.place(gappy.labels().codes.indexOf(-1))}. Fill it in, or leave that row out with --where.`,
    );

  // The table has already said all that there is to say of missing values.
  const cases = readCases({ ...source, warn: () => undefined }, counts, labels);
  const [group, outcome] = cases.factors;
  const [first, second] = cases.variables.map(({ values }) => values);
  const isEvent = (row: number): boolean => outcome.levels[outcome.codes[row]] === columnLabels[0];
  const isTurned = roles?.trials !== undefined && columnLabels[0] !== counts[0].name;
  const trials = new Float64Array(cases.size).map((_, row) =>
    tallied ? (first?.[row] ?? 1) : second[row] + (roles?.trials ? 0 : first[row]),
  );
  const events = trials.map((all, row) =>
    tallied ? all * Number(isEvent(row)) : isTurned ? all - first[row] : first[row],
  );
  const groups = { levels: rowLabels, codes: group.codes.map((code) => rowLabels.indexOf(group.levels[code])) };
  const design = designOf(source, cases, { groups });
  if (unitsByGroup(design.layout).includes(1))
    throw new TooFewCases(
      `A group has a single cluster of ${cluster.name}, so nothing shows how clusters vary.`,
      "Collect more data.",
    );
  return { design, over: gather(events, design.order), under: gather(trials, design.order) };
}

const ratesOfSums = defineMeasure(
  "ratesOfSums",
  ({ over, under, names }: Quotients & { names: RateName[] }): Measure => {
    const formulas = names.map((name) => RATES[name].of);
    return ofSums(names.length, {
      kind: "sums",
      columns: [over, under],
      fromSums({ sums, first, stride }, out, at) {
        const a = sums[first];
        const c = sums[first + stride];
        for (const formula of formulas) out[at++] = formula(a, sums[first + 1] - a, c, sums[first + stride + 1] - c, 0);
      },
    });
  },
);

export function estimateClustered(
  { over, under }: Clustered,
  [a, b, c, d]: number[],
  names: RateName[],
): Plan<Estimated> {
  const estimands = names.map((name) => {
    const estimate = RATES[name].of(a, b, c, d, 0);
    const tolerance = 16 * Number.EPSILON * Math.max(Math.abs(estimate), 0.1);
    return { estimate, tolerance, range: RATES[name].range, robust: "smooth" as const, label: name };
  });
  return {
    hypothesis: { kind: "cases as observed", drawn: "each group" },
    measure: () => ({ measure: ratesOfSums({ over, under, names }), estimands, label: names[0] }),
  };
}
