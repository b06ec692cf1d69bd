/** Who was studied, for a results sentence. It is worked out only if one is asked for. */
import { arrange, gather, splitByGroup } from "../engine/layout";
import { centre } from "../math/decimals";
import { mean, variance } from "../math/moments";
import { quantile } from "../math/order";
import type { Labels, Logarithm } from "../table/dataset";
import { labelOf, type Variable } from "./variables";

export interface SampledGroup {
  label: string;
  n: number;
  values?: { mean: number; sd?: number; q1: number; median: number; q3: number };
  counts?: { label: string; count: number }[];
  events?: number;
}

export interface Sampled {
  /** The level of `--by`. */
  by?: string;
  size: number;
  /** What was counted, in the singular. */
  unit: string;
  leftOut?: number;
  clusters?: { name: string; count: number };
  /** The column of groups, if there is one. */
  term?: string;
  /** Of the response with this name, or of the only one. Undefined if it is not among those read. */
  groups?(response: string | undefined): SampledGroup[] | undefined;
}

/** On the scale that the values were measured on. */
export function groupOf(label: string, given: Float64Array, log?: Logarithm): SampledGroup {
  const values = log ? given.map((value) => log.base ** value) : given.slice();
  const { length: n } = values;
  const { values: centred, origin } = centre(values);
  const spread = { mean: origin + mean(centred), sd: n > 1 ? Math.sqrt(variance(centred)) : undefined };
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  return { label, n, values: { ...spread, q1, median, q3 } };
}

/** Each response in each level of `labels`. One that is asked for as "log(y)" stays in logs. */
export function inGroups(responses: readonly Variable[], labels: Labels): Sampled["groups"] {
  return (name) => {
    const isNamed = (variable: Variable): boolean =>
      [labelOf(variable), variable.name, variable.log?.of, `rank(${variable.name})`, `log(${variable.name})`].includes(
        name,
      );
    const response =
      responses.find(isNamed) ??
      (responses.length === 1 && (name === undefined || responses[0].name === "") ? responses[0] : undefined);
    if (!response) return undefined;
    const { layout, order } = arrange({ size: response.values.length, groups: labels.codes });
    return splitByGroup(gather(response.values, order), layout).map((part, g) =>
      groupOf(labels.levels[g], part, name === labelOf(response) ? undefined : response.log),
    );
  };
}
