/** Fits the user's names into the room that a chart has. */
import { oneLine } from "../digits";

/** About how wide text is in a sans-serif face. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const character of text) {
    ems += /[ .,:;'|!ijlftr()-]/.test(character)
      ? 0.33
      : /[mwMW%…\u2e80-\uffff]/.test(character)
        ? 0.92
        : /[A-Z]/.test(character)
          ? 0.66
          : 0.57;
  }
  return ems * size;
}

export function wrapped(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of oneLine(text, 320).split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(oneLine(word, 40));
  }
  return lines;
}

/** Cuts names to `most` characters. Those that would then read alike lose what they share, in place of their ends. */
function cutApart(whole: readonly string[], most: number): string[] {
  const cut = whole.map((label) => oneLine(label, most));
  return whole.map((label, k) => {
    const alike = whole.filter((other, j) => cut[j] === cut[k] && other !== label).map((other) => [...other]);
    if (alike.length === 0) return cut[k];
    const own = [...label];
    const forks = alike
      .map((other) => other.findIndex((letter, at) => letter !== own[at]))
      .map((at, j) => (at < 0 ? alike[j].length : at));
    const fork = Math.min(...forks);
    const head = own.slice(0, Math.floor(most / 4)).join("");
    const word = own.lastIndexOf(" ", Math.min(fork, own.length - 1)) + 1;
    const rests = [own, ...alike].map((letters) => letters.slice(fork - word < most / 2 ? word : fork - 3).join(""));
    return `${head}…${most > 12 ? cutApart(rests, most - head.length - 1)[0] : oneLine(rests[0], most - head.length - 1)}`;
  });
}

/** Names of at most `most` characters. Any that no cut tells apart are numbered by their places. */
export function shortened(labels: readonly string[], most = 28): string[] {
  const whole = labels.map((label) => oneLine(label));
  const cut = cutApart(whole, most);
  return cut.map((label, k) => {
    if (!cut.some((other, j) => other === label && whole[j] !== whole[k])) return label;
    const place = ` #${whole.indexOf(whole[k]) + 1}`;
    return oneLine(label, most - place.length) + place;
  });
}
