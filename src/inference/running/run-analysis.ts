/** Runs an analysis, once or for each level of `--by`, and gathers its Result. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { withoutUndefined } from "../../common/records";
import { severityOf } from "../../common/remarks";
import { VERSION } from "../../common/version";
import { panelOf } from "../../figures/figures";
import type { Style } from "../../figures/panel";
import { prepareData } from "../../frame/prepare/prepare";
import { type Decision, settle } from "../../guess/guess";
import { type Look, LOOK_OPTIONS } from "../../options/look";
import { flagOf } from "../../options/option";
import { DEFAULTS, randomSeed, type SharedValues } from "../../options/shared";
import type { Dataset } from "../../table/dataset";
import type { Analysis } from "../analysis";
import { compareWithRobust } from "../checks/robust-checks";
import { compareWithFormula, compareWithInterval, warnOfDirection } from "../checks/verdicts";
import type { Context, Trail } from "../context";
import { adjustRows, isAdjustment } from "../families";
import { markForests } from "../pictures/picture-parts";
import type { Result, Row } from "../result";
import { runBy } from "./by";
import { runOnce } from "./from-summaries";

/** A request whose options have been checked. */
export interface Checked {
  data: Dataset;
  formula?: string;
  options: SharedValues & { seed?: number };
  /** The names of the options that the request itself gave. The others are defaults. */
  given: readonly string[];
  /** Every option, as it was typed. */
  typed: Context["typed"];
  /** Set where the analysis was chosen from the data. */
  chosen?: Decision;
  /** To be filled in, where a report is wanted. */
  trail?: Trail;
}

/** The guesses that change which rows, columns or numbers are analysed, or how. */
const IN_SIGHT: Decision["topic"][] = ["totals", "groups", "counts", "trials", "units", "replicates", "analysis"];

function inBrief(account: string, decisions: readonly Decision[]): string | undefined {
  const shown = decisions.filter(
    ({ topic, sureness, finding }) => sureness === "sure" && IN_SIGHT.includes(topic) && !account.includes(finding),
  );
  return [account, ...shown.map(({ finding }) => `${finding}.`)].join(" ").trim() || undefined;
}

function styleOf({ theme, errorbars, cluster, blockLength }: SharedValues, level: number): Style {
  const isDependent = cluster !== undefined || blockLength !== undefined;
  return {
    isPaper: theme === "paper",
    bars: errorbars ?? (isDependent ? "sd" : "ci"),
    asksBars: errorbars !== undefined,
    isDependent,
    level,
  };
}

/** Refuses an option of the chart that this result has nothing to apply to. */
function checkShown(context: Context, { figures, rows }: Result): void {
  if (!figures.some(({ kind }) => ["null", "bootstrap", "growth", "settling", "samples"].includes(kind)))
    context.forbid(
      ["show"],
      "it draws the resamples behind a test or an interval, and this result has none. Leave it out",
    );
  if (!figures.some((figure) => "errorBars" in figure && figure.errorBars))
    context.forbid(["errorbars"], "this chart has no means of groups. Leave it out");
  if (context.style.isDependent && context.style.bars !== "sd")
    context.forbid(["errorbars"], "such bars would take the rows as independent. Use --errorbars sd");
  const { panel = [], theme, show } = context.options;
  const own: string[] = [
    ...figures.map(panelOf),
    ...(rows.some(({ meaning, interval, classical }) => meaning && (interval ?? classical)?.low !== undefined)
      ? ["estimates"]
      : []),
  ];
  if (panel.includes("none") && panel.length > 1) context.forbid(["panel"], "none stands alone");
  if (own.length === 0 || panel.includes("none"))
    context.forbid(["title", "xlabel", "ylabel", "size"], "this result has no chart. Leave it out");
  const lacking = panel.find((name) => name !== "all" && name !== "none" && !own.includes(name));
  if (lacking)
    context.forbid(
      ["panel"],
      `there is no panel "${lacking}"${own.length > 0 ? `, only ${quoted([...new Set(own)])}` : ""}`,
    );
  if (theme === "paper" && show?.some((name) => name !== "formula"))
    context.forbid(["show"], "a figure for a paper has no sliders. Leave it out");
}

export function runChecked(
  analysis: Analysis,
  { data, formula, options, given, typed, chosen, trail }: Checked,
): Result {
  const { seed = randomSeed(), level = DEFAULTS.level, alpha = DEFAULTS.alpha } = options;
  const result: Result = {
    analysis: analysis.name,
    version: VERSION,
    seed,
    level,
    alpha,
    rows: [],
    details: {},
    notes: [],
    warnings: [],
    figures: [],
  };
  const parts = { test: 0, interval: 0, other: 0 };
  const reading: string[] = [];
  const preparing: string[] = [];
  const context: Context = {
    analysis: analysis.name,
    data,
    formula,
    options,
    typed,
    seed,
    nextPart: (purpose) => parts[purpose]++,
    forbid(names, because) {
      const name = names.find((candidate) => given.includes(candidate));
      if (name !== undefined) throw new UsageError(`${flagOf(name)} cannot be honoured here: ${because}.`);
    },
    decisions: [],
    keep: trail && ((sampled) => void trail.samples.push(sampled)),
    ran: trail && ((run) => void trail.runs.push(run)),
    style: styleOf(options, level),
    offers: (name) => Object.hasOwn(analysis.options, name),
    account: (sentence) => void reading.push(sentence),
    note(sentence) {
      if (!result.notes.includes(sentence)) result.notes.push(sentence);
    },
    warn(code, message, severity = severityOf(code)) {
      if (!result.warnings.some((warning) => warning.message === message))
        result.warnings.push({ code, message, severity });
    },
    doubt: (code, seen, advice) => context.warn(code, `${seen} ${advice}`),
    vouch: () => undefined,
    draw: (figure) => void result.figures.push(figure),
  };

  settle(context, chosen);
  context.data = prepareData({ ...context, account: (sentence) => void preparing.push(sentence) }, analysis.data.takes);
  Object.assign(
    result,
    withoutUndefined(options.by === undefined ? runOnce(analysis, context) : runBy(analysis, context, options.by)),
  );
  // Columns are read as they are needed, so only now has the reader said all that it has to.
  const account = [...reading, ...preparing].join(" ");
  result.notes.unshift(...(account ? [account] : []), ...data.notes);
  const look = withoutUndefined(
    Object.fromEntries(Object.keys(LOOK_OPTIONS).map((name) => [name, options[name as keyof Look]])),
  );
  const decisions = [...(context.data.decisions ?? []), ...context.decisions!];
  Object.assign(
    result,
    withoutUndefined({ read: inBrief(account, decisions), look: Object.keys(look).length > 0 ? look : undefined }),
  );
  result.warnings.unshift(...data.warnings.map((warning) => ({ ...warning, severity: severityOf(warning.code) })));
  const tests = result.rows.filter((row) => row.test).length;
  if (isAdjustment(options.adjust) && tests > 0) adjustRows(context, result.rows, options.adjust, result);
  else if (options.by !== undefined && tests > 1) {
    context.note(
      `The ${counted(tests, "test")} are not adjusted across the levels of ${result.by}${"adjust" in analysis.options ? "; --adjust holm would do that" : ""}.`,
    );
  }
  compareWithRobust(context, result);
  compareWithFormula(context, result);
  compareWithInterval(context, result);
  if (options.alternative === "greater" || options.alternative === "less") result.alternative = options.alternative;
  warnOfDirection(context, result);
  result.rows = result.rows.map((row): Row => withoutUndefined(row));
  markForests(result);
  checkShown(context, result);
  return result;
}
