# Sitronix ST7735.
formatVersion: 1
extends: dcs
name: Sitronix ST7735
datasheet: ST7735

controller:
  buses:
    3-line: { depths: [12, 16, 18] }
    4-line: { depths: [12, 16, 18] }
    '8080': { depths: [12, 16, 18] }
  memory: { width: 132, height: 162 }
