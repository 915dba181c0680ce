# AUO A090VW01 V0, 9 inches, 800 x 480 pixels. Specification 0.2 of 2008-09-17.
formatVersion: 1
extends: shared/auo-slow-serial.yaml
name: AUO A090VW01
datasheet: A090VW01
resetPin: true

modes:
  rgb24-hv: { encoding: rgb24, activeClocks: 800 }
  rgb24-de: { encoding: rgb24, activeClocks: 800, framing: de }

limits:
  ac:
    section: C.4.a
    rows:
      clock.high: { symbol: Tch, min: 8 }
      clock.low: { symbol: Tcl, min: 8 }
      hsync.setup: { symbol: Ths, min: 5 }
      hsync.hold: { symbol: Thh, min: 10 }
      data.setup: { symbol: Tds, min: 5 }
      data.hold: { symbol: Tdh, min: 10 }
      de.setup: { symbol: Tes, min: 4 }
  both-modes:
    section: C.4.c
    rows:
      clock.frequency: { symbol: FDCLK, min: 30.3, typ: 33.26, max: 37.8 }
      h.blanking: { symbol: Thbl, min: 186, typ: 256, max: 383 }
      h.active: { symbol: Thd, typ: 800 }
      v.blanking: { symbol: Tvbl, min: 37, typ: 45, max: 52 }
      v.active: { symbol: Tvd, typ: 480 }
  hv-mode:
    section: C.4.c
    when: { mode: rgb24-hv }
    rows:
      clock.period: { symbol: TDCLK, min: 26.5, typ: 30.06, max: 33 }
      h.period: { symbol: Th, min: 986, typ: 1056, max: 1183 }
      h.front_porch: { symbol: Thf, typ: 40 }
      h.back_porch: { symbol: The, min: 146, typ: 216, max: 343 }
      h.sync: { symbol: Thw, min: 1, typ: 128, max: 136 }
      h.after_sync: { symbol: Thb, min: 10, typ: 88, max: 342 }
      v.period: { symbol: Tv, min: 517, typ: 525, max: 532 }
      v.front_porch: { symbol: Tvf, typ: 13 }
      v.back_porch: { symbol: Tve, min: 24, typ: 32, max: 39 }
      v.sync: { symbol: Tvw, min: 1, typ: 3 }
  serial: { section: C.4.a }

serial:
  section: C.5.a
  registerSection: C.5.b
  length: 16
  word: A6-A0 R D7-D0
  keeps: first
  reset: { field: GRB, value: 0 }

registers:
  R0:
    fields:
      STB: { bits: 1, default: 0, about: Standby, values: [normal operation, standby] }
      GRB:
        {
          bits: 0,
          default: 1,
          about: Global reset,
          atOnce: true,
          values: [reset all registers, no reset],
        }
  R4:
    fields:
      DEM:
        {
          bits: 7-6,
          default: 0,
          about: Framing,
          atOnce: [3],
          values: [auto-detect, auto-detect, HV mode, DE mode],
        }
      VDL: { bits: 3-0, default: 8, about: Vertical back porch, offset: 24, text: '{} lines' }
  R13:
    fields:
      EN_EXT_GAMMA:
        bits: 0
        default: 0
        about: Gamma source, unless the EXT_GAMMA pin is high
        values: [internal gamma, gamma from V1 to V14]

settings:
  modes:
    auto: { when: { DEM: [0, 1] }, value: [rgb24-hv, rgb24-de] }
    hv: { when: { DEM: 2 }, value: [rgb24-hv] }
    de: { when: { DEM: 3 }, value: [rgb24-de] }
  power:
    standby: { when: { STB: 1 }, value: standby }
    running: { when: { STB: 0 }, value: 'on' }
  deActive:
    always:
      section: C.1
      value: low
      assumption: DE is active low as printed, though hosts of sibling panels drive it high.
  vStartOdd: &vdl
    hv:
      when: { mode: rgb24-hv }
      plus: { VDL: 1 }
      assumption: The picture starts on line 24 + VDL, which fits the range and the default of Tve.
  vStartEven: *vdl
  activeLines:
    always: { value: 480, section: C.4.c }

notChecked:
  hdl: The exact horizontal start, as the address of HDL is not given; only the range of The is judged.
  unlisted: VSYNC setup and hold, DE hold and the reset pulse have no limit, and are only shown.
  scan: The scan direction, which the CHUD and CHLR pins set.
  tid: Tid, the delay of the panel’s own answer to a read.
