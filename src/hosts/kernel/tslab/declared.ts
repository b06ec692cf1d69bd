import type { Expression } from "@tslab/typescript-for-tslab";
import { ts } from "./load";

export type Kind = "string" | "number" | "boolean" | "array" | "object";

export interface Declared {
  /** That of its value, where this is written out. */
  kind?: Kind;
  /** Its annotation. */
  type?: string;
}

function kindOf(value: Expression): Kind | undefined {
  if (ts.isAsExpression(value)) return kindOf(value.expression);
  if (ts.isPrefixUnaryExpression(value)) return kindOf(value.operand);
  if (ts.isStringLiteral(value) || ts.isTemplateLiteral(value)) return "string";
  if (ts.isNumericLiteral(value)) return "number";
  if (ts.isArrayLiteralExpression(value)) return "array";
  if (ts.isObjectLiteralExpression(value)) return "object";
  return /^(true|false)$/.test(value.getText()) ? "boolean" : undefined;
}

/** The top-level variables of some code. */
export function variablesIn(code: string): Map<string, Declared> {
  const declarations = ts
    .createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true)
    .statements.filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .filter(({ name }) => ts.isIdentifier(name));
  return new Map(
    declarations.map(({ name, initializer, type }) => [
      name.getText(),
      { kind: initializer && kindOf(initializer), type: type?.getText() },
    ]),
  );
}
