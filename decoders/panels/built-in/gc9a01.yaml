# GalaxyCore GC9A01A.
formatVersion: 1
extends: dcs
name: GalaxyCore GC9A01A
datasheet: GC9A01A

controller:
  buses:
    3-line: { depths: [12, 16, 18] }
    4-line: { depths: [12, 16, 18] }
    '8080': { depths: [12, 16, 18] }
  memory: { width: 240, height: 240 }
