# AUO A025BN02 V5, 2.5 inches, 640 x 240 delta dots. Specification 0.4 of 2007-08-28.
formatVersion: 1
extends: shared/auo-8-bit.yaml
name: AUO A025BN02
datasheet: A025BN02

modes:
  ups051: { activeClocks: 640 }

limits:
  ac:
    section: B.4
    rows:
      clock.period: { symbol: tDCLK, min: 35 }
      clock.duty: { symbol: Tcwh/Tcwl, min: 40, typ: 50, max: 60 }
      h.period us:
        symbol: Th
        max: 67
        assumption: Section B.4 ends the line period at 67 µs, but a note on UPS051 names 68 µs; between them it only warns.
      vsync.setup: { min: 12 }
      vsync.hold: { min: 12 }
      hsync.setup: { min: 12 }
      hsync.hold: { min: 12 }
      data.setup: { min: 12 }
      data.hold: { min: 12 }
  # The note's 68 µs is the shortest UPS051 line at the slowest clock: 768 / 11.29 MHz.
  longest-line:
    section: B.4, B.5.a
    rows:
      h.period us: { symbol: Th, min: 60, typ: 63.56, max: 68.03 }
  sync-widths:
    rows:
      h.sync: { max: 96 }
  ups051:
    section: B.5.a
    when: { mode: ups051 }
    rows:
      clock.frequency: { min: 11.29, typ: 13.5, max: 13.59 }
      h.period: { min: 768, typ: 858, max: 864 }
      h.active: { min: 640, max: 640 }
      h.back_porch: { min: 20, typ: 30, max: 121 }
      h.front_porch: { min: 103, typ: 188 }
      h.sync_clearance: { min: 1 }
      v.period: { min: 241, typ: 262.5 }
      v.active: { min: 240, max: 240 }
      v.back_porch odd: { min: 3, typ: 21, max: 31 }
      v.back_porch even: { min: 3.5, typ: 21.5, max: 31.5 }
      v.front_porch odd: { min: 1, typ: 1.5 }
      v.front_porch even: { min: 1, typ: 1 }
      v.frame: { typ: 525 }
  # The other tables give typical values only. For the sync widths, section B.4 applies.
  ups052-320-ntsc:
    section: B.5.b.1
    when: { mode: ups052-320, standard: ntsc }
    rows:
      clock.frequency: { typ: 24.535 }
      h.period: { typ: 1560 }
      h.active: { symbol: thdisp, typ: 1280 }
      h.back_porch: { typ: 241 }
      <<: &ntsc-fields
        v.period: { typ: 262.5 }
        v.active: { symbol: tvdisp, typ: 240 }
        v.back_porch odd: { typ: 21 }
        v.back_porch even: { typ: 21.5 }
        v.front_porch odd: { typ: 1.5 }
        v.front_porch even: { typ: 1 }
        v.frame: { typ: 525 }
  ups052-320-pal:
    section: B.5.b.2
    when: { mode: ups052-320, standard: pal }
    rows:
      clock.frequency: { typ: 24.375 }
      h.period: { typ: 1560 }
      h.active: { symbol: thdisp, typ: 1280 }
      h.back_porch: { typ: 241 }
      <<: &pal-fields
        v.period: { typ: 312.5 }
        v.active: { symbol: tvdisp, typ: 288 }
        v.back_porch odd: { typ: 24 }
        v.back_porch even: { typ: 24.5 }
        v.front_porch odd: { typ: 0.5 }
        v.front_porch even: { typ: 0 }
        v.frame: { typ: 625 }
  ups052-360-ntsc:
    section: B.5.b.3
    when: { mode: ups052-360, standard: ntsc }
    rows:
      clock.frequency: { typ: 27 }
      h.period: { typ: 1716 }
      h.active: { symbol: thdisp, typ: 1440 }
      h.back_porch: { typ: 241 }
      <<: *ntsc-fields
  ups052-360-pal:
    section: B.5.b.4
    when: { mode: ups052-360, standard: pal }
    rows:
      clock.frequency: { typ: 27 }
      h.period: { typ: 1728 }
      h.active: { symbol: thdisp, typ: 1440 }
      h.back_porch: { typ: 241 }
      <<: *pal-fields
  yuv720-ntsc:
    section: B.5.d.1
    when: { mode: yuv720, standard: ntsc }
    rows:
      clock.frequency: { typ: 27 }
      h.period: { typ: 1716 }
      h.active: { symbol: thdisp, typ: 1440 }
      h.back_porch: { typ: 240 }
      <<: *ntsc-fields
  yuv720-pal:
    section: B.5.d.2
    when: { mode: yuv720, standard: pal }
    rows:
      clock.frequency: { typ: 27 }
      h.period: { typ: 1728 }
      h.active: { symbol: thdisp, typ: 1440 }
      h.back_porch: { typ: 240 }
      <<: *pal-fields
  yuv640-ntsc:
    section: B.5.d.3
    when: { mode: yuv640, standard: ntsc }
    rows:
      clock.frequency: { typ: 24.535 }
      h.period: { typ: 1560 }
      h.active: { symbol: thdisp, typ: 1280 }
      h.back_porch: { typ: 240 }
      <<: *ntsc-fields
  yuv640-pal:
    section: B.5.d.4
    when: { mode: yuv640, standard: pal }
    rows:
      clock.frequency: { typ: 24.375 }
      h.period: { typ: 1560 }
      h.active: { symbol: thdisp, typ: 1280 }
      h.back_porch: { typ: 240 }
      <<: *pal-fields
  ccir656-ntsc:
    section: B.5.c.3
    rows: &figure-6
      clock.frequency: { section: B.5.c, assumption: null }
      h.active: { section: B.5.c, assumption: null }
  ccir656-pal: { section: B.5.c.4, rows: *figure-6 }
  power:
    section: G.3
    rows:
      power.off: { min: 5 }

