/** The formats that an init is written in, with the file endings that stand for them. */

export const INIT_FORMATS = {
  c: ['.c', '.h', '.cpp', '.hpp', '.ino'],
  'mipi-dbi': ['.txt'],
  esphome: ['.yaml', '.yml'],
} as const;

export type InitFormat = keyof typeof INIT_FORMATS;
