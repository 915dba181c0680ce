# Sitronix ST7789V.
formatVersion: 1
extends: dcs
name: Sitronix ST7789V
datasheet: ST7789V

controller:
  buses:
    3-line: { depths: [12, 16, 18, 24] }
    4-line: { depths: [12, 16, 18, 24] }
    '8080': { depths: [12, 16, 18, 24] }
  memory: { width: 240, height: 320 }

commands:
  COLMOD: { default: [0x66], survivesReset: true }
  MADCTL: { survivesReset: true }

limits:
  parallel:
    section: 7.4
    rows:
      wr.cycle: { min: 66, exceeded: Working boards run it down to about 50 ns. }
      wr.high: { min: 15 }
      wr.low: { min: 15 }
      wr.data_setup: { min: 10 }
      wr.data_hold: { min: 10 }
  serial:
    section: 7.4
    rows:
      spi.sda_setup: { min: 10 }
      spi.sda_hold: { min: 10 }
