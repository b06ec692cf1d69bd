/** What a cell that only the kernel can run leaves for the cells below: the values that travel in the page. */
import { UsageError } from "../../../common/errors";
import { variableOf } from "../../../magic/uses";
import type { Scope } from "../../kernel/variable-scope";
import { load } from "../../library/load-file";
import { unpack } from "../../notebook/export/live/pack";
import type { Values } from "../../notebook/export/live/page-data";
import { DEFAULTS } from "../../notebook/flow/outline";
import type { Step } from "../messages";

/** A variable, or as much of it as travels in the page: `trial.drug` makes a `trial` with that one field. */
function assemble(name: string, values: Values): unknown {
  const paths = Object.keys(values).filter((path) => path === name || path.startsWith(`${name}.`));
  if (paths.includes(name)) return unpack(values[name], load);
  const fields = paths.map((path) => path.slice(name.length + 1).split(".")[0]);
  return Object.fromEntries(fields.map((field) => [field, assemble(`${name}.${field}`, values)]));
}

export function standIn({ outline, values = {} }: Step, scope: Scope): void {
  const carried = Object.keys(values).map(variableOf);
  for (const { name } of outline.declares) {
    const refuse = (): never => {
      throw new UsageError(
        `"${name}" comes from a cell that this page cannot run. Save the notebook, and open it in JupyterLab.`,
      );
    };
    if (carried.includes(name)) scope.bind(name, assemble(name, values), "unknown");
    else if (name !== DEFAULTS) scope.define(name, { get: refuse });
  }
}
