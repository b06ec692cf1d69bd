import type { Figure } from "../../inference/figures";
import { drawEcdf, drawInteraction, drawPower, drawPValues, drawScatter } from "./curves";
import { DESIGN_BUILDERS } from "./designs";
import { drawGrid, drawTree } from "./diagrams";
import { drawBootstrap, drawHistogram, drawNull } from "./distributions";
import { drawBars, drawBoxes, drawCounts, drawForest, drawStrip } from "./groups";
import { drawGrowth } from "./growth";
import { drawAnswers, drawCoverage, drawSettling } from "./lessons";
import type { Drawing } from "./parts";
import { drawResample } from "./resample";

/** `peers` are the same figure at the other levels of `--by`. `id` keeps its sliders apart from other panels'. */
type Builder<Own> = (figure: Own, peers: Own[], id: number) => Drawing;

/** A kind of figure with no builder fails to compile. */
export const BUILDERS: { [Kind in Figure["kind"]]: Builder<Extract<Figure, { kind: Kind }>> } = {
  null: drawNull,
  bootstrap: drawBootstrap,
  resample: drawResample,
  growth: drawGrowth,
  histogram: drawHistogram,
  strip: drawStrip,
  forest: drawForest,
  box: drawBoxes,
  bars: drawBars,
  counts: drawCounts,
  scatter: drawScatter,
  interaction: drawInteraction,
  "p-values": drawPValues,
  power: drawPower,
  ecdf: drawEcdf,
  settling: drawSettling,
  coverage: drawCoverage,
  answers: drawAnswers,
  tree: drawTree,
  grid: drawGrid,
  ...DESIGN_BUILDERS,
};
