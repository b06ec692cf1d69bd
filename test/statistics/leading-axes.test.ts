import { expect, it } from "vitest";
import { leadingAxes } from "../../src/math/algebra/leading-axes";
import { dot } from "../../src/math/moments";

const SIZE = 200;
/** Cosines are orthonormal, so a matrix made from them has known axes. */
const axis = (k) =>
  Float64Array.from({ length: SIZE }, (_, i) => Math.sqrt(2 / SIZE) * Math.cos((Math.PI * (k + 1) * (i + 0.5)) / SIZE));

it.each([[[5, 3, 1]], [[4, 4, 1, -6]], [Array.from({ length: 150 }, (_, k) => 10 / (1 + k / 5))]])(
  "finds the leading axes of a large matrix with eigenvalues %#",
  (values) => {
    const axes = values.map((_, k) => axis(k));
    const rows = Array.from(axes[0], (_, i) =>
      axes[0].map((_, j) => values.reduce((so, value, k) => so + value * axes[k][i] * axes[k][j], 0)),
    );
    const found = leadingAxes(rows, 2);
    expect(found.map(({ value }) => value)).toEqual(values.slice(0, 2).map((value) => expect.closeTo(value, 6)));
    expect(dot(found[0].vector, found[1].vector)).toBeCloseTo(0, 6);
    for (const { vector } of found) expect(Math.hypot(dot(vector, axes[0]), dot(vector, axes[1]))).toBeCloseTo(1, 6);
  },
);
