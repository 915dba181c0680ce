# AUO A024CN02 V7, 2.36 inches, 480 x 234 delta dots. Specification 0.1a of 2006-03-06.
formatVersion: 1
extends: shared/auo-slow-serial.yaml
name: AUO A024CN02
datasheet: A024CN02

modes:
  ups051: { encoding: delta-rgb, activeClocks: 480, standards: [ntsc, pal] }
  ups052-320: { encoding: rgb-dummy, activeClocks: 1280, standards: [ntsc, pal] }
  ups052-360: { encoding: rgb-dummy, activeClocks: 1440, standards: [ntsc, pal] }
  yuv640: { encoding: yuv422, activeClocks: 1280, standards: [ntsc, pal] }
  yuv720: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal] }
  ccir656: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal], framing: embedded }

symbols:
  clock.frequency: Fclk
  h.back_porch: Ths
  v.back_porch: Tstv

limits:
  ac:
    section: B.4.a
    rows:
      h.period us: { symbol: Th, min: 60, typ: 63.56, max: 67 }
      vsync.setup: { symbol: Tvst, min: 12 }
      vsync.hold: { symbol: Tvhd, min: 12 }
      hsync.setup: { symbol: Thst, min: 12 }
      hsync.hold: { symbol: Thhd, min: 12 }
      data.setup: { symbol: Tdsu, min: 12 }
      data.hold: { symbol: Tdhd, min: 12 }
  syncs:
    section: B.4.a
    when: { mode: &sync-modes [ups051, ups052-320, ups052-360, yuv640, yuv720] }
    rows:
      h.sync: { symbol: Twh, min: 1 }
      v.back_porch odd: { min: 6, typ: 13, max: 21 }
      v.back_porch even:
        min: 6.5
        typ: 13.5
        max: 21.5
        assumption: Tstv is half a line longer in the even field, as on its siblings.
      h.front_porch: &fits
        min: 0
        assumption: The picture must end before the next sync; the datasheet gives no front porch.
      v.front_porch: *fits
  duty:
    section: B.4.c-e
    rows:
      clock.duty: { symbol: Tcw, min: 40, typ: 50, max: 60 }
  ups051:
    section: B.4.c
    when: { mode: ups051 }
    rows:
      clock.frequency: { typ: 9.7 }
      h.active:
        {
          section: A,
          min: 480,
          max: 480,
          assumption: 'UPS051 has one clock for each of the 480 dots.',
        }
      h.back_porch: { min: 84, typ: 100, max: 115 }
  pixels-320:
    section: B.4.d
    when: { mode: [ups052-320, yuv640] }
    rows:
      clock.frequency: { typ: 24.54 }
      h.active:
        section: F
        min: 1280
        max: 1280
        assumption: &four-clocks A line has 320 or 360 pixels, as the YUV formula counts them, of four clocks each.
      h.back_porch: { min: 233, typ: 249, max: 264 }
  pixels-360:
    section: B.4.d
    when: { mode: [ups052-360, yuv720] }
    rows:
      clock.frequency: { typ: 27 }
      h.active: &360-pixels { section: F, min: 1440, max: 1440, assumption: *four-clocks }
      h.back_porch: { min: 233, typ: 249, max: 264 }
  ntsc:
    section: B.4.f
    when: { mode: *sync-modes, standard: ntsc }
    rows:
      v.active: { min: 240, max: 240 }
  ccir656-lines:
    section: B.4.f
    when: { mode: ccir656, standard: ntsc }
    rows:
      v.active:
        min: 240
        max: 244
        assumption: NTSC has 240 active lines; the 243 or 244 that encoders send are accepted too.
  pal:
    section: B.4.f
    when: { standard: pal }
    rows:
      v.active: { min: 280, max: 288 } # PALM chooses one or the other.
  ccir656:
    section: B.4.e
    when: { mode: ccir656 }
    rows:
      clock.frequency: { typ: 27 }
      h.active: *360-pixels
      h.back_porch: { min: 257, typ: 273, max: 288, assumption: 'In CCIR656, Ths counts from EAV.' }
  ccir656-ntsc:
    section: B.4.a
    when: { mode: ccir656, standard: ntsc }
    rows:
      v.back_porch odd:
        min: 11
        typ: 18
        max: 26
        assumption: &from-v In CCIR656, Tstv counts from where V rises, and its second row is for PAL.
  ccir656-pal:
    section: B.4.a
    when: { mode: ccir656, standard: pal }
    rows:
      v.back_porch odd: { min: 17, typ: 24, max: 32, assumption: *from-v }
  serial: { section: B.4.a }

