/** Sample rates as DSView prints them. */
import { rateOf } from '../quantities.ts';

/** After the dot comes the remainder in hertz, unpadded: 1.05 MHz is `1.50000 MHz`. */
export function dsviewRateOf(text: string): number | null {
  // A short one, as in 12.5 MHz, is a plain fraction: no analyzer runs at 12,000,005 Hz.
  const match = /^(\d+)\.(\d{4,9}) ?([mg]hz)$/i.exec(text.trim());
  const whole = match && rateOf(match[1] + match[3]);
  return match && whole ? whole + Number(match[2]) : rateOf(text);
}
