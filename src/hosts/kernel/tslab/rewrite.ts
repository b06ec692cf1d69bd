/**
 * A checked cell as the body of an async function. tslab's own JavaScript is not used: it misses earlier variables in
 * `{ a }`, breaks `const { a: b } = earlier`, copies variables where it should share them, erases them when a cell
 * fails, turns `import()` into `require`, and keeps no source map.
 */
import { SourceMap, type SourceMapPayload } from "node:module";
import type * as TypeScript from "@tslab/typescript-for-tslab";
import { ts } from "./load";

/** The name of the `Runtime` in rewritten code. */
export const RUNTIME = "__cell__";

export interface Rewritten {
  body: string;
  /** The values that the cell declares. */
  names: string[];
  /** The cell's line for a position in `body`. All count from 1. */
  lineAt: (line: number, column: number) => number | undefined;
}

/** A file alone, so that a name which it does not declare resolves to nothing. */
function analyse(text: string): { file: TypeScript.SourceFile; checker: TypeScript.TypeChecker } {
  const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ES2022 };
  const file = ts.createSourceFile("cell.ts", text, options.target, true);
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return { file, checker: ts.createProgram([file.fileName], options, host).getTypeChecker() };
}

function importOf({ importClause: clause, moduleSpecifier }: TypeScript.ImportDeclaration): string {
  const load = `await ${RUNTIME}.load(${moduleSpecifier.getText()})`;
  const named = clause?.namedBindings;
  const whole = named && ts.isNamespaceImport(named) ? `const ${named.name.text} = ${load};` : "";
  const elements = named && ts.isNamedImports(named) ? named.elements : [];
  const parts = elements.map(({ name, propertyName }) => `${(propertyName ?? name).text}: ${name.text}`);
  if (clause?.name) parts.push(`default: ${clause.name.text}`);
  return `${whole} const { ${parts.join(", ")} } = ${load};`;
}

function isReference(node: TypeScript.Identifier): boolean {
  const { name, propertyName, label } = node.parent as unknown as Record<string, unknown>;
  return node !== name && node !== propertyName && node !== label;
}

export function rewrite(code: string, earlier: ReadonlySet<string>): Rewritten {
  const { outputText, sourceMapText } = ts.transpileModule(code, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleDetection: ts.ModuleDetectionKind.Force,
      // An import that this cell does not use may be for a later one.
      preserveValueImports: true,
      experimentalDecorators: true,
      jsx: ts.JsxEmit.None,
      removeComments: true,
      sourceMap: true,
    },
  });
  const { file, checker } = analyse(outputText);
  const isEarlier = (name: string, symbol?: TypeScript.Symbol): boolean =>
    earlier.has(name) && !symbol?.declarations?.length;
  const last = file.statements.findLast((node) => !ts.isExportDeclaration(node) && !ts.isEmptyStatement(node));
  // An enum or a namespace also compiles to an expression.
  const source = ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest).statements;
  const endsInValue = source.findLast((node) => !ts.isEmptyStatement(node))?.kind === ts.SyntaxKind.ExpressionStatement;
  const imports: string[] = [];

  /** The node's new text, which has the same lines as its old. */
  const print = (node: TypeScript.Node): string => {
    if (ts.isImportDeclaration(node)) imports.push(importOf(node));
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.getText().replace(/./g, "");
    if (node.kind === ts.SyntaxKind.ImportKeyword) return `${RUNTIME}.load`;
    if (ts.isIdentifier(node)) {
      const { text, parent } = node;
      const shared = `${RUNTIME}.scope.${text}`;
      if (!earlier.has(text)) return text;
      if (ts.isShorthandPropertyAssignment(parent) && parent.name === node) {
        return isEarlier(text, checker.getShorthandAssignmentValueSymbol(parent)) ? `${text}: ${shared}` : text;
      }
      return isReference(node) && isEarlier(text, checker.getSymbolAtLocation(node)) ? shared : text;
    }
    let text = "";
    let at = node.getStart();
    ts.forEachChild(node, (child) => {
      text += outputText.slice(at, child.getStart()) + wrap(child, node);
      at = child.end;
    });
    return text + outputText.slice(at, node.end);
  };
  const wrap = (child: TypeScript.Node, parent: TypeScript.Node): string => {
    const text = print(child);
    if (ts.isAwaitExpression(parent)) return `${RUNTIME}.unlessStopped(${text})`;
    if (ts.isForOfStatement(parent) && parent.awaitModifier && child === parent.expression) {
      return `${RUNTIME}.untilStopped(${text})`;
    }
    return parent === last && endsInValue ? `${RUNTIME}.value = (${text})` : text;
  };
  const text = outputText.slice(0, file.getStart()) + print(file).replace(/\/\/# sourceMappingURL=\S*\s*$/, "");

  const names = checker
    .getSymbolsInScope(file, ts.SymbolFlags.Value | ts.SymbolFlags.Alias)
    .filter((symbol) => symbol.declarations?.length)
    .map((symbol) => symbol.getName());
  const bindings = names.map((name) => `["${name}", () => ${name}, (${RUNTIME}) => { ${name} = ${RUNTIME}; }]`);
  const map = new SourceMap(JSON.parse(sourceMapText!) as SourceMapPayload);
  return {
    body: `"use strict"; ${RUNTIME}.declare([${bindings.join(", ")}]); ${imports.join(" ")}\n${text}`,
    names,
    lineAt(line, column) {
      const entry = line > 1 ? map.findEntry(line - 2, column - 1) : {};
      return "originalLine" in entry ? Number(entry.originalLine) + 1 : undefined;
    },
  };
}
