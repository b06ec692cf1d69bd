/** Which work each method is owed to, and how it is cited. */
import type { Rich } from "../../inference/result";
import { type Work, type WorkKey, WORKS } from "./bibliography";
import { italic, joined, rich } from "./rich";

/** Each is looked for in the words that say what ran: names of methods and schemes, and never a user's own. */
const SOURCES: [words: RegExp, ...works: WorkKey[]][] = [
  [/^shuffling the group labels(?!')/, "pitman1937"],
  [/^flipping the sign of each difference/, "fisher1935"],
  [/Freedman–Lane/, "freedman1983"],
  [/wild bootstrap/, "wu1986"],
  [/wavelet/, "bullmore2001"],
  [/^moving blocks$/, "kunsch1989"],
  [/^circular blocks$/, "politis1992"],
  [/^stationary blocks$/, "politis1994"],
  [/^bca$/, "efron1987"],
  [/^(?:bc|percentile)$/, "efron1981"],
  [/^(?:basic|normal|studentized)$|bootstrap-t|studentized interval/, "davison1997"],
  [/expanded/, "hesterberg2015"],
  [/jackknife/, "tukey1958"],
  [/^noncentral$/, "steiger2004"],
  [/profile/, "venzon1988"],
  [/clopper-pearson/, "clopper1934"],
  [/inverted score test|Wilson/, "wilson1927"],
  [/^max-t$/, "westfall1993"],
  [/^holm$/, "holm1979"],
  [/^hochberg$/, "hochberg1988"],
  [/^bh$/, "benjamini1995"],
  [/^by$/, "benjamini2001"],
  [/^storey$/, "storey2002"],
  [/^bonferroni$/, "dunn1961"],
  [/^tukey$/, "tukey1949", "kramer1956"],
  [/^scheffe$/, "scheffe1953"],
  [/^dunn$|Dunn's/, "dunn1964"],
  [/Welch's t/, "welch1947"],
  [/Welch's F/, "welch1951"],
  [/^(?:paired|pooled) t/, "student1908"],
  [/^signed-rank$/, "wilcoxon1945"],
  [/^rank-sum$|Mann–Whitney/, "wilcoxon1945", "mann1947"],
  [/Kruskal/, "kruskal1952"],
  [/Friedman/, "friedman1937"],
  [/Brunner/, "brunner2000"],
  [/Kolmogorov/, "smirnov1948"],
  [/^chi-squared/, "pearson1900"],
  [/^fisher$/, "fisher1922"],
  [/McNemar/, "mcnemar1947"],
  [/Bowker/, "bowker1948"],
  [/Haenszel/, "mantel1959"],
  [/Armitage/, "armitage1955"],
  [/log-rank/, "mantel1966"],
  [/^dunnett$/, "dunnett1955"],
  [/Fieller/, "fieller1954"],
  [/Sobel/, "sobel1982"],
  [/Brookmeyer/, "brookmeyer1982"],
  [/Spearman/, "spearman1904"],
  [/Kendall/, "kendall1938"],
  [/Hodges/, "hodges1963"],
  [/Cliff/, "cliff1993"],
  [/Hedges/, "hedges1981"],
  [/Cohen's d/, "cohen1988"],
  [/^Cohen's kappa/, "cohen1960"],
  [/weighted kappa/, "cohen1968"],
  [/^Fleiss/, "fleiss1971"],
  [/^intraclass/, "shrout1979"],
  [/^Cronbach/, "cronbach1951"],
  [/Feldt/, "feldt1987"],
  [/^delong$|DeLong/, "delong1988"],
  [/Farrington/, "farrington1990"],
  [/^cluster-mass$/, "maris2007"],
];

function surnamesOf({ authors }: Work): string {
  const names = authors.split(/, (?:& )?/).filter((part) => !/^\p{Lu}\.|^Jr/u.test(part));
  return names.length > 2 ? `${names[0]} et al.` : names.join(" & ");
}

const inOrder = (a: Work, b: Work): number => a.authors.localeCompare(b.authors, "en") || a.year - b.year;

/** Cites works in the text, each once, and keeps the list of them. */
export class Citations {
  private readonly cited = new Set<Work>();

  /** " (Efron, 1987)", or "" if all have been cited. */
  of(...keys: WorkKey[]): string {
    const works = [...new Set(keys)].map((key): Work => WORKS[key]).filter((work) => !this.cited.has(work));
    for (const work of works) this.cited.add(work);
    return works.length > 0
      ? ` (${works
          .sort(inOrder)
          .map((work) => `${surnamesOf(work)}, ${work.year}`)
          .join("; ")})`
      : "";
  }

  /** The works that these words call for, and any others. */
  for(words: readonly string[], ...others: WorkKey[]): string {
    return this.of(
      ...SOURCES.flatMap(([pattern, ...keys]) => (words.some((each) => pattern.test(each)) ? keys : [])),
      ...others,
    );
  }

  references(): Rich[] {
    return [...this.cited].sort(inOrder).map(({ authors, year, title, chapter, volume, place }) => {
      const source = volume
        ? rich`${title}${/[.?!]$/.test(title) ? "" : "."} ${italic(volume)}`
        : joined([chapter, italic(title)], " ");
      return rich`${authors}${authors.endsWith(".") ? "" : "."} (${String(year)}). ${source}${place}.`;
    });
  }
}
