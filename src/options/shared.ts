/** The options that several analyses take. */
import { toNumber } from "../common/format";
import { LIMITS } from "../common/limits";
import { constantsIn } from "../table/expression/constants";
import type { Look } from "./look";
import {
  cellOnly,
  choice,
  integer,
  names,
  number,
  oneOf,
  type Option,
  refuse,
  share,
  someOf,
  text,
  toggle,
  type ValuesOf,
} from "./option";

export const DEFAULTS = { level: 0.95, alpha: 0.05, resamples: 10_000 } as const;

export function randomSeed(): number {
  return 1 + Math.floor(Math.random() * (2 ** 31 - 1));
}

export const seed: Option<number, number | "random"> = {
  summary: "Fixes the random draws: a whole number, or random. It is always printed.",
  placeholder: "N",
  default: "1 in the magic, random in the library",
  choices: ["random"],
  parse(input, flag) {
    if (input === "random") return randomSeed();
    return Number.isSafeInteger(toNumber(input)) ? toNumber(input) : refuse(flag, input, "a whole number or random");
  },
};

export const resampleCount = integer(2, LIMITS.resamples, {
  summary: "How many resamples to draw.",
  default: "10,000",
});

const resamples: Option<number | "auto", number | "auto"> = {
  ...resampleCount,
  summary:
    "How many resamples to draw. A very large job takes fewer by default, and says so. With auto, a test goes on until p is clearly on one side of --alpha.",
  choices: ["auto"],
  parse: (input, flag) => (input === "auto" ? input : resampleCount.parse(input, flag)),
};

export const level = share({ summary: "The level of the intervals. 90, 90% and 0.9 are the same.", default: "95" });
export const alpha = share({ summary: "The p-value at or below which a test rejects.", default: "0.05" });
export const alternative = choice(["two-sided", "greater", "less"], {
  summary: "Which direction counts as evidence. Intervals are always two-sided.",
  default: "two-sided",
});
export const threads = integer(1, 64, {
  summary: "How many threads may share a large job. The results do not depend on it.",
  default: "one for each core, up to 8",
});
export const by = text("COL", { summary: "Repeats the analysis for each level of this column.", completes: "column" });
export const reference = text("LABEL", {
  summary: "The group that others are compared with: a difference is the other group minus this one.",
  default: "the first group",
  completes: "label",
});
/** For a 2×2 table, whose first row is set against its second. */
export const rowReference = cellOnly({
  ...reference,
  summary: "The group that the other is compared with: a ratio is the other group's over this one's.",
  default: "the second group",
});

export const event = text("LABEL", {
  summary: "The outcome of interest.",
  default: "the first; among tallied labels, yes, true, 1 or positive",
  completes: "label",
});
export const transform = choice(["rank", "log"], {
  summary: "Replaces the values by their ranks (ascending, ties averaged) or their natural logarithms.",
});
export const scheme = choice(["shuffle", "bootstrap"], {
  summary: "How the null distribution is drawn: by shuffles or sign flips, or by a bootstrap under the null.",
  default: "shuffle",
});
export const nullValue: Option<number, number | string> = number({
  summary: "The value of the estimate under the null hypothesis. For logs, write it as log(100).",
  default: "no effect",
});

export const CLASSICAL_ADJUSTMENTS = ["bonferroni", "holm", "hochberg", "bh", "by", "storey", "none"] as const;
export const adjustFamily = choice(["max-t", ...CLASSICAL_ADJUSTMENTS], {
  summary: "How the p-values are adjusted for there being several tests.",
  default: "max-t for a family of tests",
});
export const adjustOnRequest = choice(CLASSICAL_ADJUSTMENTS, { summary: adjustFamily.summary, default: "none" });

export const TEST_SUMMARY = "What is compared with the null distribution. none skips the test.";
export const NO_TEST = { none: "none" } as const;

/** `--test`, with the analysis's own tests and `none`. */
export function testChoice<Tests extends object>(
  tests: Tests,
  usual: string,
): Option<Tests[keyof Tests] | "none", keyof Tests | "none"> {
  return oneOf({ ...tests, ...NO_TEST }, { summary: TEST_SUMMARY, default: usual });
}

export const robust = toggle({
  summary:
    "Reports the test and the interval that suppose neither equal spreads nor a large sample. no skips that check.",
  default: "checks, and warns if the answer changes",
});

export const show = someOf(["steps", "cutoff", "formula"], {
  summary:
    "Adds to the chart: steps, a slider through the resamples; cutoff, sliders for the observed value and the level; formula, the classical curve.",
});

const replicates = toggle({
  summary:
    "Keeps each row's replicates.null and replicates.bootstrap in the result that --out binds. The notebook does not store them.",
  default: "no",
});

