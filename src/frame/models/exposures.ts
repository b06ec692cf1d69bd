/** Counts of events, the exposure that each was counted over, and their predictors. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatNumber } from "../../common/format";
import { sum } from "../../math/moments";
import { findColumn } from "../../table/columns";
import { inFormula } from "../../table/expression/syntax";
import { sayRead } from "../account";
import type { Cases } from "../cases";
import { rolesOf } from "../roles";
import type { Source } from "../source";
import type { Predictor, Variable } from "../variables";
import { readModel, xThenY } from "./predictors";

export interface Exposed {
  cases: Cases;
  counts: Variable;
  terms: Predictor[][];
  /** The name of what was counted over, and its logarithm in each row. */
  exposure?: { name: string; logs: Float64Array };
}

function checkCounts({ name, values, place }: Variable): void {
  const bad = values.findIndex((value) => value < 0 || !Number.isInteger(value));
  if (bad >= 0)
    throw new UsageError(
      `"${name}" is ${formatNumber(values[bad], 8)} at ${place(bad)}, but a count cannot be ${values[bad] < 0 ? "negative. Correct it, or name it with --missing" : "a fraction. If these are rates, give the counts, and what they were divided by as --exposure"}.`,
    );
  if (sum(values) === 0)
    throw new TooFewCases(`"${name}" is 0 in every row, so there is no rate to estimate.`, "Some events must occur.");
}

function logsOf({ name, values, place }: Variable): Float64Array {
  const bad = values.findIndex((value) => value <= 0);
  if (bad >= 0)
    throw new UsageError(
      `The exposure "${name}" is ${formatNumber(values[bad])} at ${place(bad)}, but a rate needs one above 0. Correct it, or leave such rows out with --where "${inFormula(name)} > 0".`,
    );
  return values.map(Math.log);
}

/** An offset this large is the logarithm of no exposure, and is likely the exposure itself. */
const LARGEST_OFFSET = 50;

function checkedOffset({ name, values, place }: Variable): Float64Array {
  const bad = values.findIndex((value) => Math.abs(value) > LARGEST_OFFSET);
  if (bad >= 0)
    throw new UsageError(
      `The offset "${name}" is ${formatNumber(values[bad])} at ${place(bad)}, which is too large for the logarithm of an exposure. Write offset(log(${inFormula(name)})).`,
    );
  return values;
}

/** The exposure is that of `--exposure`, of `events / exposure`, or of `offset()`, which is its logarithm. */
export function readExposed(source: Source): Exposed {
  const written = rolesOf(source, { offset: true, trials: true });
  const { offset, trials } = written ?? {};
  const named = source.options.exposure === undefined ? undefined : findColumn(source.data, source.options.exposure);
  const given = [named, trials, offset].filter((column) => column !== undefined);
  if (given.length > 1)
    throw new UsageError("--exposure, events / exposure and offset() are three ways to give the exposure. Use one.");
  const roles = written?.responses.length === 1 ? written : xThenY({ ...source, roles: written });
  if (given[0] === roles.responses[0])
    throw new UsageError(`"${given[0].name}" is both the count and the exposure. Name another column for one.`);
  const { cases, response, terms, besides, inWords } = readModel(source, roles, { numbers: given });
  const counts = response as Variable;
  checkCounts(counts);
  const [over] = besides.numbers;
  const exposure = over && {
    name: offset ? (over.log?.base === Math.E ? over.log.of : `exp(${over.name})`) : over.name,
    logs: offset ? checkedOffset(over) : logsOf(over),
  };
  const events = sum(counts.values);
  sayRead(
    source,
    cases,
    `${counted(cases.size, "count")} of "${counts.name}"${exposure ? `, each over its exposure "${exposure.name}"` : ""}, with ${inWords}`,
    { size: cases.size, unit: "count", groups: () => [{ label: counts.name, n: cases.size, events }] },
  );
  return { cases, counts, terms, exposure };
}
