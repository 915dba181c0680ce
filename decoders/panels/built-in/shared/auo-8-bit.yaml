# What the AUO A027DN02 and A025BN02 have in common: the modes, the serial word and most registers.
formatVersion: 1

modes:
  ups051: { encoding: delta-rgb }
  ups052-320: { encoding: rgb-dummy, activeClocks: 1280, standards: [ntsc, pal] }
  ups052-360: { encoding: rgb-dummy, activeClocks: 1440, standards: [ntsc, pal] }
  yuv640: { encoding: yuv422, activeClocks: 1280, standards: [ntsc, pal] }
  yuv720: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal] }
  ccir656: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal], framing: embedded }

symbols:
  clock.frequency: 1/tDCLK
  data.setup: Tdst
  data.hold: Tdhd
  hsync.setup: Thst
  hsync.hold: Thhd
  vsync.setup: Tvst
  vsync.hold: Tvhd
  h.period: tH
  h.active: thd
  h.back_porch: thbp
  h.front_porch: thfp
  h.sync: thsw
  h.sync_clearance: thbp - thsw
  v.period: tV
  v.active: tvd
  v.back_porch: tvbp
  v.front_porch: tvfp
  v.sync: tvsw

limits:
  sync-widths:
    section: B.4
    when: { mode: [ups051, ups052-320, ups052-360, yuv640, yuv720] }
    rows:
      h.sync: { symbol: Thsw, min: 1, typ: 1 }
      v.sync clocks: { symbol: Tvsw, min: 1, typ: 1 }
      v.sync lines: { symbol: Tvsw, max: 6 }
  ccir656-ntsc:
    when: { mode: ccir656, standard: ntsc }
    rows:
      clock.frequency:
        typ: 27
        assumption: &bt656 CCIR656 has the clock and the line of ITU-R BT.656, where the datasheet’s text gives none.
      h.period: { typ: 1716, assumption: *bt656 }
      h.active: { min: 1440, max: 1440, assumption: *bt656 }
      v.period: { typ: 262.5 }
      v.active:
        min: 240
        max: 244
        assumption: The table has 240 active lines in NTSC; the 243 or 244 that encoders send are accepted too.
  ccir656-pal:
    when: { mode: ccir656, standard: pal }
    rows:
      clock.frequency: { typ: 27, assumption: *bt656 }
      h.period: { typ: 1728, assumption: *bt656 }
      h.active: { min: 1440, max: 1440, assumption: *bt656 }
      v.period: { typ: 312.5 }
      v.active: { min: 288, max: 288 }
  serial:
    section: B.6
    rows:
      spi.cs_setup: { symbol: tS0, min: 50 }
      spi.sda_setup: { symbol: tS1, min: 50 }
      spi.cs_hold: { symbol: tH0, min: 50 }
      spi.sda_hold: { symbol: tH1, min: 50 }
      spi.scl_low: { symbol: tW1L, min: 50 }
      spi.scl_high: { symbol: tW1H, min: 50 }
      spi.cs_high: { symbol: tW2, min: 400 }

serial:
  length: 16
  word: A6 R A5-A0 D7-D0
  reset: { field: GRB, value: 0 }

