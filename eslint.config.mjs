// @ts-check
import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import globals from "globals";
import tseslint from "typescript-eslint";

const HOSTS = ["cli", "browser", "notebook", "kernel", "library", "node"].map((host) => `hosts/${host}`);
/** These run anywhere, and reach files, threads and packages only through common/platform.ts. */
const CORE = [
  "magic",
  "analyses",
  "report",
  "inference",
  "figures",
  "models",
  "design",
  "statistics",
  "frame",
  "read",
  "guess",
  "options",
  "table",
  "engine",
  "math",
  "common",
];
/** Each folder may import only from those after it. */
const FLOORS = [...HOSTS, ...CORE];
const UPWARDS = FLOORS.map((floor, depth) => ({
  target: `src/${floor}`,
  from: ["index.ts", "core.ts", ...FLOORS.slice(0, depth)].map((above) => `src/${above}`),
  message: "Imports point down the list of folders in docs/architecture.md.",
}));

const NO_PLATFORM = "The core imports neither Node nor the DOM. Use common/platform.ts.";
/** What the core may use beyond the language itself, since Node, browsers and their workers all have it. */
const EVERYWHERE = ["TextDecoder", "TextEncoder", "atob"];
const OF_PLATFORMS = Object.keys({ ...globals.node, ...globals.browser }).filter((name) => !EVERYWHERE.includes(name));

const NO_TSLAB = { regex: "^(tslab|@tslab/)", message: "Use tslab through src/hosts/kernel/tslab/." };
const NO_TUPLES = {
  selector:
    "VariableDeclarator[id.type='ArrayPattern'] > ArrayExpression.init:not(:has(> SpreadElement)), " +
    "VariableDeclarator[id.type='ArrayPattern'] > TSAsExpression.init > ArrayExpression",
  message: "Declare each name in a statement of its own.",
};

export default tseslint.config(
  { ignores: ["dist/", ".venv/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { "no-restricted-syntax": ["error", NO_TUPLES] } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"], extensionAlias: { ".js": [".ts"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      complexity: ["error", 24],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones: UPWARDS }],
      "no-restricted-imports": ["error", { patterns: [NO_TSLAB] }],
    },
  },
  { files: ["src/hosts/kernel/tslab/**"], rules: { "no-restricted-imports": "off" } },
  {
    files: CORE.map((floor) => `src/${floor}/**/*.ts`),
    rules: {
      "import-x/no-nodejs-modules": "error",
      "no-restricted-imports": ["error", { patterns: [NO_TSLAB, { regex: "^@resvg/", message: NO_PLATFORM }] }],
      "no-restricted-globals": [
        "error",
        ...[...OF_PLATFORMS, "globalThis"].map((name) => ({ name, message: NO_PLATFORM })),
      ],
      "no-restricted-syntax": [
        "error",
        NO_TUPLES,
        { selector: "ImportExpression, TSImportType", message: NO_PLATFORM },
      ],
    },
  },
);
