/** The pseudo F of each term, and how it is tested. */
import type { Design } from "../../design/design";
import { unitsByGroup } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { WithinGroups } from "../../engine/measures/shapes";
import { observe } from "../../engine/sampler";
import { dot, standardise, sum } from "../../math/moments";
import type { Drawing, Plan, RobustTest, Tested } from "../../statistics/statistic";
import { rowsIn, type Square } from "./distances";
import { diagonalOf, type Partition, residualOf } from "./partition";

/**
 * A group's sum of squares is the sum of its squared distances over its size. If `separate`, each group's variance weighs as it
 * does in the gaps between the centres, and not by the group's size: that is to F as Welch's t is to Student's.
 */
const betweenGroups = defineMeasure(
  "distancesBetweenGroups",
  ({ squares, separate }: { squares: Square; separate: boolean }): Measure => {
    const { length: size } = rowsIn(squares);
    const total = sum(squares) / (2 * size);
    const fromSums: WithinGroups["fromSums"] = (sums, ends, out, at) => {
      let within = 0;
      let expected = 0;
      for (let group = 0, start = 0; group < ends.length; start = ends[group++]) {
        const count = ends[group] - start;
        within += sums[group] / count;
        expected += ((1 - count / size) * sums[group]) / (count * (count - 1));
      }
      const pooled = (within * (ends.length - 1)) / (size - ends.length);
      out[at] = standardise(total - within, separate ? expected : pooled);
    };
    const sums = new Float64Array(size);
    return {
      width: 1,
      cost: size / 4,
      shape: { kind: "within groups", square: squares, fromSums },
      evaluate({ rows, ends }, out, at) {
        for (let group = 0, start = 0; group < ends.length; start = ends[group++]) {
          let own = 0;
          for (let i = start + 1; i < ends[group]; i++)
            for (let j = start, row = rows[i] * size; j < i; j++) own += squares[row + rows[j]];
          sums[group] = own;
        }
        fromSums(sums, ends, out, at);
      },
    };
  },
);

interface TermSpec {
  /** Gower's matrix, less the terms that this one comes after. */
  left: Square;
  basis: Float64Array[];
  before: number;
  df: number;
}

/** Moving the model's columns among the sites is the same as moving the residuals' rows and columns, and less work. */
const ofTerms = defineMeasure("distancesOfTerms", ({ terms }: { terms: TermSpec[] }): Measure => {
  const matrices = terms.map(({ left }) => rowsIn(left));
  const totals = terms.map(({ left }) => sum(diagonalOf(left)));
  const { length: size } = matrices[0];
  const moved = new Float64Array(size);
  return {
    width: terms.length,
    cost: (terms.length * terms[0].basis.length * size) / 4,
    evaluate({ rows, weights }, out, at) {
      for (let t = 0; t < terms.length; t++) {
        const { basis, before, df } = terms[t];
        const matrix = matrices[t];
        let own = 0;
        let fitted = 0;
        // A shuffle leaves the level as it is, and that was taken out.
        for (let k = weights ? 0 : 1; k < basis.length; k++) {
          const direction = basis[k];
          for (let i = 0; i < size; i++) moved[rows[i]] = weights ? weights[i] * direction[i] : direction[i];
          let squares = 0;
          for (let i = 0; i < size; i++) squares += moved[i] * (2 * dot(matrix[i], moved, i) + matrix[i][i] * moved[i]);
          fitted += squares;
          if (k >= before && k < before + df) own += squares;
        }
        const residual = totals[t] - fitted;
        out[at + t] = standardise(
          own / df,
          Math.abs(residual) < 1e-12 * totals[t] ? 0 : residual / (size - basis.length),
        );
      }
    },
  };
});

/** `rows` are those of the result that the measure's statistics are for. */
function testedBy(measure: Measure, { scheme }: Drawing, rows: readonly number[]): Tested {
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k) => ({
    name: "pseudo-f",
    measure: "a pseudo F",
    axis: "pseudo F",
    rows: [rows[k]],
    observed,
    tolerance: 1e-9 * (1 + Math.abs(observed)),
    centre: "upper" as const,
  }));
  return { measure, testStatistics };
}

/** With fewer sites than this in a group, its spread is too poorly known for a test to lean on it. */
const FEWEST = 4;

/** For a single factor, whose levels are the design's groups. */
export function testGroups(squares: Square, { layout }: Design): Plan<Tested> {
  const hypothesis = { kind: "groups alike", onlyShuffled: "PERMANOVA" } as const;
  const robust: RobustTest = {
    hypothesis,
    method: "shuffles of a pseudo F with each group's own spread",
    allowsFor: "unequal spreads",
    leeway: 1.5,
    measure: (drawing) => testedBy(betweenGroups({ squares, separate: true }), drawing, [0]),
  };
  const hasEnough = unitsByGroup(layout).every((count) => count >= FEWEST);
  // With groups of one size, each group's own spread comes to the very same F.
  const isBalanced = !layout.unitStarts && new Set(unitsByGroup(layout)).size === 1;
  return {
    hypothesis,
    measure: (drawing) => ({
      ...testedBy(betweenGroups({ squares, separate: false }), drawing, [0]),
      robust: () => (hasEnough ? (isBalanced ? "itself" : robust) : undefined),
    }),
  };
}

export function testTerms(
  gower: Square,
  { terms, residual }: Partition,
  { layout, strata }: Design,
  isFixed: boolean[],
): Plan<Tested> {
  const rows = [...terms.keys()].filter((row) => !isFixed[row]);
  const fixed = [...terms.keys()].filter((row) => isFixed[row]);
  const specs = rows.map((row) => {
    const { basis, before, df } = terms[row];
    return { left: residualOf(gower, basis.slice(0, before)), basis, before, df };
  });
  const measure = (drawing: Drawing): Tested => ({ ...testedBy(ofTerms({ terms: specs }), drawing, rows), fixed });
  const robust: RobustTest = {
    hypothesis: { kind: "no effect, whatever the spreads" },
    method: "a wild bootstrap of the pseudo F",
    allowsFor: "unequal spreads",
    leeway: 2,
    measure,
  };
  // Random signs would undo any differences between strata that the model leaves in.
  const isPossible = !strata && layout.size >= 3 * FEWEST && residual.squares > 0;
  return {
    hypothesis: { kind: "unrelated", moved: "the sites' residuals from the model without each term (Freedman–Lane)" },
    measure: (drawing) => ({ ...measure(drawing), robust: () => (isPossible ? robust : undefined) }),
  };
}
