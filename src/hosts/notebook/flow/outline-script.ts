/** The outline of a TypeScript cell, from its syntax alone. */
import { parser } from "@lezer/javascript";
import { type Declared, emptyOutline, type Outline } from "./outline";

const typescript = parser.configure({ dialect: "ts" });

type Node = ReturnType<typeof typescript.parse>["topNode"];

const FUNCTIONS = ["ArrowFunction", "FunctionExpression"];
const NAMED_SCOPES = ["FunctionDeclaration", "ClassDeclaration", "EnumDeclaration", "NamespaceDeclaration"];
const SCOPES = [...FUNCTIONS, ...NAMED_SCOPES, "Block", "ForStatement", "CatchClause", "MethodDeclaration", "Property"];
/** These hold no value, and leave nothing once the types are stripped. */
const TYPES_ONLY = /^(Type(Annotation|AliasDeclaration|ArgList|ParamList)|(Interface|Ambient)Declaration|\w+Comment)$/;

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!TYPES_ONLY.test(child.name)) children.push(child);
  }
  return children;
}

/** The names that a node adds to the scope that it stands in. */
function definitionsIn(node: Node): Node[] {
  if (node.name === "VariableDefinition") return node.prevSibling?.name === "type" ? [] : [node];
  if (NAMED_SCOPES.includes(node.name)) return childrenOf(node).filter(({ name }) => name.endsWith("Definition"));
  if (SCOPES.includes(node.name) || (node.name === "ImportDeclaration" && node.getChild("type"))) return [];
  return childrenOf(node).flatMap(definitionsIn);
}

function isFixed(definition: Node): boolean {
  const { parent, nextSibling } = definition;
  if (/^(Import|FunctionDeclaration)/.test(parent!.name)) return true;
  const equals = nextSibling?.name === "TypeAnnotation" ? nextSibling.nextSibling : nextSibling;
  const start = equals?.name === "Equals" ? equals.nextSibling?.name : undefined;
  return parent!.firstChild?.name === "const" && [...FUNCTIONS, "Number", "String"].includes(start ?? "");
}

class Script {
  readonly outline = { ...emptyOutline(), mayAlter: true };

  constructor(private readonly code: string) {
    const statements = childrenOf(typescript.parse(code).topNode).filter(({ name }) => name !== ";");
    const reads = statements.flatMap((statement) => {
      const refersTo = [...new Set(this.namesUsedIn(statement))];
      const declared = (one: Node): Declared => ({ name: this.textOf(one), refersTo, isFixed: isFixed(one) });
      this.outline.declares.push(...definitionsIn(statement).map(declared));
      return refersTo;
    });
    const own = new Set(this.outline.declares.map(({ name }) => name));
    this.outline.reads = [...new Set(reads)].filter((name) => !own.has(name));
    const last = statements.at(-1);
    if (last?.name === "ExpressionStatement") this.outline.value = { from: last.from, to: last.firstChild!.to };
  }

  private textOf({ from, to }: Node): string {
    return this.code.slice(from, to);
  }

  /** The text of a plain string. */
  private stringOf(node: Node | undefined): string | undefined {
    const isPlain = node?.name === "String" || (node?.name === "TemplateString" && !node.getChild("Interpolation"));
    return isPlain ? this.textOf(node).slice(1, -1).replaceAll("\\\\", "\\") : undefined;
  }

  /** The names that a node takes from outside itself. It notes on the way the files and modules that are named. */
  private namesUsedIn(node: Node): string[] {
    const children = childrenOf(node);
    if (/^(ImportDeclaration|ExportDeclaration|DynamicImport)$/.test(node.name) && !node.getChild("type")) {
      const source = children.find(({ prevSibling }) => /^(from|import|\()$/.test(prevSibling?.name ?? ""));
      const id = this.stringOf(node.getChild("from")?.nextSibling ?? source);
      if (id !== undefined) this.outline.imports.push(id);
    }
    if (node.name === "VariableName" || node.name === "PropertyName") this.noteFile(node);
    const isShorthand = node.name === "PropertyDefinition" && node.parent!.name === "Property" && !node.nextSibling;
    if (node.name === "VariableName" || isShorthand) return [this.textOf(node)];
    const used = children.flatMap((child) => this.namesUsedIn(child));
    if (!SCOPES.includes(node.name)) return used;
    const local = children.flatMap(definitionsIn).map((definition) => this.textOf(definition));
    return used.filter((name) => !local.includes(name));
  }

  private noteFile(name: Node): void {
    const word = this.textOf(name);
    if (word !== "load" && word !== "saveResult") return;
    const list = (name.name === "PropertyName" ? name.parent! : name).nextSibling;
    const given = list?.name === "ArgList" ? list.getChildren("Expression") : [];
    const path = this.stringOf(given[word === "load" ? 0 : 1]);
    if (path !== undefined) this.outline[word === "load" ? "files" : "saves"].push(path);
    else if (word === "load" && (name.name === "VariableName" || given.length > 0)) this.outline.readsAnyFile = true;
  }
}

export function outlineScript(code: string): Outline {
  return new Script(code).outline;
}
