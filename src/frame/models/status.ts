/** How each time ended: by a column of statuses, or by a plus after the times that were censored. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type Decision, settle } from "../../guess/guess";
import { says, saysYesOrNo } from "../../guess/vocabulary";
import { quote } from "../../options/option";
import { isNumber } from "../../read/cells/numbers";
import { findColumn, numberColumn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { findName } from "../../table/names";
import { rolesOf } from "../roles";
import type { Prepared, Roles, Source } from "../source";
import type { Factor } from "../variables";

/** The column, or else what finds it for a column of times. */
export type Status = Column | ((times: Column) => Column);

/** The name of a status that plus signs give. */
export const MARKED = "event";

const PLUS = /(?<=\d) ?\+$/;

/** The times without their plus signs. Each has a status, of 0 where it had one. */
function withoutPluses(source: Source): { data: Prepared; status: Status } {
  const marks = new Map<string, Column>();
  const columns = source.data.columns.map((column) => {
    const { codes, levels } = column.labels();
    const bare = levels.map((label) => label.replace(PLUS, ""));
    // Bands of age such as 65+ are labels.
    if (!column.reread || !bare.every(isNumber)) return column;
    const place = (row: number): string => column.place(row);
    const ends = Float64Array.from(codes, (code) => (code < 0 ? NaN : Number(!PLUS.test(levels[code]))));
    // One level of --by may have no censored time.
    if (!(column.whole ?? column).labels().levels.some((label) => PLUS.test(label))) return column;
    marks.set(column.name, { ...numberColumn(MARKED, ends, place), filled: column.filled });
    return { ...column.reread({ codes, levels: bare }, place), filled: column.filled };
  });
  const missing =
    "survival needs --status COL, the column that has 1 where a time ended in the event and 0 where it was censored. Or write Surv(time, status) in the formula, or a plus after each censored time.";
  if (marks.size === 0) throw new UsageError(missing);
  source.account("A time with a plus after it was taken as censored.");
  const status = (times: Column): Column => {
    const own = marks.get((times.sources?.[0] ?? times).name);
    if (!own && source.formula?.includes("~")) throw new UsageError(missing);
    return (
      own ?? {
        ...numberColumn(
          MARKED,
          times.numbers().map((time) => time * 0 + 1),
          (row) => times.place(row),
        ),
        filled: times.filled,
      }
    );
  };
  return { data: { ...source.data, columns }, status };
}

export function withStatus(source: Source): { data: Prepared; roles?: Roles; status: Status } {
  const { data, options } = source;
  if (/\bSurv\(/.test(source.formula ?? "")) {
    source.forbid(["status"], "Surv() already names the status. Leave it out");
    const roles = rolesOf(source, { status: true });
    if (roles?.status) return { data, roles, status: roles.status };
  }
  return options.status === undefined ? withoutPluses(source) : { data, status: findColumn(data, options.status) };
}

type Statuses = Pick<Factor, "name" | "levels">;

/** Under a name such as censored or alive, yes is no event. `isAsInR` is set for Surv(), where it is. */
function guessReversed({ name, levels }: Statuses, isAsInR: boolean): Decision | undefined {
  if (!says(name, "survival") && (isAsInR || !says(name, "censoring"))) return undefined;
  const [yes, no] = [true, false].map(
    (answer) => levels.find((label) => saysYesOrNo(label) === answer) ?? String(Number(answer)),
  );
  const isOpen = says(name, "survival") && !isAsInR;
  return {
    topic: "event",
    sureness: isOpen ? "open" : "doubtful",
    finding: `${yes} in "${name}" ${isOpen ? "could be the event, or" : "was taken as the event, but may be"} a censored time`,
    evidence: "the column is named for those who had no event",
    override: `If ${yes} is censored, add --event ${quote(no)}; if not, --event ${quote(yes)}.`,
  };
}

/** Which statuses are the event. Without `--event`, the labels must say. */
function eventsOf(source: Source, status: Statuses, isAsInR: boolean): string[] {
  const { name, levels } = status;
  const { event } = source.options;
  if (event !== undefined) return [levels[findName(levels, event, "status")]];
  if (isAsInR && levels.includes("2") && levels.every((label) => label === "1" || label === "2")) return ["2"];
  if (levels.every((label) => saysYesOrNo(label) !== undefined)) {
    settle(source, guessReversed(status, isAsInR));
    return levels.filter((label) => saysYesOrNo(label));
  }
  const likely = levels.find((label) => says(label, "death")) ?? levels[0];
  const third = levels.length > 2 ? " --competing names any other ending that rules it out." : "";
  throw new UsageError(
    `A status takes 1 for an event and 0 for a censored time, but "${name}" has ${quoted(levels)}. If "${likely}" is the event, add --event ${quote(likely)}.${third}`,
  );
}

/** Which statuses are the event, and which compete with it. The others are censored. */
export function endingsOf(
  source: Source,
  status: Statuses,
  isAsInR: boolean,
): { events: string[]; competing: string[] } {
  const { name, levels } = status;
  const { competing: typed, event } = source.options;
  const isNone = typed?.join() === "none" && !levels.includes("none");
  const competing = isNone ? [] : (typed ?? []).map((label) => levels[findName(levels, label, "status")]);
  if (event !== undefined && competing.includes(levels[findName(levels, event, "status")]))
    throw new UsageError(`"${event}" is both the --event and --competing. Name it in one.`);
  const rest = levels.filter((label) => !competing.includes(label));
  const events = eventsOf(source, { name, levels: rest }, isAsInR);
  const censored = rest.filter((label) => !events.includes(label));
  const endings = censored.filter((label) => saysYesOrNo(label) !== false && !says(label, "survival", "censoring"));
  if (typed === undefined && censored.length > 1 && endings.length > 0)
    source.warn(
      "competing",
      `${quoted(censored)} in "${name}" were all taken as censored, as if those cases could still have the event. If ${endings.length > 1 ? "one of them" : `"${endings[0]}"`} rules it out, as death does, the curve overstates how many have it: add --competing ${quote(endings.find((label) => says(label, "death")) ?? endings[endings.length - 1])}. If not, add --competing none.`,
    );
  return { events, competing };
}