registers:
  R0:
    fields:
      Y_CbCr:
        {
          bits: 7,
          default: 0,
          about: YUV 640 and 720 byte order,
          values: [chroma first, luma first],
        }
      CCIR601:
        bits: 6
        default: 0
        about: Chooses YUV 640 and 720 over CCIR656
        values: [CCIR601 input off, CCIR601 input on]
        cases:
          rgb:
            when: { YUV: 0 }
            max: 0
            assumption: CCIR601 = 1 needs YUV = 1, as the table of input formats has no other such row.
      VCAC:
        {
          bits: 3,
          default: 0,
          about: Fine step of VCOM_AC,
          values: [lower VCOM_AC step, upper VCOM_AC step],
        }
      VCOM_AC: { bits: 2-0, default: 3, about: VCOM swing, text: '{} V' }
  R1:
    fields:
      VCDCE:
        {
          bits: 7,
          default: 1,
          about: VCOM DC output,
          values: [COMDC floats, COMDC follows VCOM_DC],
        }
      VCOM_DC: { bits: 5-0, about: VCOM DC level, scale: 0.02, decimals: 2, text: '{} V' }
  R3:
    fields:
      Brightness:
        { bits: 7-0, default: 0x40, about: RGB brightness, offset: -64, text: '{+} steps' }
  R4:
    fields:
      Narrow: { bits: 7, default: 0, about: Picture width, values: [normal width, narrow picture] }
      YUV:
        { bits: 6, default: 0, about: Colour space, atOnce: true, values: [RGB input, YUV input] }
      SEL:
        bits: 5-4
        default: 0
        about: Input format, with YUV and CCIR601
        values: [UPS051, UPS052 320, UPS052 360, UPS052 360]
        cases:
          ccir601: { when: { YUV: 1, CCIR601: 1 }, values: [YUV 640, YUV 640, YUV 720, YUV 720] }
          ccir656: { when: { YUV: 1 }, text: CCIR656 }
      NTSC/PAL:
        {
          bits: 3-2,
          default: 2,
          about: Video standard,
          values: [PAL, NTSC, auto-detect, auto-detect],
        }
      VDIR: { bits: 1, default: 1, about: Vertical scan, values: [bottom to top, top to bottom] }
      HDIR: { bits: 0, default: 1, about: Horizontal scan, values: [right to left, left to right] }
  R5:
    fields:
      DRV_FREQ:
        { bits: 7, default: 0, about: Backlight converter clock, values: [DCLK / 64, DCLK / 128] }
      GRB:
        {
          bits: 6,
          default: 1,
          about: Global reset,
          atOnce: true,
          values: [reset all registers, no reset],
        }
      PFM_DUTY: { about: Backlight converter duty, text: '{} %' }
      SHDB2:
        {
          bits: 2,
          default: 1,
          about: VGH and VGL pump,
          values: [charge pump off, charge pump follows STB],
        }
      SHDB1:
        {
          bits: 1,
          default: 1,
          about: Backlight converter,
          values: [backlight off, backlight follows STB],
        }
      STB: { bits: 0, default: 0, about: Standby, values: [standby, normal operation] }
  R6:
    fields:
      HBLK_EN:
        {
          bits: 7,
          default: 0,
          about: Lets HBLK act outside UPS051,
          values: [HBLK in UPS051 only, HBLK enabled],
        }
      LED_Current:
        bits: 6-5
        default: 0
        about: Backlight current and feedback voltage
        values: [20 mA (0.6 V), 25 mA (0.75 V), 15 mA (0.45 V), 10 mA (0.3 V)]
      VBLK:
        bits: 4-0
        default: 0x15
        about: Vertical back porch
        text: '{} lines in NTSC, 3 more in PAL'
        cases:
          ups051: { when: { mode: ups051 }, text: '{} lines' }
          ntsc: { when: { standard: ntsc }, text: '{} lines' }
          pal: { when: { standard: pal }, offset: 3, text: '{} lines' }
  R7:
    fields:
      HBLK: { bits: 7-0, about: Horizontal back porch, text: '{} clocks' }
  R8:
    fields:
      BL_DRV:
        {
          bits: 7-6,
          default: 0,
          about: Backlight drive,
          values: [1, 2, 4, 8],
          text: '{} × normal drive',
        }
  R12:
    fields:
      PAIR:
        bits: 7-6
        default: 0
        about: First line of the odd and even fields
        values:
          [
            both fields at VBLK,
            even field 1 line earlier,
            both fields at VBLK,
            even field 1 line earlier,
          ]
        cases:
          yuv:
            when: { YUV: 1 }
            values:
              [
                both fields at VBLK,
                even field 1 line later,
                odd field 1 line later,
                both fields 1 line later,
              ]
      CbCr: { bits: 4, default: 0, about: Chroma order, values: [Cb before Cr, Cr before Cb] }
      Vdpol:
        {
          bits: 2,
          default: 1,
          about: VSYNC polarity,
          values: [VSYNC active high, VSYNC active low],
        }
      Hdpol:
        {
          bits: 1,
          default: 1,
          about: HSYNC polarity,
          values: [HSYNC active high, HSYNC active low],
        }
      DCLKpol:
        {
          bits: 0,
          default: 0,
          about: DCLK polarity,
          values: [latch on rising edge, latch on falling edge],
        }
  R14:
    fields:
      SUB-CONTRAST_R: &sub-contrast
        bits: 6-0
        default: 0x40
        about: Red contrast
        scale: 0.00390625
        offset: 0.75
        decimals: 3
        text: gain {}
  R15:
    fields:
      SUB-BRIGHTNESS_R: &sub-brightness
        bits: 6-0
        default: 0x40
        about: Red brightness
        offset: -64
        text: '{+} steps'
  R16:
    fields:
      SUB-CONTRAST_B: { <<: *sub-contrast, about: Blue contrast }
  R17:
    fields:
      SUB-BRIGHTNESS_B: { <<: *sub-brightness, about: Blue brightness }
  R21:
    fields:
      LED_ON_CYCLE:
        {
          bits: 7-4,
          default: 7,
          about: Backlight dimming period,
          scale: 16,
          offset: 16,
          text: '{} lines',
        }
      LED_ON_RATIO:
        {
          bits: 3-0,
          default: 15,
          about: Backlight dimming duty,
          offset: 1,
          text: 'on {}/16 of the time',
        }

