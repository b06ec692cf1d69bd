import { callsIn, usesOf, variableOf } from "../../../magic/uses";
import { DEFAULTS, emptyOutline, type Outline } from "./outline";

export function outlineMagic(code: string): Outline {
  const outline = emptyOutline();
  const declare = (name: string, refersTo: string[]): unknown =>
    outline.declares.push({ name, refersTo, isFixed: false });
  for (const call of callsIn(code)) {
    const { words, given, saves } = usesOf(call);
    if (words[0] === "help") continue;
    const functions = given.stat?.split(",").map(variableOf) ?? [];
    const names = [...functions, ...("data" in given ? [variableOf(given.data)] : [])];
    if (words.join(" ") !== "config reset") names.push(DEFAULTS);
    outline.reads.push(...names.filter((name) => !outline.declares.some((own) => own.name === name)));
    if (words[0] === "config") declare(DEFAULTS, functions);
    if ("out" in given) declare(given.out, []);
    if ("file" in given) outline.files.push(given.file);
    outline.saves.push(...saves);
  }
  return outline;
}
