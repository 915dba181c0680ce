/** Reads captures the slow and obvious way, and holds every block to the contract on the way. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Capture, ReadOptions, Selection } from '../../captures/capture.ts';
import { InputError } from '../../captures/input-error.ts';
import { openCapture, type OpenOptions } from '../../captures/open.ts';
import { scratchFolder } from '../environment.ts';

export interface Reading {
  /** The first tick and its levels, then each tick at which they differ. */
  changes: [tick: number, levels: number][];
  /** Only the changes that are edges. */
  edgeTicks: number[];
  gaps: [from: number, to: number][];
  endTick: number;
}

function demand(holds: boolean, rule: string): void {
  if (!holds) throw new Error(`A block breaks the contract: ${rule}`);
}

export async function readAll(
  capture: Capture,
  selection?: Selection,
  options?: ReadOptions,
): Promise<Reading> {
  const reading: Reading = { changes: [], edgeTicks: [], gaps: [], endTick: 0 };
  const { changes } = reading;
  const record = (tick: number, levels: number): void => {
    if (changes.at(-1)?.[0] === tick) changes.pop();
    if (changes.at(-1)?.[1] !== levels) changes.push([tick, levels]);
  };
  const all = capture.channels.slice(0, 32).map((_, i) => i);
  for await (const block of capture.read(selection ?? all, options)) {
    const { startTick, endTick, afterGap } = block;
    demand(Number.isInteger(startTick) && Number.isInteger(endTick), 'whole bounds');
    demand(startTick >= reading.endTick && endTick > startTick, 'blocks move on');
    demand(
      changes.length === 0 ? !afterGap : afterGap || startTick === reading.endTick,
      'gaps are marked',
    );
    if (afterGap) reading.gaps.push([reading.endTick, startTick]);
    record(startTick, block.before);
    for (let i = 0; i < block.count; i++) {
      const tick = block.ticks[i];
      demand(Number.isInteger(tick) && tick < endTick, 'ticks are whole and inside');
      demand(i === 0 ? tick >= startTick : tick > block.ticks[i - 1], 'ticks rise');
      demand(block.levels[i] !== (i === 0 ? block.before : block.levels[i - 1]), 'levels change');
      record(tick, block.levels[i]);
      reading.edgeTicks.push(tick);
    }
    reading.endTick = endTick;
  }
  return reading;
}

/** The same from plain samples, as the truth to compare with. */
export function readingOf(
  samples: ArrayLike<number>,
  fromTick = 0,
  toTick = samples.length,
): Reading {
  const endTick = Math.min(toTick, samples.length);
  const reading: Reading = {
    changes: [],
    edgeTicks: [],
    gaps: [],
    endTick: fromTick < endTick ? endTick : 0,
  };
  for (let tick = fromTick; tick < endTick; tick++) {
    const isEdge = tick > 0 && samples[tick] !== samples[tick - 1];
    if (isEdge) reading.edgeTicks.push(tick);
    if (isEdge || tick === fromTick) reading.changes.push([tick, samples[tick] | 0]);
  }
  return reading;
}

export function namesOf(capture: Capture): string[] {
  return capture.channels.map(({ name }) => name);
}

/** Call it at the top of a test file. */
export function captureFiles() {
  const folder = scratchFolder();
  let count = 0;
  /** With no telling extension: formats are known by their content. */
  const save = (content: string | Uint8Array, name = `capture-${count++}`): string => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const open = (content: string | Uint8Array, options?: OpenOptions) =>
    openCapture(save(content), options);
  /** The message that refuses it. */
  const refusal = async (content: string | Uint8Array, options?: OpenOptions): Promise<string> => {
    try {
      await readAll(await open(content, options));
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
    throw new Error('It was not refused');
  };
  return { folder, save, open, refusal };
}
