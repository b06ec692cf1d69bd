// Writes nist.json: the hardest of NIST's Statistical Reference Datasets for nonlinear regression, and those that need further functions.
// Run from this folder, with the folder of NIST's .dat files: node nist.mjs FOLDER
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const ALSO = ["ENSO", "Lanczos3", "Nelson", "Roszman1"];
const [folder] = process.argv.slice(2);

const sets = readdirSync(folder)
  .filter((file) => file.endsWith(".dat"))
  .flatMap((file) => {
    const name = file.replace(".dat", "");
    const text = readFileSync(join(folder, file), "utf8").replaceAll("\r", "");
    if (!text.includes("Higher Level") && !ALSO.includes(name)) return [];
    const [, left, right] = /^\s*(y|log\[y\])\s*=([^]*?)\+\s*e\s*$/m.exec(text.slice(text.indexOf("Model:"))) ?? [];
    const tidy = (side) =>
      side.replace(/\s+/g, " ").replaceAll("[", "(").replaceAll("]", ")").replace("arctan", "atan").trim();
    const parameters = Array.from(text.matchAll(/^ *b\d += +(\S+) +(\S+) +(\S+) +(\S+)/gm), (row) =>
      row.slice(1).map(Number),
    );
    const [header, ...lines] = text
      .slice(text.lastIndexOf("Data:") + 5)
      .trim()
      .split("\n");
    const names = header.trim().split(/\s+/);
    const data = Object.fromEntries(
      names.map((each, k) => [each, lines.map((line) => Number(line.trim().split(/\s+/)[k]))]),
    );
    const [first, second, values, errors] = [0, 1, 2, 3].map((k) => parameters.map((row) => row[k]));
    const formula = `${tidy(left)} ~ ${names.slice(1).join(" + ")}`;
    return { name, formula, model: tidy(right), starts: [first, second], values, errors, data };
  });
writeFileSync("nist.json", `[\n${sets.map((set) => JSON.stringify(set)).join(",\n")}\n]\n`);
