import fc from "fast-check";
import { expect, it } from "vitest";
import { kendallTau } from "../../src/math/kendall";

it("Kendall's tau-b is what going through every pair gives", () => {
  const tau = kendallTau(6);
  const place = fc.integer({ min: 0, max: 5 });
  const property = fc.property(fc.array(fc.tuple(place, place), { minLength: 2, maxLength: 30 }), (points) => {
    const signs = points.flatMap(([x, y], i) =>
      points.slice(0, i).map(([u, v]) => [Math.sign(x - u), Math.sign(y - v)]),
    );
    const total = (term) => signs.reduce((sum, [a, b]) => sum + term(a, b), 0);
    const [x, y] = [0, 1].map((side) => Int32Array.from(points, (point) => point[side]));
    expect(tau(x, y, points.length)).toBe(
      total((a, b) => a * b) / Math.sqrt(total((a) => a * a) * total((_, b) => b * b)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
