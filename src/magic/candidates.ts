/** The names that Tab can offer: from the data, the notebook's variables and the disk. */
import { platform } from "../common/platform";
import { splitDefinition } from "../frame/prepare/derived";
import type { Option } from "../options/option";
import { numberColumn } from "../table/columns";
import type { Dataset } from "../table/dataset";
import type { Arguments } from "./arguments";
import type { Call } from "./cell";
import { readData, type Variables } from "./data-source";

/** Tab must answer at once, so it does not read the columns of a larger file. */
const FILE_BYTES = 10_000_000;

/** Completion has nobody to report a fault to. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export function dataOf(call: Call, { options }: Arguments, variables: Variables): Dataset | undefined {
  const given = Object.fromEntries(options.flatMap(({ name, value }) => (value ? [[name, value.value]] : [])));
  const data = attempt(() =>
    "file" in given && (platform().files.size(given.file) ?? 0) > FILE_BYTES
      ? undefined
      : readData(call, given, variables),
  );
  // Only the names of derived columns are needed, so nothing is worked out.
  const derived = options.flatMap(
    ({ name, value }) => (name === "derive" && value && splitDefinition(value.value)) || [],
  );
  return (
    data && {
      ...data,
      columns: [...data.columns, ...derived.map(({ name }) => numberColumn(name, new Float64Array(), String))],
    }
  );
}

function paths(typed: string): string[] {
  const folder = /^.*[/\\]/.exec(typed)?.[0] ?? "";
  return platform()
    .files.list(folder || ".")
    .filter((name) => !name.startsWith(".") || typed[folder.length] === ".")
    .map((name) => folder + name)
    .sort();
}

export function valuesOf(
  option: Option,
  typed: string,
  data: () => Dataset | undefined,
  variables: Variables,
): string[] {
  const named = (isWanted: (value: unknown) => boolean): string[] =>
    Object.keys(variables).filter((name) => isWanted(variables[name]));
  const words = (option.choices ?? []).map((word) => word.replace(/:.*/, ":"));
  switch (option.completes) {
    case "path":
      return paths(typed);
    case "variable":
      return named((value) => typeof value === "object" || typeof value === "string");
    case "function":
      return [...words, ...named((value) => typeof value === "function")];
    case "column":
    case "columns":
      return data()?.columns.map(({ name }) => name) ?? [];
    case "label": {
      // The groups are the levels of a column or, where there is none of labels, the columns themselves.
      const columns = data()?.columns ?? [];
      const levels = columns.flatMap((column) => (column.kind === "labels" ? column.labels().levels : []));
      return levels.length > 0 ? levels : columns.map(({ name }) => name);
    }
    default:
      return words;
  }
}