settings:
  modes:
    ups051: { when: { YUV: 0, SEL: 0 }, value: [ups051] }
    ups052-320: { when: { YUV: 0, SEL: 1 }, value: [ups052-320] }
    ups052-360: { when: { YUV: 0, SEL: [2, 3] }, value: [ups052-360] }
    ccir656: { when: { YUV: 1, CCIR601: 0, SEL: 2 }, value: [ccir656] }
    ccir656-other-sel:
      when: { YUV: 1, CCIR601: 0 }
      value: [ccir656]
      assumption: With YUV = 1 and CCIR601 = 0, every SEL selects CCIR656, as working firmware relies on.
    yuv640: { when: { YUV: 1, CCIR601: 1, SEL: [0, 1] }, value: [yuv640] }
    yuv720: { when: { YUV: 1, CCIR601: 1, SEL: [2, 3] }, value: [yuv720] }
  standard:
    pal: { when: { NTSC/PAL: 0 }, value: pal }
    ntsc: { when: { NTSC/PAL: 1 }, value: ntsc }
    auto: { when: { NTSC/PAL: [2, 3] }, value: auto }
  power:
    standby: { when: { STB: 0 }, value: standby }
    running: { when: { STB: 1 }, value: 'on' }
  screen:
    no-gate-supply: { when: { SHDB2: 0 }, value: dark }
    no-contrast:
      value: dark
      assumption: A contrast gain of 0 leaves the screen dark; the datasheet gives only the gain.
    external-backlight:
      when: { SHDB1: 0 }
      value: picture
      assumption: With SHDB1 = 0 the backlight has a driver of its own; on the panel’s converter it stays dark.
    picture: { value: picture }
  clockEdge:
    positive:
      when: { DCLKpol: 0 }
      value: rising
      assumption: &edge DCLKpol = 0 latches on the rising edge and 1 on the falling, as drivers have it.
    negative: { when: { DCLKpol: 1 }, value: falling, assumption: *edge }
  hsyncActive:
    positive: { when: { Hdpol: 0 }, value: high }
    negative: { when: { Hdpol: 1 }, value: low }
  vsyncActive:
    positive: { when: { Vdpol: 0 }, value: high }
    negative: { when: { Vdpol: 1 }, value: low }
  byteOrder:
    luma-cb: { when: { mode: [yuv640, yuv720], Y_CbCr: 1, CbCr: 0 }, value: YCbYCr }
    luma-cr: { when: { mode: [yuv640, yuv720], Y_CbCr: 1, CbCr: 1 }, value: YCrYCb }
    cb: { when: { CbCr: 0 }, value: CbYCrY }
    cr: { when: { CbCr: 1 }, value: CrYCbY }
  dotOrder:
    normal:
      when: { HDIR: 1, VDIR: 1 }
      value: [RGB, GBR]
      assumption: UPS051 lines alternate R G B and G B R, starting with R G B, as drivers send them.
    rotated:
      when: { HDIR: 0, VDIR: 0 }
      value: [RBG, BGR]
      assumption: &turned With a reversed scan, the UPS051 dot order is the normal one mirrored.
    mirrored: { when: { HDIR: 0, VDIR: 1 }, value: [BGR, RBG], assumption: *turned }
    flipped: { when: { HDIR: 1, VDIR: 0 }, value: [GBR, RGB], assumption: *turned }
  hStart:
    ups051: { when: { mode: ups051 }, plus: { HBLK: 1 } }
    ups052: { when: { mode: [ups052-320, ups052-360] }, value: 241 }
    yuv: { when: { mode: [yuv640, yuv720], HBLK_EN: 0 }, value: 240 }
    yuv-programmed: { when: { mode: [yuv640, yuv720], HBLK_EN: 1 }, plus: { HBLK: 1 } }
  vStartOdd:
    rgb: { when: { mode: [ups051, ups052-320, ups052-360] }, plus: { VBLK: 1 } }
    yuv: { when: { mode: [yuv640, yuv720] }, plus: { VBLK: 1, PAIR: [0, 0, 1, 1] } }
    ccir656-default:
      when: &default-vblk { mode: ccir656, standard: ntsc, VBLK: 21 }
      value: 22
      plus: { PAIR: [0, 0, 1, 1] }
      assumption: &vblk-22 In CCIR656 NTSC the default VBLK gives 22 lines, as printed for that mode; the register table has 21.
    ccir656:
      when: { mode: ccir656 }
      plus: { VBLK: 1, PAIR: [0, 0, 1, 1] }
      assumption: &from-v In CCIR656, VBLK counts from where V rises, and from a line later in the even field.
  vStartEven:
    rgb:
      { when: { mode: [ups051, ups052-320, ups052-360] }, plus: { VBLK: 1, PAIR: [0, -1, 0, -1] } }
    yuv: { when: { mode: [yuv640, yuv720] }, plus: { VBLK: 1, PAIR: [0, 1, 0, 1] } }
    ccir656-default:
      { when: *default-vblk, value: 23, plus: { PAIR: [0, 1, 0, 1] }, assumption: *vblk-22 }
    ccir656:
      {
        when: { mode: ccir656 },
        value: 1,
        plus: { VBLK: 1, PAIR: [0, 1, 0, 1] },
        assumption: *from-v,
      }
  activeLines:
    pal: { when: { standard: pal }, value: 288 }
    ntsc: { value: 240 }
  mirrorX:
    reversed: { when: { HDIR: 0 }, value: true }
    normal: { when: { HDIR: 1 }, value: false }
  mirrorY:
    reversed: { when: { VDIR: 0 }, value: true }
    normal: { when: { VDIR: 1 }, value: false }

notChecked:
  analogue: Supply and signal voltages, overshoot, the backlight, optics and reliability.
  power-on: The order and timing of the supplies at power-on and power-off.
