# Ilitek ILI9488.
formatVersion: 1
extends: dcs
name: Ilitek ILI9488
datasheet: ILI9488

controller:
  buses:
    3-line: { depths: [3, 18] }
    4-line: { depths: [3, 18] }
    '8080': { depths: [3, 16, 18, 24] }
  memory: { width: 320, height: 480 }