serial:
  section: B.6.a
  registerSection: B.7
  keeps: last

registers:
  R0:
    fields:
      VCOM_AC:
        values: [3.6, 3.8, '4.0', 4.2, 4.4, 4.6, 4.8, 4.8]
        cases:
          upper: { when: { VCAC: 1 }, values: [3.7, 3.9, 4.1, 4.3, 4.5, 4.7, 4.8, 4.8] }
  R1:
    fields:
      VCOM_DC: { default: 0x1E, offset: 0.24 }
  R5:
    fields:
      DRV_FREQ:
        cases:
          ups051: { when: { mode: ups051 }, values: [DCLK / 32, DCLK / 64] }
      PFM_DUTY: { bits: 4-3, default: 2, values: [50, 60, 65, 70] }
  R6:
    fields:
      HBLK_EN:
        {
          about: Lets HBLK act in YUV 640 and 720,
          values: [HBLK in UPS051 only, HBLK in YUV modes too],
        }
  R7:
    fields:
      HBLK:
        default: 0x1E
        cases:
          fixed:
            {
              when: { mode: [ups052-320, ups052-360, ccir656] },
              text: '{} clocks, unused in this mode',
            }
          disabled:
            {
              when: { mode: [yuv640, yuv720], HBLK_EN: 0 },
              text: '{} clocks, unused while HBLK_EN = 0',
            }
  R13:
    fields:
      CONTRAST_B:
        bits: 7-0
        default: 0x40
        advised: 0x40
        about: RGB contrast, despite the name
        scale: 0.015625
        decimals: 3
        text: gain {} on all of R, G and B
  R22:
    fields:
      GAMMA2.2:
        {
          bits: 2,
          default: 1,
          about: Gamma curve,
          values: [gamma from R23 to R26, built-in gamma 2.2],
        }
  # Each point's voltage while VCOM is low, then while it is high. The top bit makes no difference.
  R23:
    fields:
      GMA_V8:
        <<: &gamma
          about: Gamma point, with VCOM low/high
          text: '{} V'
          assumption: R23 to R26 start as the register table says; their description differs.
        bits: 6-4
        default: 5
        values:
          [1.85/0.75, 1.95/0.65, 2.00/0.60, 2.05/0.55, 1.85/0.75, 1.95/0.65, 2.00/0.60, 2.05/0.55]
      GMA_V4:
        <<: *gamma
        bits: 2-0
        default: 4
        values:
          [2.10/0.50, 2.15/0.45, 2.20/0.40, 2.25/0.35, 2.10/0.50, 2.15/0.45, 2.20/0.40, 2.25/0.35]
  R24:
    fields:
      GMA_V25:
        <<: *gamma
        bits: 6-4
        default: 5
        values:
          [1.10/1.50, 1.20/1.40, 1.30/1.30, 1.35/1.25, 1.10/1.50, 1.20/1.40, 1.30/1.30, 1.35/1.25]
      GMA_V16:
        <<: *gamma
        bits: 2-0
        default: 4
        values:
          [1.40/1.30, 1.50/1.10, 1.60/1.00, 1.65/0.95, 1.40/1.30, 1.50/1.10, 1.60/1.00, 1.65/0.95]
  R25:
    fields:
      GMA_V48:
        <<: *gamma
        bits: 6-4
        default: 4
        values:
          [0.65/1.95, 0.75/1.85, 0.80/1.80, 0.85/1.75, 0.65/1.95, 0.75/1.85, 0.80/1.80, 0.85/1.75]
      GMA_V36:
        <<: *gamma
        bits: 2-0
        default: 3
        values:
          [0.90/1.70, 1.00/1.60, 1.05/1.55, 1.15/1.45, 0.90/1.70, 1.00/1.60, 1.05/1.55, 1.15/1.45]
  R26:
    fields:
      GMA_V60:
        <<: *gamma
        bits: 6-4
        default: 5
        values:
          [0.30/2.30, 0.35/2.25, 0.45/2.15, 0.50/2.10, 0.30/2.30, 0.35/2.25, 0.45/2.15, 0.50/2.10]
      GMA_V55:
        <<: *gamma
        bits: 2-0
        default: 4
        values:
          [0.45/2.15, 0.55/2.05, 0.65/1.95, 0.70/1.90, 0.45/2.15, 0.55/2.05, 0.65/1.95, 0.70/1.90]

