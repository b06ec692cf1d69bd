/** Several responses, or pairs of columns, whose missing values lie in different rows. */
import { cellOnly, choice } from "../../options/option";
import { numbersIn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { predictorsOf, rolesQuietly } from "../roles";
import type { Roles, Source } from "../source";

export const gaps = cellOnly(
  choice(["listwise", "pairwise"] as const, {
    summary:
      "With several responses: whether a row with a missing value is left out for all of them, or each keeps the rows that it has.",
    default: "listwise",
  }),
);

/** One of a request's several responses, or pairs of columns, as if the formula had named it alone. */
export interface Member {
  name: string;
  roles: Roles;
}

export function eachResponse(source: Source): Member[] {
  const roles = rolesQuietly(source);
  return roles?.terms
    ? roles.responses.map((response) => ({ name: response.name, roles: { ...roles, responses: [response] } }))
    : [];
}

function missingRows(column: Column): number[] {
  const rows: number[] = [];
  const values = numbersIn(column);
  if (values) values.forEach((value, row) => Number.isNaN(value) && rows.push(row));
  else column.labels().codes.forEach((code, row) => code < 0 && rows.push(row));
  return rows;
}

/** Whether some member would keep rows by itself that it loses beside the others. */
export function differInGaps(members: readonly Member[]): boolean {
  if (members.length < 2) return false;
  const columnsOf = ({ roles }: Member): Column[] => [...roles.responses, ...predictorsOf(roles)];
  const missing = new Map([...new Set(members.flatMap(columnsOf))].map((column) => [column, missingRows(column)]));
  const lostBy = (columns: readonly Column[]): number =>
    new Set(columns.flatMap((column) => missing.get(column)!)).size;
  const lostByAll = lostBy([...missing.keys()]);
  return lostByAll > 0 && members.some((member) => lostBy(columnsOf(member)) < lostByAll);
}
