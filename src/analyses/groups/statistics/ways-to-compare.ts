/** The ways in which a comparison is built: as a difference, as a ratio, or as a gap in means over a spread. */
import { merged } from "../../../common/records";
import { UsageError } from "../../../common/errors";
import { groupEnds, type Layout, splitByGroup, strataOf } from "../../../engine/layout";
import { centre, largestSize, type Measured, subtract, tieTolerance } from "../../../math/decimals";
import { mean, standardise, sum, sumOfSquares } from "../../../math/moments";
import { wildContrasts } from "../../../models/robust/wild";
import { invertedBootstrap, roughnessOf } from "../../../statistics/inverted";
import { ofMoments, SECOND_LESS_FIRST } from "../../../statistics/measures/of-means";
import { summarised } from "../../../statistics/measures/of-samples";
import { traitsOf } from "../../../statistics/sample";
import { ANY, type RobustTest } from "../../../statistics/statistic";
import { isLinear, isLocation, SUMMARIES, summarise, type Summary } from "../../../statistics/summaries";
import { prepare, ratioTolerance, spreadOf, toleranceOf } from "../../../statistics/ties";
import { probe, type SampleFunction, sampleMeasure, type UserStatistic } from "../../../statistics/user-function";
import { type Compared, type Comparison, type Setting, testGroups } from "./comparison";
import { F_OF_VARIANCES, WELCH } from "./group-formulas";

type Declared = Omit<Comparison, "name">;

export const valuesOf = (columns: readonly Measured[]): Float64Array[] => columns.map(({ values }) => values);
export const centred = ({ columns }: Setting): Measured[] => columns.map(({ values, noise }) => centre(values, noise));

/** What a comparison of the groups' middles declares, unless it says otherwise. */
export const OF_CENTRES = {
  range: ANY,
  scale: "difference",
  ofCentre: true,
  byOrder: false,
  like: SUMMARIES.mean,
  robust: ({ columns, layout }) => wildContrasts(columns, layout, [SECOND_LESS_FIRST]),
  interval: "smooth",
  formula: WELCH,
  fitNull: ({ values }, split, expected) => subtract(values, new Float64Array(values.length).fill(expected, split)),
} satisfies Partial<Declared>;

/** Each group less its own median. Otherwise a gap in location would pass, after shuffling, for spread. */
export function aligned(data: Measured, layout: Layout): Measured {
  const values = data.values.slice();
  for (const group of splitByGroup(values, layout)) {
    const median = summarise(SUMMARIES.median, group);
    group.forEach((value, i) => (group[i] = value - median));
  }
  return { values, noise: data.noise + Number.EPSILON * largestSize(data.values) };
}

/** Each group over its own mean, which leaves its coefficient of variation alone and takes out any gap in level. */
function rescaled(data: Measured, layout: Layout): Measured {
  const values = data.values.slice();
  for (const group of splitByGroup(values, layout)) {
    const middle = mean(group);
    if (!(middle > 0))
      throw new UsageError(
        "A coefficient of variation can be tested only where each group's mean is above 0. Try --stat sd.",
      );
    group.forEach((value, i) => (group[i] = value / middle));
  }
  return { values, noise: Number.EPSILON * largestSize(values) };
}

/** For a test of spreads, the groups are first made alike in level. */
function levelled(summary: Summary, data: Measured[], { layout, test }: Setting): { data: Measured[]; note?: string } {
  if (!test || isLocation(summary)) return { data };
  const [level, how] =
    summary.kind === "ratio" ? [rescaled, "divided by its mean"] : [aligned, "centred on its median"];
  return {
    data: data.map((column) => level(column, layout)),
    note: `For the test each group was first ${how}, so that only the spreads differ. That makes p approximate.`,
  };
}

export function compareBy(summary: Summary, setting: Setting): Compared {
  const { data, note } = levelled(
    summary,
    setting.columns.map((column) => prepare(summary, column)),
    setting,
  );
  return {
    measure: summarised(summary, "difference", valuesOf(data)),
    linear: isLinear(summary) ? valuesOf(data) : undefined,
    note,
    about: (c, observed) => ({
      tolerance: toleranceOf(summary, data[c], observed),
      scale: spreadOf(data[c]) ** (summary.dimension || 1),
    }),
  };
}

/** The robust test of a gap in a summary that has no standard error. Each stratum's own level is taken out first. */
export function robustGap(summary: Summary, setting: Setting): RobustTest | undefined {
  const { layout, drawing } = setting;
  const strata = strataOf(setting.layout);
  const columns = setting.columns.map((column) => {
    if (!strata) return column;
    const byStratum = Array.from({ length: layout.strata }, (): number[] => []);
    column.values.forEach((value, i) => byStratum[strata[i]].push(value));
    const levels = byStratum.map((values) => summarise(summary, Float64Array.from(values)));
    return subtract(
      column.values,
      column.values.map((_, i) => levels[strata[i]]),
    );
  });
  return invertedBootstrap(
    testGroups({ columns, layout }, differenceOf(summary), drawing, "two-sided"),
    layout,
    roughnessOf(summary),
    "unequal spreads",
  );
}