serial:
  section: B.4.f
  registerSection: B.4.f
  length: 16
  word: A2-A0 0 D11-D0
  keeps: first
  reset: { field: GRB, value: 0, latched: true }
  assumptions:
    keeps: Of a long transfer the first 16 bits count; the datasheet does not say.
    takesEffect: Writes other than GRB wait for VSYNC, as on its siblings.

registers:
  R0:
    dontCare: 10-4
    fields:
      GRB:
        {
          bits: 3,
          default: 1,
          about: Global reset,
          atOnce: true,
          values: [held in reset, no reset],
        }
      STB: { bits: 2, default: 1, about: Standby, values: [standby, normal operation] }
      # The tables have a default of 1 and the text 0.
      SHDB:
        {
          bits: 1,
          advised: 1,
          about: Backlight converter,
          values: [DC-DC converter off, DC-DC converter on],
        }
      SHCB:
        { bits: 0, default: 1, about: Gate voltage pump, values: [charge pump off, charge pump on] }
  R2:
    dontCare: 11-4
    fields:
      FPOL:
        {
          bits: 3,
          default: 0,
          about: Named but not described,
          values: [usual level, not described],
        }
      VSET:
        {
          bits: 2,
          default: 0,
          about: Named but not described,
          values: [usual level, not described],
        }
      U/D: { bits: 1, default: 1, about: Vertical scan, values: [bottom to top, top to bottom] }
      SHL: { bits: 0, default: 1, about: Horizontal scan, values: [right to left, left to right] }
  R3:
    dontCare: 11-5
    fields:
      PALM:
        bits: 4
        default: 0
        about: Active lines in PAL
        values: [280 lines in PAL, 288 lines in PAL]
      PAL: { bits: 3, default: 0, about: Video standard, values: [NTSC, PAL] }
      # Each table of defaults has another SEL.
      SEL:
        bits: 2-0
        about: Input format
        values:
          - UPS051, 9.7 MHz
          - UPS052, 24.54 MHz
          - UPS052, 27 MHz
          - YUV mode A, 24.54 MHz
          - YUV mode A, 27 MHz
          - YUV mode B, 24.54 MHz
          - YUV mode B, 27 MHz
          - CCIR656, 27 MHz
  R6:
    dontCare: 11-3
    fields:
      VSCL:
        bits: 2-0
        default: 6
        about: VCOM swing
        values:
          [
            &illegible level not legible in the datasheet,
            6.4 V,
            5.0 V,
            5.2 V,
            5.4 V,
            5.6 V,
            5.8 V,
            *illegible,
          ]
  R7:
    dontCare: 11-5
    fields:
      TEST_MODE: { bits: 4-2, default: 0, about: For the maker’s tests, values: [no test] }
      AVGY:
        {
          bits: 1,
          default: 1,
          about: Luma of a pixel pair,
          values: [first luma only, mean of both lumas],
        }
      DMDA:
        {
          bits: 0,
          default: 1,
          about: Delta alignment,
          values: [data not aligned to the dots, data aligned to the dots],
        }

init:
  DC-DC converter on:
    section: B.4.f
    set: { SHDB: 1 }
    assumption: &as-init The tables of default settings are what a host should write, since they differ by mode and from the text.
  UPS051: { section: B.4.f, when: { mode: ups051 }, set: { SEL: 0 }, assumption: *as-init }
  UPS052: { section: B.4.f, when: { mode: ups052-320 }, set: { SEL: 1 }, assumption: *as-init }
  CCIR656: { section: B.4.f, when: { mode: ccir656 }, set: { SEL: 7 }, assumption: *as-init }

