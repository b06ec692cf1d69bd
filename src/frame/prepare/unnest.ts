/** Records that each hold an array of values, as the results of a benchmark do. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import type { Guess } from "../../guess/guess";
import { rowsOf } from "../../table/columns";
import type { Dataset } from "../../table/dataset";
import { FORMULA_CUTS, tokenize } from "../../table/expression/tokens";
import { loosely } from "../../table/names";
import type { Source } from "../source";

/** The table with a row for each item, if the formula names a column of arrays or there are no other numbers. */
export function guessUnnesting({ data, formula }: Source): Guess<Dataset> | undefined {
  const nested = data.columns.filter(({ unnested }) => unnested);
  if (nested.length === 0) return undefined;
  const isName = (word: string): boolean => data.columns.some(({ name }) => loosely(name) === loosely(word));
  const words = tokenize(formula ?? "", { cuts: FORMULA_CUTS, isName }, (cause) => {
    throw new UsageError(`Cannot read the formula "${formula}": ${cause}. Close it.`);
  }).map(({ value }) => loosely(value));
  const wanted = formula
    ? nested.filter(({ name }) => words.includes(loosely(name)))
    : data.columns.some(({ kind }) => kind === "numbers")
      ? []
      : nested;
  if (wanted.length === 0) return undefined;

  const parts = new Map(wanted.map((column) => [column, column.unnested!()]));
  const [{ sizes }] = parts.values();
  const uneven = wanted.find((column) => parts.get(column)!.sizes.join() !== sizes.join());
  if (uneven)
    throw new UsageError(
      `The arrays in "${wanted[0].name}" and "${uneven.name}" differ in length, so their items cannot be matched up. Analyse one at a time.`,
    );
  const rows = Int32Array.from(sizes.flatMap((size, row) => Array<number>(size).fill(row)));
  return {
    topic: "replicates",
    sureness: "sure",
    choice: { ...data, columns: data.columns.map((column) => parts.get(column)?.items ?? rowsOf(column, rows)) },
    finding: `Each item of ${quoted(wanted.map(({ name }) => name))} was taken as a row`,
    evidence: "each record has an array there",
  };
}