export function differenceOf(summary: Summary): Comparison {
  const { label, plural = `${label}s`, kind, shape } = summary;
  return {
    ...(isLocation(summary)
      ? OF_CENTRES
      : {
          range: ANY,
          scale: "difference",
          formula: kind === "spread" && shape.kind === "sums" ? F_OF_VARIANCES : undefined,
        }),
    ...traitsOf(summary),
    // A test of spreads does not suppose that they are equal.
    ...(!isLinear(summary) && {
      robust: isLocation(summary) ? (setting) => robustGap(summary, setting) : "itself",
    }),
    interval: roughnessOf(summary),
    label: `difference in ${plural}`,
    phrase: isLinear(summary) ? "a gap" : `a gap in ${plural}`,
    of: summary,
    like: summary,
    estimates: isLinear(summary) ? "means" : undefined,
    compare(setting) {
      const compared = compareBy(summary, setting);
      const expected = setting.test?.expected;
      // It is shown on the data's own scale, where the null's centre is the null value.
      const display = expected ? (gap: number): number => gap + expected : undefined;
      return { ...compared, about: (c, observed) => merged(compared.about(c, observed), { display }) };
    },
  };
}

/** A ratio is tested on the log scale, where a half is as far from 1 as 2 is. */
export function ratioOf(summary: Summary): Declared {
  const label = `ratio of ${summary.label}s`;
  const ofLevels = isLocation(summary);
  return {
    label,
    phrase: `a ${label}`,
    range: summary.range,
    scale: "ratio",
    of: summary,
    ofCentre: false,
    byOrder: false,
    like: summary,
    robust: ofLevels ? OF_CENTRES.robust : "itself",
    interval: "smooth",
    fitNull(column, split, expected) {
      const values = (ofLevels ? column : centre(column.values)).values.map((value, i) =>
        i < split ? value : value / expected,
      );
      return { values, noise: Number.EPSILON * largestSize(values) };
    },
    compare(setting) {
      const { layout, test } = setting;
      const { data, note } = levelled(summary, ofLevels ? setting.columns : centred(setting), setting);
      const least = data.map(({ values }) =>
        Math.min(...splitByGroup(values, layout).map((group) => summarise(summary, group))),
      );
      if (least.some((value) => value < 0))
        throw new UsageError(
          `A ${label} needs groups whose ${summary.label}s are not negative. Leave --stat out, to compare them by their difference.`,
        );
      return {
        measure: summarised(summary, test ? "log-ratio" : "ratio", valuesOf(data)),
        note,
        about: (c, observed) => ({
          tolerance: ratioTolerance(data[c], least[c], test ? 1 : observed),
          scale: ofLevels ? spreadOf(data[c]) / mean(data[c].values) : 1,
          display: (log) => Math.exp(log) * (test?.expected ?? 1),
        }),
      };
    },
  };
}

/** From the groups' sizes, and the sum of squares within them. */
type Divisor = (within: number, m: number, n: number) => number;

export const pooledError: Divisor = (within, m, n) => Math.sqrt((within / (m + n - 2)) * (1 / m + 1 / n));

export function sizesOf(layout: Layout): [m: number, n: number] {
  const [m, all] = groupEnds(layout);
  return [m, all - m];
}

export function withinOf({ values }: Measured, layout: Layout): number {
  return sum(splitByGroup(values, layout).map((group) => sumOfSquares(group)));
}

/** The difference of means over some spread of both groups together. */
export function gapOver(label: string, divisor: Divisor, fewest = 3): Pick<Declared, "label" | "compare"> {
  const measureOf = ofMoments(label, (moments) =>
    standardise(moments.contrast(SECOND_LESS_FIRST), divisor(moments.within, moments.sizes[0], moments.sizes[1])),
  );
  const compare = (setting: Setting): Compared => {
    const { layout, drawing } = setting;
    const data = centred(setting);
    const [m, n] = sizesOf(layout);
    if (m + n < fewest)
      throw new UsageError(`${label} needs ${fewest} values, to have a spread. Compare the means themselves.`);
    const spread = (c: number): number => divisor(withinOf(data[c], layout), m, n);
    if (drawing.replaces || layout.unitStarts) {
      return {
        measure: measureOf({ columns: valuesOf(data) }),
        about: (c, observed) => ({ tolerance: ratioTolerance(data[c], spread(c), observed) }),
      };
    }
    // Shuffles leave the total sum of squares alone, so this rises with the difference and it is enough to count that.
    const plain = compareBy(SUMMARIES.mean, setting);
    return {
      ...plain,
      about(c, observed) {
        const total = sumOfSquares(data[c].values);
        return {
          ...plain.about(c, observed),
          display: (gap) => standardise(gap, divisor(Math.max(0, total - (gap * gap * m * n) / (m + n)), m, n)),
          statistic: standardise(Math.abs(observed) <= tieTolerance(data[c]) ? 0 : observed, spread(c)),
        };
      },
    };
  };
  return { label, compare };
}

/** The user's function of both groups or, if it takes one argument, the difference of its values on each. */
export function comparisonOf(user: UserStatistic<SampleFunction>): Comparison {
  const { label } = user;
  const ofBoth = user.compute.length === 2;
  return {
    name: label,
    label: ofBoth ? label : `difference in ${label}`,
    phrase: ofBoth ? `a value of ${label}` : `a gap in ${label}`,
    range: ANY,
    scale: "difference",
    isOwn: true,
    centre: ofBoth ? "unknown" : undefined,
    ofCentre: true,
    byOrder: false,
    compare({ columns, drawing: { scheme } }) {
      const measure = sampleMeasure(user, valuesOf(columns));
      const probes = probe(label, { scheme, measure }, valuesOf(columns));
      const about: Compared["about"] = (c) => ({ tolerance: probes[c].tolerance, scale: probes[c].scale });
      return { measure, about, neverNegative: ofBoth && probes[0].neverNegative };
    },
  };
}
