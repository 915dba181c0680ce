# The timing of the ILI9341's 8080 and RGB ports, which the GC9A01A's datasheet repeats.
formatVersion: 1
extends: rgb-port.yaml

limits:
  parallel:
    rows:
      wr.cycle: { symbol: twc, min: 66 }
      wr.high: { symbol: twrh, min: 15 }
      wr.low: { symbol: twrl, min: 15 }
      wr.data_setup: { symbol: tdst, min: 10 }
      wr.data_hold: { symbol: tdht, min: 10 }
      wr.cs_setup: { symbol: tcs, min: 15 }
  rgb:
    rows:
      clock.high: { symbol: PWDH, min: 15 }
      clock.low: { symbol: PWDL, min: 15 }
      data.setup: { symbol: tPDS, min: 15 }
      data.hold: { symbol: tPDH, min: 15 }
      de.setup: { symbol: tENS, min: 15 }
      de.hold: { symbol: tENH, min: 15 }
      hsync.setup: { symbol: tSYNCS, min: 15 }
      hsync.hold: { symbol: tSYNCH, min: 15 }
      vsync.setup: { symbol: tSYNCS, min: 15 }
      vsync.hold: { symbol: tSYNCH, min: 15 }
  rgb-clock:
    when: { mode: [rgb24-de, rgb24-hv] }
    rows:
      clock.period: { symbol: tCYCD, min: 100 }
  serial-rgb-clock:
    when: { mode: [serial-rgb-de, serial-rgb-hv] }
    rows:
      clock.period:
        symbol: tCYCD
        min: 100
        assumption: The 6-bit port needs the 100 ns that is printed, though that is too slow for 60 Hz.
  line:
    when: { mode: [rgb24-de, rgb24-hv] }
    rows:
      h.sync: { symbol: Hsync, min: 2, typ: 10, max: 16 }
      h.after_sync: { symbol: HBP, min: 2, typ: 20, max: 24 }
      h.front_porch: { symbol: HFP, min: 2, typ: 10, max: 16 }
  field:
    rows:
      v.sync: { symbol: Vsync, min: 1, typ: 2, max: 4 }
      v.after_sync: { symbol: VBP, min: 1, typ: 2 }
      v.front_porch: { symbol: VFP, min: 3, typ: 4 }
