/** The one place that turns a design and a hypothesis into a scheme and its sentence, or refuses. */
import { UsageError } from "../common/errors";
import { strataOf, unitCount } from "../engine/layout";
import type { Source } from "../frame/source";
import { flagOf } from "../options/option";
import type { Hypothesis } from "../statistics/hypothesis";
import type { Drawing } from "../statistics/statistic";
import type { Allowance } from "./allowances";
import { type Design, PART_OPTIONS, type Parts } from "./design";
import { type SchemeRecord, SCHEMES } from "./schemes";

export interface Resolved extends Drawing, Pick<SchemeRecord, "outcomes" | "supposes" | "trustedFrom"> {
  /** How the draws are made, with what is done about each part of the design. */
  how: string;
  /** Set where no stratum has two groups, so that no draw can tell them apart. */
  fixed: boolean;
}

/** A bootstrap of n units has (n − 1) / n of their variance. Only refitting the strata to each draw makes up for that. */
const FEWEST_IN_STRATA = 10;

/** Each part that the design has, with what the scheme does about it. */
function allowancesOf(
  { parts }: SchemeRecord<Hypothesis>,
  design: Design,
): { name: keyof Parts; allowance: Allowance<unknown> }[] {
  const names = Object.keys(PART_OPTIONS) as (keyof Parts)[];
  return names.filter((name) => design[name]).map((name) => ({ name, allowance: parts[name] }));
}

function refusalOf(
  scheme: SchemeRecord<Hypothesis>,
  design: Design,
  { onlyShuffled }: Hypothesis,
): { option: string; reason: string } | undefined {
  if (onlyShuffled && scheme.way === "bootstrap")
    return { option: "scheme", reason: `the ${onlyShuffled} test has no bootstrap form` };
  const { layout } = design;
  if (
    scheme.trustedFrom &&
    layout.strata > 1 &&
    !("asNuisance" in scheme.parts.strata) &&
    unitCount(layout) < FEWEST_IN_STRATA * layout.strata
  ) {
    const reason = `a bootstrap under the null varies too little within strata of under ${FEWEST_IN_STRATA}, and would give too small a p`;
    return { option: "strata", reason };
  }
  for (const { name, allowance } of allowancesOf(scheme, design)) {
    if ("refuses" in allowance) return { option: PART_OPTIONS[name], reason: allowance.refuses };
  }
  return undefined;
}

function candidatesFor(
  design: Design,
  hypothesis: Hypothesis,
): { scheme: SchemeRecord<Hypothesis>; refusal: ReturnType<typeof refusalOf> }[] {
  return (SCHEMES[hypothesis.kind] as SchemeRecord<Hypothesis>[])
    .filter((scheme) => scheme.suits?.(design, hypothesis) ?? true)
    .map((scheme) => ({ scheme, refusal: refusalOf(scheme, design, hypothesis) }));
}

function choose(
  source: Pick<Source, "forbid">,
  design: Design,
  hypothesis: Hypothesis,
  way?: SchemeRecord["way"],
): SchemeRecord<Hypothesis> {
  const candidates = candidatesFor(design, hypothesis);
  const able = candidates.filter(({ refusal }) => !refusal).map(({ scheme }) => scheme);
  if (able.length === 0) {
    const { option, reason } = candidates[0].refusal!;
    throw new UsageError(
      `${flagOf(option)} cannot be honoured here: ${reason.includes(". ") ? reason : `${reason}. Leave it out`}.`,
    );
  }
  const asked = able.find((scheme) => way === undefined || scheme.way === way);
  if (!asked) {
    const reason =
      candidates.find(({ scheme }) => scheme.way === way)?.refusal?.reason ?? `no ${way} can test this statistic`;
    source.forbid(["scheme"], `${reason}. Leave --scheme out`);
  }
  return asked ?? able[0];
}

export function canResolve(design: Design, hypothesis: Hypothesis): boolean {
  return candidatesFor(design, hypothesis).some(({ refusal }) => !refusal);
}

/** `way` is what `--scheme` asks for. */
export function resolve(
  source: Pick<Source, "forbid">,
  design: Design,
  hypothesis: Hypothesis,
  way?: SchemeRecord["way"],
): Resolved {
  const chosen = choose(source, design, hypothesis, way);
  const { outcomes, supposes, trustedFrom, instead, how } = chosen;
  const clauses = [typeof how === "string" ? how : how(hypothesis)];
  const nuisance: Int32Array[] = [];
  for (const { name, allowance } of allowancesOf(chosen, design)) {
    if ("refuses" in allowance) continue;
    clauses.push(allowance.does(design[name]));
    if (allowance.asNuisance) nuisance.push(...(name === "square" ? design.square!.lines : [strataOf(design.layout)]));
  }
  const { strata, cells, groups } = design.layout;
  return {
    scheme: chosen.spec(design, hypothesis),
    replaces: chosen.way === "bootstrap",
    instead,
    nuisance,
    outcomes,
    supposes,
    trustedFrom,
    how: clauses.join(", "),
    fixed: design.strata !== undefined && groups > 1 && cells.length === strata,
  };
}
