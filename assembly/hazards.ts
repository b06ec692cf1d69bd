// AssemblyScript. Cox's partial likelihood, with Efron's treatment of ties. The cases run back through time. Only the values of the
// model's matrix that are not 0 cost anything, so the time grows in step with a factor's levels, and not as their square.
import { exponentials } from "./elementary";

// A case has pairs of doubles at these places.
/** Its weight, and its weight if it failed. */
const PART = 0;
/** Two masks: all ones if it shares its stratum with the case before, and all ones if their events are tied. */
const CARRIES = 16;
/** At the last of some tied events, three sums over them. Each is of 1 over the risk set, and of 1 over its square. */
const PLAIN = 32;
/** The same, times the share of the tied cases that has gone, and times the square of that share. */
const GONE = 48;
const GONE_TWICE = 64;
const CASE = 80;

/** An entry is two neighbouring values of a case's row, followed by their place in it, in bytes. */
const PLACE = 16;
const ENTRY = 24;

/** Sets out the listed rows as cases. `keys` has for each row the number of its stratum, and that of its set of tied events. */
export function packCases(rows: usize, count: i32, weights: usize, y: usize, keys: usize, cases: usize): void {
  let last = i64x2.splat(-1);
  for (const end = rows + 4 * count; rows < end; rows += 4, cases += CASE) {
    const at = 8 * load<i32>(rows);
    const key = i64x2.extend_low_i32x4_s(v128.load64_zero(keys + at));
    store<f64>(cases, load<f64>(weights + at), PART);
    store<f64>(cases, load<f64>(weights + at) * load<f64>(y + at), PART + 8);
    v128.store(cases, i64x2.eq(key, last), CARRIES);
    last = key;
  }
  v128.store(cases, i64x2.splat(0), CARRIES);
}

/** With no more pairs of columns than this, every entry is kept, and the loops over them are compiled away. */
const FEW = 2;

/** Gives each listed row of the matrix room for all its entries, with those that are not 0 first. Returns the most of those in a row. */
export function packEntries(matrix: usize, size: i32, rows: usize, count: i32, entries: usize): i32 {
  if (size <= 2) return inline.always(packPairs(matrix, size, 1, rows, count, entries));
  if (size <= 2 * FEW) return inline.always(packPairs(matrix, size, FEW, rows, count, entries));
  return packPairs(matrix, size, (size + 1) >> 1, rows, count, entries);
}

function packPairs(matrix: usize, size: i32, pairs: i32, rows: usize, count: i32, entries: usize): i32 {
  const lastPair = i64x2.replace_lane(i64x2.splat(-1), 1, (size & 1) - 1);
  let most = 1;
  for (const end = rows + 4 * count; rows < end; rows += 4, entries += ENTRY * pairs) {
    const row = matrix + 8 * size * load<i32>(rows);
    let filled = 0;
    for (let pair = 0; pair < pairs; pair++) {
      const both = v128.load(row + 16 * pair);
      const values = pair < pairs - 1 ? both : v128.and(both, lastPair);
      const isFilled = pairs <= FEW || v128.any_true(values);
      const entry = entries + ENTRY * (filled + (pairs - 1 - pair) * (!isFilled as i32));
      v128.store(entry, values);
      store<i32>(entry, 16 * pair, PLACE);
      filled += isFilled as i32;
    }
    most = max(most, filled);
  }
  return most;
}

/** Past this linear predictor, the square of a risk set could overflow. */
const LARGEST_LOG: f64 = 60;

/** Writes the cases' linear predictors. Returns their sum over the events, or NaN if they are too far apart. */
function predict(cases: usize, count: i32, entries: usize, filled: i32, pairs: i32, slopes: usize, out: usize): f64 {
  let total = 0.0;
  let isVast = false;
  for (const end = out + 8 * count; out < end; out += 8, cases += CASE, entries += ENTRY * pairs) {
    let both = f64x2.splat(0);
    for (let k = 0, entry = entries; k < filled; k++, entry += ENTRY)
      both = f64x2.add(both, f64x2.mul(v128.load(entry), v128.load(slopes + load<i32>(entry, PLACE))));
    const linear = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
    store<f64>(out, linear);
    total += load<f64>(cases, PART + 8) * linear;
    if (abs(linear) > LARGEST_LOG) isVast = true;
  }
  return isVast ? NaN : total;
}

function inversesOf(riskSet: f64): v128 {
  const inverse = 1 / riskSet;
  return f64x2.replace_lane(f64x2.splat(inverse), 1, inverse * inverse);
}

/** Each of the tied events in turn meets a risk set that has lost one more share of them all. Returns the sum of those sets' logs. */
function meetRiskSets(cases: usize, count: i32, hazards: usize): f64 {
  let atRisk = f64x2.splat(0);
  let tied = 0.0;
  let product = 1.0;
  let logs = 0.0;
  for (const end = hazards + 8 * count; hazards < end; hazards += 8, cases += CASE) {
    const part = f64x2.mul(v128.load(cases, PART), v128.load64_splat(hazards));
    atRisk = f64x2.add(v128.and(atRisk, v128.load(cases, CARRIES)), part);
    tied += load<f64>(cases, PART + 8);
    let plain = f64x2.splat(0);
    let once = plain;
    let twice = plain;
    if (load<i64>(cases, CASE + CARRIES + 8) == 0) {
      for (let gone = 0.0; gone < tied; gone++) {
        const share = gone / tied;
        const left = f64x2.extract_lane(atRisk, 0) - share * f64x2.extract_lane(atRisk, 1);
        const inverses = inline.always(inversesOf(left));
        const shared = f64x2.mul(inverses, f64x2.splat(share));
        plain = f64x2.add(plain, inverses);
        once = f64x2.add(once, shared);
        twice = f64x2.add(twice, f64x2.mul(shared, f64x2.splat(share)));
        product *= left;
        if (product < 1e200 && product > 1e-200) continue;
        logs += Math.log(product);
        product = 1;
      }
      tied = 0;
    }
    v128.store(cases, plain, PLAIN);
    v128.store(cases, once, GONE);
    v128.store(cases, twice, GONE_TWICE);
  }
  return logs + Math.log(product);
}

