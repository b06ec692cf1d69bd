// What the course's cells share. A cell shows a chart of its own by giving back a result that holds a figure.
import { type Figure, type Result, VERSION } from "resample-kernel";

export function picture(headline: string, ...figures: Figure[]): Result {
  const empty = { rows: [], details: {}, notes: [], warnings: [] };
  return { analysis: "picture", version: VERSION, seed: 1, level: 0.95, alpha: 0.05, ...empty, headline, figures };
}

/** Boxes in which a reader can check numbers. Each question has its answer, and how far off is near enough. */
export function answers(key: Record<string, [answer: number, within: number]>): Result {
  const questions = Object.entries(key).map(([label, [answer, within]]) => ({ label, answer, within }));
  return picture("Type your numbers in the boxes to check them.", { kind: "answers", title: "Your answers", questions });
}
