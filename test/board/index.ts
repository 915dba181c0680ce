/**
 * A simulated host and logic analyzer. It shares no code with the decoders that it tests.
 * A board is untidy, in a way that its seed decides, unless it has `untidiness: TIDY`.
 *
 *     const { capture, frame, timingOf, writeSr } = simulate(
 *       {
 *         video: { ...UPS051, hStart: 74 },
 *         serial: [0x051e, 0x055f],
 *         faults: [{ kind: 'setup', pins: ['d3'], ns: 2.6, lines: [100] }],
 *       },
 *       { sampleRateHz: 200e6, driftPpm: 40, jitterNs: 0.2 },
 *     );
 */
export type { Analyzer, Board, Fault, SerialTiming, Transfer, Video } from './board.ts';
export * from './dcs-drawing.ts';
export * from './dcs-host.ts';
export * from './modes.ts';
export * from './pictures.ts';
export { type Pin, pinsOf } from './pins.ts';
export { shuffled } from './random.ts';
export { simulate } from './simulate.ts';
export { BLANKINGS, TIDY, WANDER } from './specimen.ts';
