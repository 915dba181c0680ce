# Sitronix ST7701S.
formatVersion: 1
extends: dcs
name: Sitronix ST7701S
datasheet: ST7701S

controller:
  buses:
    3-line: { depths: [] }
    4-line: { depths: [] }
    '8080': null
  banks:
    BK0: { CN2: 1, BKxSEL: 0 }
    BK1: { CN2: 1, BKxSEL: 1 }
    BK3: { CN2: 1, BKxSEL: 3 }

commands:
  CASET: null
  RASET: null
  RAMWR: null
  RAMWRC: null
  CND2BKxSEL:
    opcode: 0xFF
    about: Select a bank
    default: [0x77, 0x01, 0x00, 0x00, 0x00]
    fields:
      CN2: { byte: 5, bits: 4, values: [no bank, a bank] }
      BKxSEL: { byte: 5, bits: 1-0, values: { 0: BK0, 1: BK1, 3: BK3 } }
  PVGAMCTRL: { opcode: 0xB0, bank: BK0, about: Positive gamma, parameters: 16 }
  NVGAMCTRL: { opcode: 0xB1, bank: BK0, about: Negative gamma, parameters: 16 }
  LNESET: { opcode: 0xC0, bank: BK0, about: Lines, default: [0x6B, 0x00] }
  RGBCTRL: { opcode: 0xC3, bank: BK0, about: RGB port, default: [0x00, 0x10, 0x08] }
