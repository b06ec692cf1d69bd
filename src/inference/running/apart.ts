/** Runs an analysis on each of several parts of the data: the levels of `--by`, or the responses under `--gaps pairwise`. */
import { TooFewCases, UsageError } from "../../common/errors";
import type { Severity, WarningCode } from "../../common/remarks";
import { inParts } from "../../engine/progress";
import type { Context } from "../context";
import type { Findings } from "../result";

/** For this many parts, the result says how their data were read. */
const MOST_ACCOUNTS = 4;

export interface Part {
  name: string;
  /** About how much work it is. */
  size: number;
  /** What it has in place of the whole's. */
  changes(): Partial<Context>;
}

/** `where` opens what is said of some of the parts. One that has too few cases is left out, unless all have. */
export function runApart(
  context: Context,
  parts: readonly Part[],
  where: (names: readonly string[]) => string,
  run: (context: Context) => Findings,
): { name: string; findings: Findings }[] {
  const warned = new Map<string, { code: WarningCode; severity?: Severity; names: Set<string> }>();
  const lacking: UsageError[] = [];
  const runPart = (part: Part, k: number): { name: string; findings: Findings }[] => {
    const { name } = part;
    const own: Context = {
      ...context,
      warn: (code, message, severity) =>
        void warned.set(message, { code, severity, names: new Set(warned.get(message)?.names).add(name) }),
      account(sentence) {
        if (k < MOST_ACCOUNTS) context.account(`${where([name])}: ${sentence[0].toLowerCase()}${sentence.slice(1)}`);
      },
      ...part.changes(),
    };
    try {
      return [{ name, findings: run(own) }];
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const placed = new UsageError(`${where([name])}: ${error.message}`);
      if (!(error instanceof TooFewCases)) throw placed;
      lacking.push(placed);
      own.warn("missing", `${error.shortage} So there is no result.`, "warning");
      return [];
    }
  };
  const found = inParts(parts, ({ size }) => size, runPart).flat();
  if (found.length === 0) throw lacking[0];
  for (const [message, { code, severity, names }] of warned)
    context.warn(code, names.size === parts.length ? message : `${where([...names])}: ${message}`, severity);
  return found;
}

/** Each part's rows in turn, with its leads among them all. */
export function joinRows(parts: readonly Findings[]): Pick<Findings, "rows" | "leads"> {
  let count = 0;
  const leads = parts.flatMap(({ rows, leads: own = [] }) => {
    const first = count;
    count += rows.length;
    return own.map((row) => first + row);
  });
  return { rows: parts.flatMap(({ rows }) => rows), leads };
}
