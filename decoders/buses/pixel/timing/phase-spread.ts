/** Where within the sample period clock edges truly fall, and how evenly. */

const BINS = 256;

export class PhaseSpread {
  count = 0;
  private readonly bins = new Uint32Array(BINS);

  add(phase: number): void {
    this.bins[phase]++;
    this.count++;
  }

  /**
   * The most by which any arc of the sample period holds more or less than its share (Kuiper's
   * statistic). Rounding biases the mean of an interval by at most this many samples.
   */
  unevenness(): number {
    let [excess, most, least] = [0, 0, 0];
    for (const count of this.bins) {
      excess += count / this.count - 1 / BINS;
      most = Math.max(most, excess);
      least = Math.min(least, excess);
    }
    return most - least + 1 / BINS;
  }
}

/** Fits a straight line through the ticks of consecutive edges, and writes each one's phase. */
export function fitPhases(edges: Float64Array, phases: Uint8Array): PhaseSpread {
  const n = edges.length;
  const middle = (n - 1) / 2;
  let [sum, moment] = [0, 0];
  for (let k = 0; k < n; k++) {
    sum += edges[k] - edges[0];
    moment += (k - middle) * (edges[k] - edges[0]);
  }
  const period = moment / ((n * (n * n - 1)) / 12);
  const spread = new PhaseSpread();
  for (let k = 0; k < n; k++) {
    const time = sum / n + (k - middle) * period;
    phases[k] = (time - Math.floor(time)) * BINS;
    spread.add(phases[k]);
  }
  return spread;
}
