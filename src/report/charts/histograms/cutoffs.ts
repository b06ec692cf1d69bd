/** Histograms whose shading follows a slider. */
import { formatNumber } from "../../../common/format";
import type { BootstrapFigure, NullFigure } from "../../../figures/figures";
import { digitsFor, plainP } from "../../digits";
import { at, BLUE, clamp, type Drawing, GREY, marks, ORANGE, PALE_BLUE, rounder, type Spec } from "../marks";
import { following, lookup, readout } from "../sliders";
import { bars, type Distribution, type Frame } from "./bars";

/** Grey bars, with those parts coloured that lie within any of the stretches, whose ends are expressions. */
function shaded(figure: Distribution, frame: Frame, what: string, color: string, stretches: string[][]): Spec[] {
  const plain = { ...figure, bins: figure.bins.map((bin) => ({ ...bin, counted: 0 })) };
  const [{ data, ...grey }] = bars(plain, frame, what, [GREY, GREY]);
  const { mark, encoding } = marks({ type: "rect", color }, [{ x: 0, x2: 0, y: 0, y2: 0 }])[0];
  const part = { ...(encoding as Spec), x: at("a"), x2: { field: "b" } };
  // A bar that stands for one value is in or out whole, give or take the rounding of its place.
  const slack = (frame.domain[1] - frame.domain[0]) / 2000;
  const coloured = stretches.flatMap(([from, to]) =>
    figure.discrete
      ? following(
          [{ mark, encoding }],
          {},
          `${from} <= ${to} && inrange((datum.x + datum.x2) / 2, [${from} - ${slack}, ${to} + ${slack}])`,
        )
      : following(
          [{ mark, encoding: part }],
          { a: `max(datum.x, ${from})`, b: `min(datum.x2, ${to})` },
          "datum.a < datum.b",
        ),
  );
  return [{ data, layer: [grey, ...coloured] }];
}

function spans(color: string, { top }: Frame, stretches: string[][]): Spec[] {
  const rule = marks({ type: "rule", color, strokeWidth: 3 }, [{ x: 0, x2: 0, y: top * 0.86 }]);
  return stretches.flatMap(([x, x2]) => following(rule, { x, x2 }, "datum.x < datum.x2"));
}

/** Sliders of several panels are told apart by their levels and terms. */
function labelOf(what: string, { by, title }: Distribution): string {
  const whose = [by, /^(.*): [^:]*$/s.exec(title)?.[1]].filter((part) => part !== undefined);
  return whose.length > 0 ? `${what} (${whose.join(", ")})` : what;
}

export function movingCutoff(
  figure: NullFigure,
  cutoffs: NonNullable<NullFigure["cutoffs"]>,
  frame: Frame,
  id: number,
): Drawing {
  const name = `observed${id}`;
  const { domain, top } = frame;
  const place = (value: number): number => rounder(domain)(clamp(value, domain));
  const table = cutoffs.stops.map(({ p, low, high }) => ({
    l: place(Number.isNaN(low) ? -Infinity : low),
    h: place(Number.isNaN(high) ? Infinity : high),
    p: p === 0 ? "p = 0" : plainP({ p }, 0.05),
  }));
  const tails = [
    [`${place(-Infinity)}`, `${name}Stop.l`],
    [`${name}Stop.h`, `${place(Infinity)}`],
  ];
  // The slider starts on the observed value, rounded, unless that is far off the scale.
  const isActual = `abs(${name} - (${place(figure.observed)})) < ${Math.abs(cutoffs.start - figure.observed) < cutoffs.step / 2 ? cutoffs.step / 2 : 0}`;
  const line = marks({ type: "rule", color: ORANGE, strokeWidth: 2 }, [{ x: 0, y: 0, y2: top * 0.86 }]);
  return {
    params: lookup(name, labelOf("Observed value", figure), cutoffs, table),
    layer: [
      ...shaded(figure, frame, figure.outcomes, ORANGE, tails),
      ...spans(ORANGE, frame, tails),
      ...following(line, { x: `clamp(${name}, ${domain[0]}, ${domain[1]})` }),
      ...readout(`(${isActual} ? 'As observed' : 'If it were ' + ${name}) + ': ' + ${name}Stop.p`),
    ],
  };
}

export function movingLevel(
  figure: BootstrapFigure,
  levels: NonNullable<BootstrapFigure["levels"]>,
  frame: Frame,
  id: number,
): Drawing {
  const name = `level${id}`;
  const { domain } = frame;
  const write = digitsFor(figure.low, figure.high);
  const place = (value: number): number => rounder(domain)(clamp(value, domain));
  const table = levels.stops.map(({ low, high }, k) => ({
    l: place(low),
    h: place(high),
    t: `${formatNumber(levels.first + k * levels.step, 6)}% interval: ${write(low)} to ${write(high)}`,
  }));
  const inside = [[`${name}Stop.l`, `${name}Stop.h`]];
  return {
    params: lookup(name, labelOf("Level, in per cent", figure), levels, table),
    layer: [
      ...shaded(figure, frame, "resamples", PALE_BLUE, inside),
      ...spans(BLUE, frame, inside),
      ...readout(`${name}Stop.t`),
    ],
  };
}
