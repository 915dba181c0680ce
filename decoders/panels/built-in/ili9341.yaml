# Ilitek ILI9341.
formatVersion: 1
extends: dcs
name: Ilitek ILI9341
datasheet: ILI9341

controller:
  buses:
    3-line: { depths: [16, 18] }
    4-line: { depths: [16, 18] }
    '8080': { depths: [16, 18] }
  memory: { width: 240, height: 320 }

commands:
  COLMOD: { default: [0x66], survivesReset: true }
  MADCTL: { survivesReset: true }

limits:
  parallel:
    section: 18.3
    rows:
      wr.cycle: { min: 66, exceeded: Working boards run it down to about 50 ns. }
      wr.high: { min: 15 }
      wr.low: { min: 15 }
      wr.data_setup: { min: 10 }
      wr.data_hold: { min: 10 }
