import { basename } from "node:path";
import type { Node, SourceFile } from "@tslab/typescript-for-tslab";
import type { Converter, Diagnostic, SideOutput } from "tslab/dist/converter";
import { CellError } from "../traceback";
import { createConverter, noticeEdits, ts } from "./load";

const UNTERMINATED_TEMPLATE = 1160;
const CANNOT_FIND_MODULE = 2307;

/** The complaints that a type cannot be written down for later cells, which are no fault of the cell. */
function isAboutDeclaration({ code, fileName }: Diagnostic): boolean {
  return !fileName && ((code >= 4000 && code <= 4095) || [2527, 2742, 4118, 5088, 7056].includes(code));
}

function parse(text: string): SourceFile {
  return ts.createSourceFile("cell.ts", text, ts.ScriptTarget.Latest, true);
}

/** Whether a template literal is still open, which tslab takes for a mistake and not for unfinished code. */
export function endsInTemplate(code: string): boolean {
  const { parseDiagnostics } = parse(code) as SourceFile & { parseDiagnostics: { code: number }[] };
  return parseDiagnostics.some((fault) => fault.code === UNTERMINATED_TEMPLATE);
}

/** Every top-level name is shared with later cells, so `export` adds nothing, and tslab would export the name twice. */
export function withoutExports(code: string): string {
  const blank = (text: string, node: Node): string =>
    text.slice(0, node.getStart()) + node.getText().replace(/./g, " ") + text.slice(node.end);
  const exports = parse(code).statements.flatMap((statement): readonly Node[] => {
    if (ts.isExportDeclaration(statement)) return [statement];
    if (ts.isExportAssignment(statement)) return statement.getChildren().slice(0, 2);
    const modifiers = ts.canHaveModifiers(statement) ? (ts.getModifiers(statement) ?? []) : [];
    return modifiers.filter((modifier) => ["export", "default"].includes(modifier.getText()));
  });
  return exports.reduce(blank, code);
}

/** One declaration for each name, so that each can be kept or replaced alone. */
function splitDeclarations(text: string): Map<string, string> {
  const byName = new Map<string, string>();
  const add = (name: string, declaration: string): unknown => byName.set(name, (byName.get(name) ?? "") + declaration);
  for (const statement of parse(text).statements) {
    if (ts.isVariableStatement(statement)) {
      const { flags, declarations } = statement.declarationList;
      const keyword = flags & ts.NodeFlags.Const ? "const" : "let";
      for (const variable of declarations) add(variable.name.getText(), `declare ${keyword} ${variable.getText()};`);
    } else if (ts.isImportDeclaration(statement) && statement.importClause) {
      const { name, namedBindings: named, isTypeOnly } = statement.importClause;
      const from = (clause: string): string =>
        `import ${isTypeOnly ? "type " : ""}${clause} from ${statement.moduleSpecifier.getText()};`;
      if (name) add(name.text, from(name.text));
      if (named && ts.isNamespaceImport(named)) add(named.name.text, from(named.getText()));
      else for (const element of named?.elements ?? []) add(element.name.text, from(`{ ${element.getText()} }`));
    } else {
      const { name } = statement as { name?: Node };
      if (name) add(name.getText(), statement.getText());
    }
  }
  return byName;
}

/** tslab knows a compiled file by its .js name alone, and an import may give the source's. */
function underEachName(output: SideOutput): SideOutput[] {
  const data = `module.exports = require(${JSON.stringify(`./${basename(output.path)}`)});`;
  return [output, { path: output.path.replace(/\.js$/, ".ts"), data }];
}

export function typeError(diagnostics: readonly Diagnostic[], code: string): CellError {
  const lines = code.split(/\r\n?|\n/);
  const messages = diagnostics.map(({ start, end, messageText, fileName }, index) => {
    // The steps of one explanation share their start.
    if (start === diagnostics[index - 1]?.start) return `  ${messageText}`;
    const line = lines[start.line];
    if (fileName) return `${fileName}, line ${start.line + 1}: ${messageText}`;
    if (line === undefined) return `at the end of the cell: ${messageText}`;
    const width = (end.line === start.line ? end.character : line.length) - start.character;
    const marks = line.slice(0, start.character).replace(/[^\t]/g, " ") + "~".repeat(Math.max(1, width));
    return `line ${start.line + 1}: ${messageText}${line.length > 200 ? "" : `\n    ${line}\n    ${marks}`}`;
  });
  return new CellError("TypeScriptError", messages.slice(0, 20).join("\n"));
}

/** tslab's converter, as the judge of types. It is made on first use, and again if its state cannot be trusted. */
export class Checker {
  private converter?: Converter;
  private trusted = true;
  private readonly compiled = new Map<string, SideOutput>();
  private readonly modules = new Map<string, Parameters<Converter["addModule"]>>();

  constructor(private readonly declarations: ReadonlyMap<string, string>) {}

  /** Calls `work` with the converter and the declarations of earlier cells. */
  use<T>(work: (converter: Converter, earlier: string) => T): T {
    if (!this.trusted) this.converter?.close();
    if (!this.trusted || !this.converter) {
      this.converter = undefined;
      const converter = createConverter();
      for (const module of this.modules.values()) converter.addModule(...module);
      this.converter = converter;
    }
    // Stays false if Stop cuts the compiler short.
    this.trusted = false;
    noticeEdits();
    const result = work(this.converter, [...this.declarations.values()].join("\n"));
    this.trusted = true;
    return result;
  }

  /** The declarations of a cell, or none where they cannot be written, and the local files that it imports, compiled. */
  check(code: string): { declarations?: Map<string, string>; sideOutputs?: SideOutput[] } {
    const { diagnostics, declOutput, sideOutputs } = this.use((converter, earlier) => converter.convert(earlier, code));
    const faults = diagnostics.filter((diagnostic) => !isAboutDeclaration(diagnostic));
    // The converter remembers that a module was missing, even after it has been installed.
    if (faults.some((fault) => fault.code === CANNOT_FIND_MODULE)) this.trusted = false;
    if (faults.length > 0) throw typeError(faults, code);
    if (declOutput === undefined) return {};
    const changed = [...splitDeclarations(declOutput)].filter(([name]) => name !== "global");
    // When one local file has changed, all are loaded anew, since any of them may import it.
    for (const output of sideOutputs?.flatMap(underEachName) ?? []) this.compiled.set(output.path, output);
    return { declarations: new Map(changed), sideOutputs: sideOutputs && [...this.compiled.values()] };
  }

  addModule(...module: Parameters<Converter["addModule"]>): void {
    const diagnostics = this.use((converter) => converter.addModule(...module));
    this.modules.set(module[0], module);
    if (diagnostics.length > 0) throw typeError(diagnostics, module[1]);
  }
}
