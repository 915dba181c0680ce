# AUO A027DN02 V2, 2.7 inches, 960 x 240 delta dots. Specification 0.0 of 2009-10-21.
formatVersion: 1
extends: shared/auo-8-bit.yaml
name: AUO A027DN02
datasheet: A027DN02

modes:
  ups051: { activeClocks: 960 }

limits:
  ac:
    section: B.4
    rows:
      clock.duty: { symbol: Tcw, min: 40, typ: 50, max: 60 }
      vsync.setup: { min: 6 }
      vsync.hold: { min: 6 }
      hsync.setup: { min: 6 }
      hsync.hold: { min: 6 }
      data.setup: { min: 6 }
      data.hold: { min: 6 }
  sync-widths:
    rows:
      h.sync: { max: 254 }
  ups051:
    section: B.5.1
    when: { mode: ups051 }
    rows:
      clock.frequency: { min: 13.5, typ: 27, max: 27.19 }
      h.period: { min: 1024, typ: 1716, max: 1728 }
      h.active: { min: 960, max: 960 }
      h.back_porch: { min: 50, typ: 70, max: 255 }
      h.front_porch: { min: 0 }
      h.sync_clearance: { min: 1 }
      v.active: { min: 240, max: 240 } # Only this table gives tvd as more than typical.
      <<: &ntsc-fields
        v.period: { min: 242.5, typ: 262.5, max: 450.5 }
        v.active: { typ: 240 }
        v.back_porch odd: { min: 1, typ: 21, max: 31 }
        v.back_porch even: { min: 1.5, typ: 21.5, max: 31.5 }
        v.front_porch: { min: 0 }
        v.frame: { min: 485, typ: 525, max: 901 }
  ups052-320-ntsc:
    section: B.5.2.1
    when: { mode: ups052-320, standard: ntsc }
    rows:
      clock.frequency: { min: 20.54, typ: 24.535, max: 30 }
      h.period: { min: 1306, typ: 1560, max: 1907 }
      h.active: { typ: 1280 }
      h.back_porch: { min: 2, typ: 241, max: 255 }
      <<:
        - &ups052
          h.front_porch: { min: 0 }
          h.sync: { min: 1, typ: 1, max: 200 }
          v.sync clocks: { min: 1, typ: 1, max: 200 }
        - *ntsc-fields
  ups052-320-pal:
    section: B.5.2.2
    when: { mode: ups052-320, standard: pal }
    rows:
      clock.frequency: { min: 20.4, typ: 24.375, max: 30 }
      h.period: { min: 1306, typ: 1560, max: 1920 }
      h.active: { typ: 1280 }
      h.back_porch: { min: 3, typ: 241, max: 255 }
      <<:
        - *ups052
        - &pal-fields
          v.period: { min: 292.5, typ: 312.5, max: 450.5 }
          v.active: { typ: 288 }
          v.back_porch odd: { min: 3, typ: 24, max: 34 }
          v.back_porch even: { min: 3.5, typ: 24.5, max: 34.5 }
          v.front_porch: { min: 0 }
          v.frame: { min: 585, typ: 625, max: 901 }
  ups052-360-ntsc:
    section: B.5.2.3
    when: { mode: ups052-360, standard: ntsc }
    rows:
      clock.frequency: { min: 23, typ: 27, max: 30 }
      h.period: { min: 1466, typ: 1716, max: 1907 }
      h.active: { typ: 1440 }
      h.back_porch: { min: 2, typ: 241, max: 255 }
      <<: [*ups052, *ntsc-fields]
  ups052-360-pal:
    section: B.5.2.4
    when: { mode: ups052-360, standard: pal }
    rows:
      clock.frequency: { min: 23, typ: 27, max: 30 }
      h.period: { min: 1466, typ: 1728, max: 1920 }
      h.active: { typ: 1440 }
      h.back_porch: { min: 3, typ: 241, max: 255 }
      <<: [*ups052, *pal-fields]
  ccir656-ntsc: { section: B.5.3.2 }
  ccir656-pal: { section: B.5.3.3 }
  # The YUV tables give the sync widths only as typical; those of section B.4 apply.
  yuv720-ntsc:
    section: B.5.4.1
    when: { mode: yuv720, standard: ntsc }
    rows:
      clock.frequency: { min: 23, typ: 27, max: 30 }
      h.period: { min: 1476, typ: 1716, max: 1907 }
      h.active: { typ: 1440 }
      h.back_porch: { min: 2, typ: 240, max: 255 }
      h.front_porch: { min: 0 }
      <<: *ntsc-fields
  yuv720-pal:
    section: B.5.4.2
    when: { mode: yuv720, standard: pal }
    rows:
      clock.frequency: { min: 23, typ: 27, max: 30 }
      h.period: { min: 1476, typ: 1728, max: 1920 }
      h.active: { typ: 1440 }
      h.back_porch: { min: 3, typ: 240, max: 255 }
      h.front_porch: { min: 0 }
      <<: *pal-fields
  yuv640-ntsc:
    section: B.5.4.3
    when: { mode: yuv640, standard: ntsc }
    rows:
      clock.frequency: { min: 20.65, typ: 24.535, max: 30 }
      h.period: { min: 1314, typ: 1560, max: 1907 }
      h.active: { typ: 1280 }
      h.back_porch: { min: 2, typ: 240, max: 255 }
      h.front_porch: { min: 0 }
      <<: *ntsc-fields
  yuv640-pal:
    section: B.5.4.4
    when: { mode: yuv640, standard: pal }
    rows:
      clock.frequency: { min: 20.5, typ: 24.375, max: 30 }
      h.period: { min: 1314, typ: 1560, max: 1920 }
      h.active: { typ: 1280 }
      h.back_porch: { min: 3, typ: 240, max: 255 }
      h.front_porch: { min: 0 }
      <<: *pal-fields
  power:
    section: G.3
    rows:
      power.off:
        min: 5
        assumption: Video must run for 5 fields after standby, as for the A025BN02.

