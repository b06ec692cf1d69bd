/** Cells to columns. A column finds fault with its cells only when asked for numbers, so an unused one does no harm. */
import { once } from "../../common/records";
import { settle } from "../../guess/guess";
import { labelled } from "../../table/columns";
import type { Column, Labels } from "../../table/dataset";
import type { Reading } from "../reading";
import { type Cells, cellsIn } from "./cells";
import { markShown, numbersOf, survey } from "./column-numbers";
import { areMeasured, secondsOf } from "./column-times";
import { isMissingLabel, isWord, type RawValue } from "./numbers";
import { guessQuantities } from "./quantities";
import { isTime } from "./times";

function labelsOf({ length, at }: Cells, isMissing: (cell: RawValue) => boolean): Labels {
  return labelled(length, (row) => {
    const cell = at(row);
    return isMissing(cell) ? undefined : String(cell);
  });
}

const isBlank = (cell: RawValue): boolean => cell === "" || Number.isNaN(cell);

/** Columns that were read together, and so share a decimal mark where one of them leaves it open. */
export function toColumns(all: readonly Cells[], reading: Reading, semicolons = false): Column[] {
  const surveys = all.map((cells) => once(() => survey(cells)));
  const others = once(() => {
    const marks = new Set(
      surveys.map((get) => get()).flatMap((found) => (found.words === 0 && markShown(found)) || []),
    );
    return marks.size === 1 ? [...marks][0] : undefined;
  });
  return all.map((cells, k): Column => {
    const { name, length, place, isIndex, declared, at } = cells;
    let filled = length;
    while (filled > 0 && at(filled - 1) === "") filled--;
    const found = surveys[k];
    const labels = once(() => labelsOf(cells, isMissingLabel));
    // A column of a few labels is known by those, with no look at each cell.
    const onlyWords = once(() => length > 0 && cellsIn(cells, 20).every(isWord) && labels().levels.every(isWord));
    const firstWord = (): number => (onlyWords() ? 0 : found().first.word);
    const inSeconds = once(() => firstWord() >= 0 && isTime(at(firstWord())));
    const quantities = once(() => (firstWord() >= 0 ? guessQuantities(cells) : undefined));
    // Doses such as "5 mg" are as often labels, so they serve as numbers only where those are needed.
    const isNumeric = once(
      () =>
        (!onlyWords() && found().numbers >= found().words) ||
        (inSeconds() && areMeasured(cells, all.length === 1)) ||
        quantities()?.choice.unit === "%",
    );
    return {
      name,
      length,
      filled,
      isIndex,
      declared,
      place,
      get kind() {
        return !cells.isFactor && isNumeric() ? "numbers" : "labels";
      },
      numbers: once(() => {
        if (inSeconds()) return secondsOf(cells, found(), reading);
        const bare = settle(reading, quantities());
        return numbersOf(bare ?? cells, bare ? survey(bare) : found(), { others, semicolons }, reading);
      }),
      inSeconds,
      unit: () => quantities()?.choice.unit,
      reread({ codes, levels }, where) {
        const again = { ...cells, place: where, length: codes.length, at: (row: number) => levels[codes[row]] ?? "" };
        return { ...toColumns([again], reading, semicolons)[0], filled: codes.length };
      },
      labels,
      verbatim: once(() => labelsOf(cells, isBlank)),
      inPercent: () => found().units.has("%"),
    };
  });
}