function addTo(at: usize, factor: f64, values: v128): void {
  v128.store(at, f64x2.add(v128.load(at), f64x2.mul(f64x2.splat(factor), values)));
}

/**
 * Forward through time. A risk set's information is the covariance of its cases' rows, which is a sum over pairs of cases. Over all
 * the sets, a pair counts for as long as the earlier of the two lasted. So each case needs only a running total of those before it.
 */
function addMoments(
  cases: usize,
  count: i32,
  entries: usize,
  filled: i32,
  pairs: i32,
  hazards: usize,
  totals: usize,
): void {
  const line = 16 * pairs;
  const gradient = totals;
  const squares = totals + line;
  // What the earlier cases pair with: for one of a later time, for one that is tied with the last of them, and for this one.
  const forLater = totals + 2 * line;
  const forTied = totals + 3 * line;
  const partners = totals + 4 * line;
  const halves = totals + 5 * line;
  let soFar = f64x2.splat(0);
  let once = soFar;
  let twice = soFar;
  for (let k = count - 1; k >= 0; k--) {
    const own = cases + CASE * k;
    const isInStratum = v128.load64_splat(own, CASE + CARRIES);
    const isTied = v128.load64_splat(own, CASE + CARRIES + 8);
    soFar = f64x2.add(v128.and(soFar, isInStratum), v128.load(own, PLAIN));
    once = f64x2.add(v128.and(once, isTied), v128.load(own, GONE));
    twice = f64x2.add(v128.and(twice, isTied), v128.load(own, GONE_TWICE));
    const lived = f64x2.sub(soFar, once);
    const hazard = load<f64>(own, PART) * load<f64>(hazards + 8 * k);
    const exposure = f64x2.extract_lane(lived, 0);
    const withLater = hazard * f64x2.extract_lane(lived, 1);
    const withTied = hazard * f64x2.extract_lane(f64x2.add(f64x2.sub(lived, once), twice), 1);
    const withItself = 0.5 * (withTied - exposure);

    for (let at = 0; at < line; at += 16) {
      const earlier = v128.and(v128.load(forLater + at), isInStratum);
      v128.store(forLater + at, earlier);
      const paired = v128.bitselect(v128.load(forTied + at), earlier, isTied);
      v128.store(forTied + at, paired);
      v128.store(partners + at, paired);
    }
    const first = entries + ENTRY * pairs * k;
    for (let e = 0, entry = first; e < filled; e++, entry += ENTRY) {
      const values = v128.load(entry);
      const at = pairs == 1 ? 0 : load<i32>(entry, PLACE);
      inline.always(addTo(gradient + at, load<f64>(own, PART + 8) - hazard * exposure, values));
      inline.always(addTo(squares + at, hazard * exposure, f64x2.mul(values, values)));
      inline.always(addTo(forLater + at, withLater, values));
      inline.always(addTo(forTied + at, withTied, values));
      inline.always(addTo(partners + at, withItself, values));
    }
    for (let e = 0, entry = first; e < filled; e++, entry += ENTRY) {
      const row = halves + (pairs == 1 ? 0 : 2 * pairs * load<i32>(entry, PLACE));
      const upper = -hazard * load<f64>(entry);
      const lower = -hazard * load<f64>(entry, 8);
      for (let at = 0; at < line; at += 16) {
        const paired = v128.load(partners + at);
        inline.always(addTo(row + at, upper, paired));
        inline.always(addTo(row + line + at, lower, paired));
      }
    }
  }
}

function likelihoodOf(
  cases: usize,
  count: i32,
  entries: usize,
  filled: i32,
  pairs: i32,
  slopes: usize,
  hazards: usize,
  totals: usize,
): f64 {
  const total = inline.always(predict(cases, count, entries, filled, pairs, slopes, hazards));
  if (isNaN(total)) return NaN;
  exponentials(hazards, count);
  const logs = meetRiskSets(cases, count, hazards);
  inline.always(addMoments(cases, count, entries, filled, pairs, hazards, totals));
  return total - logs;
}

/**
 * Returns the log likelihood, or NaN where the hazards are too far apart. `totals` starts as zeros, in lines of so many `pairs`. It gets the
 * gradient, each column's information before the risk sets' means are taken off, three lines of work, and a square that, added to its transpose, is the information.
 */
export function partialLikelihood(
  cases: usize,
  count: i32,
  entries: usize,
  filled: i32,
  pairs: i32,
  slopes: usize,
  hazards: usize,
  totals: usize,
): f64 {
  if (pairs == 1) return inline.always(likelihoodOf(cases, count, entries, 1, 1, slopes, hazards, totals));
  if (pairs == FEW) return inline.always(likelihoodOf(cases, count, entries, FEW, FEW, slopes, hazards, totals));
  return likelihoodOf(cases, count, entries, filled, pairs, slopes, hazards, totals);
}