settings:
  modes:
    ups051: { when: { SEL: 0 }, value: [ups051], section: B.4.b }
    ups052-320: { when: { SEL: 1 }, value: [ups052-320], section: B.4.b }
    ups052-360: { when: { SEL: 2 }, value: [ups052-360], section: B.4.b }
    yuv640: { when: { SEL: [3, 5] }, value: [yuv640], section: B.4.b }
    yuv720: { when: { SEL: [4, 6] }, value: [yuv720], section: B.4.b }
    ccir656: { when: { SEL: 7 }, value: [ccir656], section: B.4.b }
  standard:
    ntsc: { when: { PAL: 0 }, value: ntsc }
    pal: { when: { PAL: 1 }, value: pal }
  power:
    reset: { when: { GRB: 0 }, value: reset }
    standby: { when: { STB: 0 }, value: standby }
    running: { when: { STB: 1 }, value: 'on' }
  screen:
    no-gate-supply: { when: { SHCB: 0 }, value: dark }
    external-backlight:
      when: { SHDB: 0 }
      value: picture
      assumption: With SHDB = 0 the backlight has a driver of its own; on the panel’s converter it stays dark.
    picture: { value: picture }
  byteOrder:
    ccir656: { when: { mode: ccir656 }, value: CbYCrY }
    mode-a:
      when: { SEL: [3, 4] }
      value: CbYCrY
      assumption: YUV mode A is Cb Y Cr Y, as one driver has it.
    mode-b:
      {
        when: { SEL: [5, 6] },
        value: CrYCbY,
        assumption: YUV mode B is Cr Y Cb Y; that is a guess.,
      }
  dotOrder:
    normal:
      when: { SHL: 1, U/D: 1 }
      value: [RGB, GBR]
      assumption: UPS051 lines alternate R G B and G B R, starting with R G B, as one driver sends them.
    rotated:
      when: { SHL: 0, U/D: 0 }
      value: [RBG, BGR]
      assumption: &turned With a reversed scan, the UPS051 dot order is the normal one mirrored.
    mirrored: { when: { SHL: 0, U/D: 1 }, value: [BGR, RBG], assumption: *turned }
    flipped: { when: { SHL: 1, U/D: 0 }, value: [GBR, RGB], assumption: *turned }
  hStart:
    ups051:
      when: { mode: ups051 }
      section: B.4.c
      value: 100
      assumption: &typical-ths Data starts at the typical Ths, as no listed register sets it.
    others:
      when: { mode: [ups052-320, ups052-360, yuv640, yuv720] }
      section: B.4.d
      value: 249
      assumption: *typical-ths
  vStartOdd: &line-13
    syncs:
      when: { mode: *sync-modes }
      section: B.4.a
      value: 13
      assumption: The picture starts on line 13, the typical Tstv, as no listed register sets it.
  vStartEven: *line-13
  activeLines:
    ntsc: { when: { standard: ntsc }, value: 240 }
    ccir656: { when: { mode: ccir656 }, value: 288 }
    pal-280: { when: { PALM: 0 }, value: 280 }
    pal-288: { when: { PALM: 1 }, value: 288 }
  mirrorX:
    reversed: { when: { SHL: 0 }, value: true }
    normal: { when: { SHL: 1 }, value: false }
  mirrorY:
    reversed: { when: { U/D: 0 }, value: true }
    normal: { when: { U/D: 1 }, value: false }
  yuvFormula:
    first:
      when: { AVGY: 0 }
      section: F
      value:
        &bt601 {
          gain: 1.164,
          black: 16,
          rCr: 1.596,
          gCr: 0.813,
          gCb: 0.392,
          bCb: 2.017,
          luma: first,
        }
      assumption: &less-128 Blue takes Cb less 128, which the printed formula omits.
    mean:
      { when: { AVGY: 1 }, section: F, value: { <<: *bt601, luma: mean }, assumption: *less-128 }

notChecked:
  outputs: The delays of the driver’s own outputs (Tst, Tgst, Thso, Thgo, Thgz, Thq, Thf), and Fosc.
  thc: Thc, as an edge of HSYNC is always within one clock of DCLK.
  period: The typical DCLK period, which restates the frequency less exactly.