const idColumns = names("COLS", {
  summary: "The column that says which rows are the same subject, or several that do so together.",
  completes: "columns",
});
/** Several columns become one, which is named as they are listed. */
export const id: Option<string, string | readonly string[]> = {
  ...idColumns,
  parse: (input, flag) =>
    typeof input === "string" && input !== ""
      ? input
      : idColumns
          .parse(input, flag)
          .map((name) => (name.includes(",") ? `\`${name}\`` : name))
          .join(),
};

export const equivalence: Option<number[], number | string | readonly [low: number, high: number]> = {
  summary:
    "Tests whether the estimate is within a margin of no effect, or of --null, by two one-sided tests. For a ratio the margin is a factor, such as 1.25, and for logs it is log(1.25). LOW,HIGH gives the two ends.",
  placeholder: "MARGIN",
  parse(input, flag) {
    const values = constantsIn(input).map(({ value }) => value);
    const isValid = values.length === 1 || (values.length === 2 && values[0] < values[1]);
    return isValid
      ? values
      : refuse(flag, input, "a margin such as 2.5 or log(1.25), or a low end and a high one, as in -8,20");
  },
};

/** For the models, whose predictors may be labels. */
export const levelReference = {
  ...reference,
  summary: "The level that a predictor's others are compared with. For several predictors, join theirs with commas.",
  default: "the first level",
};
export const adjustCoefficients = {
  ...adjustOnRequest,
  summary: "How the p-values of the coefficients are adjusted for there being several.",
};

/** For a test whose statistic can only be too large. */
export const UPPER_TEST_OPTIONS = {
  exact: choice(["auto", "yes", "no"], {
    summary: "Whether to count every arrangement. auto does for up to 1,000,000, or wherever counting is cheap.",
    default: "auto",
  }),
  resamples,
  alpha,
  robust,
  show,
  replicates,
  threads,
};

export const TEST_OPTIONS = {
  alternative,
  twoSided: choice(["distance", "double"], {
    summary: "Counts outcomes as far from the null's centre either way, or doubles the smaller tail.",
    default: "distance",
  }),
  ...UPPER_TEST_OPTIONS,
};

export const INTERVAL_OPTIONS = {
  interval: choice(["bca", "bc", "percentile", "basic", "normal", "studentized", "none"], {
    summary: "The kind of bootstrap interval.",
    default: "bca",
  }),
  level,
  resamples,
  robust,
  show,
  replicates,
  threads,
};

export const rowsInBlock = integer(1, LIMITS.values, { summary: "Resamples a series in blocks of this many rows." });
const blockLength: Option<number | "auto", number | "auto"> = {
  ...rowsInBlock,
  summary: `${rowsInBlock.summary} auto chooses from the autocorrelations.`,
  choices: ["auto"],
  parse: (input, flag) => (input === "auto" ? input : rowsInBlock.parse(input, flag)),
};

export const DEPENDENCE_OPTIONS = {
  strata: names("COLS", { summary: "Resamples only within each level of these columns.", completes: "columns" }),
  cluster: text("COL", {
    summary: "Resamples whole clusters of rows that share a level of this column.",
    completes: "column",
  }),
  blockLength,
  blocks: choice(["disjoint", "moving", "circular", "stationary"], {
    summary: "The kind of block that the bootstrap draws. Shuffles and sign flips always use disjoint ones.",
    default: "disjoint",
  }),
};

/** What the analyses of measurements take besides their own. */
export const MEASUREMENT_OPTIONS = {
  ...TEST_OPTIONS,
  scheme,
  ...INTERVAL_OPTIONS,
  transform,
  ...DEPENDENCE_OPTIONS,
  by,
};

/** The shared options as the code that serves several analyses sees them. Any may be absent. */
export type SharedValues = Look &
  ValuesOf<typeof TEST_OPTIONS & typeof INTERVAL_OPTIONS & typeof DEPENDENCE_OPTIONS> & {
    test?: unknown;
    adjust?: string;
    by?: string;
    id?: string;
    within?: string[];
    status?: string;
    entry?: string;
    competing?: string[];
    exposure?: string;
    through?: string[];
    /** One margin about the null value, or the two ends. */
    equivalence?: number[];
    where?: string;
    count?: string;
    missing?: string[];
    fill?: string[];
    derive?: string[];
    averageBy?: string[];
    order?: string[];
    layout?: "columns" | "rows";
    gaps?: "listwise" | "pairwise";
    event?: string;
    latin?: string[];
    null?: number;
    reference?: string;
    scheme?: "shuffle" | "bootstrap" | "wavelet";
    transform?: "rank" | "log";
  };
