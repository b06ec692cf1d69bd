// @ts-check
import { builtinModules } from "node:module";
import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { noCircles } from "./scripts/no-circles.mjs";

/** Each layer may import only from those after it. */
const SHELL = ["cli", "browser", "notebook", "kernel", "library", "node"];
/** These run anywhere, and reach files, threads and packages only through common/platform.ts. */
const CORE = [
  "magic",
  "report",
  "analyses",
  "inference",
  "design",
  "statistics",
  "frame",
  "data",
  "options",
  "engine",
  "math",
  "common",
];
const LAYERS = [...SHELL, ...CORE];

const NO_PLATFORM = "The core imports neither Node nor the DOM. Use common/platform.ts.";
/** What the core may use beyond the language itself, since Node, browsers and their workers all have it. */
const EVERYWHERE = ["TextDecoder", "TextEncoder", "crypto"];
const OF_PLATFORMS = Object.keys({ ...globals.node, ...globals.browser }).filter((name) => !EVERYWHERE.includes(name));

/** @type {import("typescript-eslint").ConfigArray} */
const layerRules = LAYERS.map((layer, depth) => {
  const patterns = [
    { regex: "^(tslab|@tslab/)", message: "Use tslab through src/kernel/tslab/." },
    {
      regex: `^(\\.\\./)+(${["index", ...LAYERS.slice(0, depth)].join("|")})(/|$)`,
      message: "Imports point down the list of layers.",
    },
  ];
  const isCore = CORE.includes(layer);
  if (isCore) patterns.push({ regex: `^(node:|@resvg/|(${builtinModules.join("|")})$)`, message: NO_PLATFORM });
  return {
    files: [`src/${layer}/**/*.ts`],
    ignores: ["src/kernel/tslab/**"],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      ...(isCore && {
        "no-restricted-globals": [
          "error",
          ...[...OF_PLATFORMS, "globalThis"].map((name) => ({ name, message: NO_PLATFORM })),
        ],
        "no-restricted-syntax": ["error", { selector: "ImportExpression, TSImportType", message: NO_PLATFORM }],
      }),
    },
  };
});

export default tseslint.config(
  { ignores: ["dist/", ".venv/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-circles": noCircles } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "local/no-circles": "error",
    },
  },
  layerRules,
);