init:
  global reset: { section: G.3, set: { GRB: 0 } }
  UPS051: { section: G.3.1, when: { mode: ups051 }, set: { YUV: 0, SEL: 0 } }
  UPS052 320: { section: G.3.2, when: { mode: ups052-320 }, set: { YUV: 0, SEL: 1 } }
  UPS052 360: { section: G.3.3, when: { mode: ups052-360 }, set: { YUV: 0, SEL: 2 } }
  CCIR656: { section: G.3.4, when: { mode: ccir656 }, set: { YUV: 1 } }
  CCIR601: { section: 'G.3.5, G.3.6', when: { mode: [yuv640, yuv720] }, set: { CCIR601: 1 } }
  YUV 720: { section: G.3.5, when: { mode: yuv720 }, set: { YUV: 1, SEL: 2 } }
  YUV 640: { section: G.3.6, when: { mode: yuv640 }, set: { YUV: 1, SEL: 0 } }
  release of standby: { section: G.3, set: { STB: 1 } }

settings:
  screen:
    no-contrast: { when: { CONTRAST_B: 0 } }
  modes:
    yuv720: { when: { SEL: 2 } }
    yuv720-other-sel:
      when: { YUV: 1, CCIR601: 1, SEL: 3 }
      value: [yuv720]
      assumption: SEL = 3 selects YUV 720 like SEL = 2, as on the A027DN02.
  dotOrder:
    normal:
      assumption: UPS051 lines alternate R G B and G B R, starting with R G B, as on its siblings.
  yuvFormula:
    always:
      section: B.5.c.2
      value: { gain: 1, black: 0, rCr: 1.371, gCr: 0.698, gCb: 0.336, bCb: 1.732, luma: mean }
