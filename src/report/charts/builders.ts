import type { Figure } from "../../figures/figures";
import { drawBootstrap, drawHistogram, drawNull } from "./histograms/distribution-panels";
import { drawGrowth } from "./histograms/growth";
import type { Drawing } from "./marks";
import { drawEcdf, drawPower, drawPValues, drawScatter } from "./panels/curve-panels";
import { DESIGN_BUILDERS } from "./panels/design-panels";
import { drawGrid, drawTree } from "./panels/diagrams";
import { drawColumns, drawDifference, drawInteraction, drawRows } from "./panels/dot-panels";
import { drawBars, drawBoxes, drawCounts, drawForest, drawShares } from "./panels/group-panels";
import { drawAnswers, drawCoverage, drawSettling } from "./panels/lessons";
import { MEASURE_BUILDERS } from "./panels/measure-panels";
import { MODEL_BUILDERS } from "./panels/model-panels";
import { drawResample } from "./panels/one-resample";
import { drawSamples, drawSampling } from "./panels/sampling-panels";

/** `peers` are the same figure at the other levels of `--by`. `id` keeps its sliders apart from other panels'. */
type Builder<Own> = (figure: Own, peers: Own[], id: number, isPaper: boolean) => Drawing;

/** A kind of figure with no builder fails to compile. */
export const BUILDERS: { [Kind in Figure["kind"]]: Builder<Extract<Figure, { kind: Kind }>> } = {
  null: drawNull,
  bootstrap: drawBootstrap,
  resample: drawResample,
  growth: drawGrowth,
  histogram: drawHistogram,
  strip: (figure, peers, _, isPaper) => (isPaper || figure.errorBars ? drawColumns : drawRows)(figure, peers),
  difference: drawDifference,
  forest: drawForest,
  box: drawBoxes,
  bars: drawBars,
  shares: drawShares,
  counts: drawCounts,
  scatter: drawScatter,
  interaction: drawInteraction,
  "p-values": drawPValues,
  power: drawPower,
  ecdf: drawEcdf,
  settling: drawSettling,
  coverage: drawCoverage,
  answers: drawAnswers,
  sampling: drawSampling,
  samples: drawSamples,
  ...MEASURE_BUILDERS,
  tree: drawTree,
  grid: drawGrid,
  ...MODEL_BUILDERS,
  ...DESIGN_BUILDERS,
};
