/** The options of every command that opens a capture. */
import type { Command } from 'commander';
import { rate, wholeNumber } from './parsers.ts';

export interface CaptureFlags {
  readonly samplerate?: number;
  readonly rawWidth?: number;
  readonly sigrokCli?: string;
  readonly inputFormat?: string;
}

export function addCaptureOptions(command: Command): Command {
  return command
    .optionsGroup('Reading the capture:')
    .option('--samplerate <rate>', 'the sample rate, if the file lacks it: 200M, 200MHz, 2e8', rate)
    .option('--raw-width <bits>', 'read raw binary samples of this width', wholeNumber(1, 1024))
    .option('--input-format <id>', 'read the file through this input format of sigrok-cli')
    .option('--sigrok-cli <path>', 'the sigrok-cli program, if it is not on PATH')
    .optionsGroup('Options:');
}