serial:
  section: B.6.1
  registerSection: B.6.4
  keeps: first
  assumptions:
    keeps: Of a long transfer the first 16 bits count; the datasheet’s wording fits either end.

registers:
  R0:
    fields:
      VCOM_AC:
        values: [5.9, 6.1, 6.3, 6.5, 5.4, 5.6, 5.8, 5.8]
        cases:
          upper: { when: { VCAC: 1 }, values: ['6.0', 6.2, 6.4, 6.6, 5.5, 5.7, 5.8, 5.8] }
        assumption: R0 starts as 0x03, as its description says; the register table has 0x0D.
  R1:
    fields:
      VCOM_DC: { default: 0x0A, offset: 0.5 }
  R5:
    fields:
      PFM_DUTY: { bits: 5-3, default: 3, values: [50, 60, 65, 70, 75, 80, 85, 90] }
  R6:
    fields:
      VBLK: { cases: { ups051: { min: 1 }, ntsc: { min: 1 } } }
  R7:
    fields:
      HBLK:
        default: 0x46
        cases:
          ups051: { when: { mode: ups051 }, min: 50 }
          ccir656: { when: { mode: ccir656 }, text: '{} clocks, unused in CCIR656' }
          enabled: { when: { HBLK_EN: 1 }, min: 2 }
          disabled: { when: { HBLK_EN: 0 }, text: '{} clocks, unused while HBLK_EN = 0' }
  R13:
    fields:
      CONTRAST_RGB:
        {
          bits: 7-0,
          default: 0x40,
          advised: 0x40,
          about: RGB contrast,
          scale: 0.015625,
          decimals: 3,
          text: 'gain {}',
        }
  # Three of the gamma points are printed as GAM, not GMA.
  R48:
    fields:
      GMA_V63+:
        <<: &gamma { about: Gamma point, text: 'gamma step {}' }
        bits: 5-0
        default: 0x07
  R49: { fields: { GAM_V60+: { <<: *gamma, bits: 5-0, default: 0x22 } } }
  R50: { fields: { GMA_V57+: { <<: *gamma, bits: 5-0, default: 0x2A } } }
  R51: { fields: { GMA_V55+: { <<: *gamma, bits: 4-0, default: 0x0E } } }
  R52: { fields: { GMA_V52+: { <<: *gamma, bits: 4-0, default: 0x0D } } }
  R53: { fields: { GMA_V48+: { <<: *gamma, bits: 4-0, default: 0x12 } } }
  R54: { fields: { GMA_V43+: { <<: *gamma, bits: 3-0, default: 0x0D } } }
  R55: { fields: { GMA_V38+: { <<: *gamma, bits: 3-0, default: 0x08 } } }
  R56: { fields: { GMA_V25+: { <<: *gamma, bits: 3-0, default: 0x01 } } }
  R57: { fields: { GMA_V20+: { <<: *gamma, bits: 3-0, default: 0x08 } } }
  R58: { fields: { GMA_V15+: { <<: *gamma, bits: 4-0, default: 0x08 } } }
  R59: { fields: { GMA_V11+: { <<: *gamma, bits: 4-0, default: 0x0C } } }
  R60: { fields: { GMA_V8+: { <<: *gamma, bits: 4-0, default: 0x0E } } }
  R61: { fields: { GMA_V6+: { <<: *gamma, bits: 5-0, default: 0x2F } } }
  R62: { fields: { GMA_V3+: { <<: *gamma, bits: 5-0, default: 0x2B } } }
  R63: { fields: { GMA_V0+: { <<: *gamma, bits: 5-0, default: 0x21 } } }
  R64: { fields: { GMA_V0-: { <<: *gamma, bits: 5-0, default: 0x21 } } }
  R65: { fields: { GMA_V3-: { <<: *gamma, bits: 5-0, default: 0x2B } } }
  R66: { fields: { GMA_V6-: { <<: *gamma, bits: 5-0, default: 0x2F } } }
  R67: { fields: { GMA_V8-: { <<: *gamma, bits: 4-0, default: 0x0E } } }
  R68: { fields: { GMA_V11-: { <<: *gamma, bits: 4-0, default: 0x0C } } }
  R69: { fields: { GMA_V15-: { <<: *gamma, bits: 4-0, default: 0x08 } } }
  R70: { fields: { GAM_V20-: { <<: *gamma, bits: 3-0, default: 0x08 } } }
  R71: { fields: { GMA_V25-: { <<: *gamma, bits: 3-0, default: 0x01 } } }
  R72: { fields: { GMA_V38-: { <<: *gamma, bits: 3-0, default: 0x08 } } }
  R73: { fields: { GMA_V43-: { <<: *gamma, bits: 3-0, default: 0x0D } } }
  R74: { fields: { GAM_V48-: { <<: *gamma, bits: 4-0, default: 0x12 } } }
  R75: { fields: { GMA_V52-: { <<: *gamma, bits: 4-0, default: 0x0D } } }
  R76: { fields: { GMA_V55-: { <<: *gamma, bits: 4-0, default: 0x0E } } }
  R77: { fields: { GMA_V57-: { <<: *gamma, bits: 5-0, default: 0x2A } } }
  R78: { fields: { GMA_V60-: { <<: *gamma, bits: 5-0, default: 0x22 } } }
  R79: { fields: { GMA_V63-: { <<: *gamma, bits: 5-0, default: 0x07 } } }
  R97:
    fields:
      GAMMA2.2:
        bits: 0
        default: 0
        about: Gamma curve
        values: [built-in gamma near 2.2, gamma from R48 to R79]
        assumption: R97 starts as 0, as its description says; the register table has 1.

settings:
  screen:
    no-contrast: { when: { CONTRAST_RGB: 0 } }
  hStart:
    ups052-programmed: { when: { mode: [ups052-320, ups052-360], HBLK_EN: 1 }, plus: { HBLK: 1 } }
    ups052: { when: { HBLK_EN: 0 } }
  yuvFormula:
    always:
      section: B.5.5
      value: { gain: 1.164, black: 16, rCr: 1.596, gCr: 0.813, gCb: 0.392, bCb: 2.017, luma: mean }
