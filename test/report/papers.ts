// What the tests of text, figures and files for a paper share.
import { expect } from "vitest";
import { ANALYSES } from "../../src/analyses/registry";
import { parseCell } from "../../src/magic/cell";
import { Magic } from "../../src/magic/magic";
import { toSvg } from "../../src/report/svg";
import reference from "../reference/paper.json";
import { average } from "../support/samples";

function csvOf(columns) {
  const values = Object.values(columns);
  return [Object.keys(columns), ...values[0].map((_, i) => values.map((column) => column[i]))].join("\n");
}

export const TEETH = csvOf(reference.teeth.data);
export const PLANTS = csvOf(reference.plants.data);
export const SLEEPERS = csvOf(reference.sleep.data);
export const HAIR = csvOf(reference.hair.data);
export const CARS = csvOf(reference.cars.data);

export const NAMES = Object.keys(ANALYSES);

/** What the example of `custom` defines in an earlier cell. */
const perKilo = ({ cost, weight }) => average(cost) / average(weight);

/** The analysis's own example, with further options. */
export function example(name, options = "") {
  const [line, ...data] = ANALYSES[name].example.split("\n");
  return new Magic({ perKilo }).run(parseCell([`${line} ${options}`, ...data].join("\n"))[0]).result;
}

/** Rich text, with its italics between stars. */
export const starred = (text) => text.map((part) => (typeof part === "string" ? part : `*${part.italic}*`)).join("");

export const plotsOf = (spec) => spec.vconcat.flatMap(({ hconcat }) => hconcat.slice(1));

export const textsOf = (svg) => [...svg.matchAll(/>([^<]+)</g)].map(([, text]) => text.trim());

/** Any warning from Vega, or any mark with no position, fails. */
export async function svgOf(spec) {
  const complaints = [];
  const { svg } = await toSvg(spec, (message) => complaints.push(message));
  expect(complaints).toEqual([]);
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
  return svg;
}
