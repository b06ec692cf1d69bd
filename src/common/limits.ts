/** Sizes past which a request is refused at once. docs/performance.md gives the reasons. */
export const LIMITS = {
  /** Cells in one data set. */
  values: 25_000_000,
  /** Resamples for a test, which keeps only counts. */
  resamples: 1_000_000_000,
  /** Resamples behind an interval, all of which are kept. A test may use more in the same run. */
  intervalResamples: 1_000_000,
  /** The total of a table of counts. */
  count: 2_000_000_000,
  /** The most replicates that `--replicates` keeps of each kind, over all rows. */
  replicates: 2e7,
} as const;
