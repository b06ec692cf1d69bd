/** The user's function of whole columns. */
import { type Layout, variesWithinStrata } from "../../engine/layout";
import { drawLength } from "../../engine/measures/drawn";
import type { Measure } from "../../engine/measures/measure";
import type { Drawing, Estimated, Tested } from "../../statistics/statistic";
import { callSafely, localMeasure, probe, refill, type UserStatistic } from "../../statistics/user-function";

/** Takes a record of the columns, each an array of numbers or of strings. Declare its argument as the data have it. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the caller knows the names and types of the columns
export type CustomFunction = (columns: any) => number;

export interface Field {
  name: string;
  values: (number | string)[];
}

/** The function of the columns, of which those in `moved` follow the draw and the others stay as they are. */
function columnsMeasure(
  { label, compute }: UserStatistic<CustomFunction>,
  fields: readonly Field[],
  moved: readonly Field[],
): Measure {
  const slots = fields.map((field) => ({ ...field, moves: moved.includes(field), buffer: [] as (number | string)[] }));
  const columns = Object.fromEntries(slots.map(({ name, buffer }) => [name, buffer]));
  const call = (): unknown => compute(columns);
  return localMeasure([
    (draw) => {
      for (const { name, values, moves, buffer } of slots)
        columns[name] = refill(buffer, values, drawLength(draw), moves ? draw.rows : undefined);
      return callSafely(label, call);
    },
  ]);
}

interface Table {
  fields: Field[];
  /** Those that are numbers, whose size sets how finely the function can tell ties. */
  numbers: Float64Array[];
  layout: Layout;
}

export function testColumns(
  user: UserStatistic<CustomFunction>,
  { fields, numbers, layout }: Table,
  moved: Field[],
  { scheme }: Drawing,
): Tested {
  const { label } = user;
  const measure = columnsMeasure(user, fields, moved);
  if (layout.strata > 1 && !moved.some(({ values }) => variesWithinStrata(values, layout)))
    return { measure, testStatistics: [], fixed: [0] };
  const [{ observed, tolerance, neverNegative }] = probe(label, { scheme, measure }, numbers);
  return {
    measure,
    neverNegative,
    testStatistics: [
      { name: label, measure: `a value of ${label}`, axis: label, observed, tolerance, centre: "unknown" },
    ],
  };
}

export function estimateColumns(
  user: UserStatistic<CustomFunction>,
  { fields, numbers }: Table,
  { scheme }: Drawing,
): Estimated {
  const measure = columnsMeasure(user, fields, fields);
  const [{ observed, tolerance }] = probe(user.label, { scheme, measure }, numbers);
  return { measure, label: user.label, estimands: [{ estimate: observed, tolerance }] };
}
