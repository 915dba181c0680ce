# The RGB port that the ST7789V, ILI9341 and GC9A01A have in common: 240 pixels a line, on 18, 16 or 6 lanes.
formatVersion: 1
extends: dcs

modes:
  rgb24-de: { encoding: rgb24, activeClocks: 240, framing: de, needsSyncs: true }
  rgb24-hv: { encoding: rgb24, activeClocks: 240 }
  serial-rgb-de: { encoding: serial-rgb, activeClocks: 720, framing: de, needsSyncs: true }
  serial-rgb-hv: { encoding: serial-rgb, activeClocks: 720 }

settings:
  modes:
    own-clock: { when: { DM: [0, 2, 3] }, value: [] }
    no-framing: { when: { RCM: 0-1 }, value: [] }
    de: { when: { DM: 1, RM: 1, RCM: 2, RIM: 0 }, value: [rgb24-de] }
    hv: { when: { DM: 1, RM: 1, RCM: 3, RIM: 0 }, value: [rgb24-hv] }
    serial-de: { when: { DM: 1, RM: 1, RCM: 2, RIM: 1 }, value: [serial-rgb-de] }
    serial-hv: { when: { DM: 1, RM: 1, RCM: 3, RIM: 1 }, value: [serial-rgb-hv] }
    not-written:
      when: { RM: 0 }
      value: []
      assumption: RGB video needs RM = 1, even where it bypasses the memory.
  clockEdge:
    rising: { when: { DPL: 0 }, value: rising }
    falling: { when: { DPL: 1 }, value: falling }
  hsyncActive:
    low: { when: { HSPL: 0 }, value: low }
    high: { when: { HSPL: 1 }, value: high }
  vsyncActive:
    low: { when: { VSPL: 0 }, value: low }
    high: { when: { VSPL: 1 }, value: high }
  deActive:
    high: { when: { EPL: 0 }, value: high }
    low: { when: { EPL: 1 }, value: low }
  colourPins:
    bits-18: { when: { DPI: 6 }, value: [17-12, 11-6, 5-0] }
    bits-16: { when: { DPI: 5 }, value: [17-13, 11-6, 5-1] }
  vStartOdd:
    hv:
      when: { mode: [rgb24-hv, serial-rgb-hv] }
      plus: { VBP: 1 }
      assumption: In sync mode, VBP counts from the start of VSYNC.
