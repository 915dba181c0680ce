# PVI PD050QX1, 5 inches, 320 x 240 pixels. Specification 1.0 of 2007-05-07.
formatVersion: 1
name: PVI PD050QX1
datasheet: PD050QX1
resetPin: true

modes:
  serial-rgb:
    { encoding: serial-rgb, activeClocks: 960, standards: [ntsc, pal], framing: [sync, de] }
  rgb24-hv: { encoding: rgb24, activeClocks: 320, standards: [ntsc, pal] }
  rgb24-de: { encoding: rgb24, activeClocks: 320, standards: [ntsc, pal], framing: de }
  yuv640: { encoding: yuv422, activeClocks: 1280, standards: [ntsc] }
  yuv720: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal] }
  ccir656: { encoding: yuv422, activeClocks: 1440, standards: [ntsc, pal], framing: embedded }

symbols:
  clock.frequency: FCPH
  clock.duty: TCWH
  h.period: TH
  h.sync: TWH
  h.back_porch: THS
  h.active: THA
  v.sync: TWV
  v.back_porch: TSTV
  v.period: TV

limits:
  duty:
    section: 12-2 to 12-5
    rows:
      clock.duty: { min: 40, typ: 50, max: 60 }
  serial-rgb-ceiling:
    section: 11-1
    when: { mode: serial-rgb }
    rows:
      clock.frequency: { max: 38.4 }
  serial-rgb:
    section: 12-2
    when: { mode: serial-rgb }
    rows:
      clock.frequency: { typ: 19.28 }
      h.period: { typ: 1224 }
      h.sync: { min: 5, typ: 90 }
      h.back_porch: { min: 172, typ: 204, max: 235 }
      h.active: { symbol: TEP, typ: 960 }
      v.sync: { min: 1, typ: 3, max: 5 }
  parallel-rgb-ceiling:
    section: 11-1
    when: { mode: &parallel [rgb24-hv, rgb24-de] }
    rows:
      clock.frequency: { max: 25.175 }
  parallel-rgb:
    section: 12-3
    when: { mode: *parallel }
    rows:
      clock.frequency: { typ: 6.43 }
      h.period: { typ: 408 }
      h.sync: { min: 5, typ: 30 }
      h.back_porch: { min: 36, typ: 68, max: 99 }
      h.active: { symbol: TEP, typ: 320 }
      v.sync: { min: 1, typ: 3, max: 5 }
  rgb-ntsc:
    section: 12-2, 12-3
    when: { mode: &rgb [serial-rgb, rgb24-hv, rgb24-de], standard: ntsc }
    rows:
      v.period: { typ: [262.5, 262] }
      v.sync_to_de odd: { symbol: TSTV, typ: 18 }
      v.active: { section: 3, typ: 240 }
  rgb-pal:
    section: 12-2, 12-3
    when: { mode: *rgb, standard: pal }
    rows:
      v.period: { typ: [312.5, 312] }
      v.sync_to_de odd: { symbol: TSTV, typ: 26 }
  yuv640:
    section: 12-4
    when: { mode: yuv640 }
    rows:
      clock.frequency: { typ: 24.54 }
      h.period: { typ: 1560 }
      h.active: { typ: 1280 }
      v.sync: { typ: 1.5 }
      v.period: { typ: 262.5 }
  yuv720-ntsc:
    section: 12-4
    when: { mode: yuv720, standard: ntsc }
    rows:
      <<: &ntsc-27
        clock.frequency: { typ: 27 }
        h.period: { typ: 1716 }
        h.active: { typ: 1440 }
        v.period: { typ: 262.5 }
      v.sync: { typ: 1.5 }
  yuv720-pal:
    section: 12-4
    when: { mode: yuv720, standard: pal }
    rows:
      <<: &pal-27
        clock.frequency: { typ: 27 }
        h.period: { typ: 1728 }
        h.active: { typ: 1440 }
        v.period: { typ: 312.5 }
      v.sync: { typ: 1.5 }
  ccir656-ntsc: { section: 12-5, when: { mode: ccir656, standard: ntsc }, rows: *ntsc-27 }
  ccir656-pal: { section: 12-5, when: { mode: ccir656, standard: pal }, rows: *pal-27 }
  serial:
    section: 12-1
    rows:
      spi.scl_period: { symbol: TCK, min: 60 }
      spi.scl_high: { symbol: TCKH, min: 30 }
      spi.scl_low: { symbol: TCKL, min: 30 }
      spi.sda_setup: { symbol: TSU1, min: 12 }
      spi.sda_hold: { symbol: THD1, min: 12 }
      spi.cs_setup: { symbol: TCS, min: 20 }
      spi.cs_hold: { symbol: TCE, min: 20 }
      spi.cs_high: { symbol: TCD, min: 50 }
  reset:
    section: 12-6
    rows:
      power.reset us: { min: 10 }
  standby:
    section: 11-4
    rows:
      power.off:
        min: 5
        assumption: Video must run for the blank fields that follow standby, which B_TIME sets.

serial:
  section: 11-1
  registerSection: 11-1
  length: 13
  word: R A3-A0 D7-D0
  keeps: last
  writeOnly: true
  reset: { field: RESETB, value: 0, latched: true }
  assumptions:
    word: A word is the 13 bits of the register table, from R/W down to D0, with no padding.
    keeps: Of a long transfer the last 13 bits count; the datasheet does not say.
    takesEffect: Writes other than RESETB wait for VSYNC; the datasheet does not say.

registers:
  R0:
    fields:
      PSC:
        bits: 2
        default: 0
        about: Source of STB, FRP, CS, IF and RESL
        values: [pins set the mode, registers set the mode]
      STB:
        bits: 1
        default: 0
        advised: 1
        about: Standby
        values: [standby, normal operation]
        cases: &unless-pins
          pins: { when: { PSC: 0 }, text: '{}, once PSC = 1' }
      RESETB:
        {
          bits: 0,
          default: 1,
          about: Global reset,
          atOnce: true,
          values: [held in reset, no reset],
        }
  R1:
    fields:
      RESL:
        {
          bits: 4-3,
          default: 2,
          advised: 0,
          about: Resolution,
          values: [320 × 240],
          cases:
            {
              <<: *unless-pins,
              registers:
                {
                  when: { PSC: 1 },
                  max: 0,
                  assumption: 'Every other RESL is reserved, its default too; what the panel then does is not printed.',
                },
            },
        }
      IF:
        bits: 2-0
        default: 1
        about: Input format
        values:
          - 8-bit serial RGB
          - 24-bit parallel RGB
          - CCIR601 mode A, 24.54 MHz
          - CCIR601 mode B, 24.54 MHz
          - CCIR601 mode A, 27 MHz
          - CCIR601 mode B, 27 MHz
          - CCIR656 mode A
          - CCIR656 mode B
        cases: *unless-pins
  R2:
    fields:
      STHD:
        bits: 5-0
        default: 0
        about: Shift of the horizontal start
        text: '{+} clocks'
        cases:
          earlier: { when: { STHD: 32-63 }, scale: -1, offset: 31 }
  R3:
    fields:
      STVP:
        bits: 5-2
        default: 0
        about: Shift of the first line
        text: '{+} lines'
        cases:
          earlier: { when: { STVP: 8-15 }, scale: -1, offset: 7 }
      FRAD:
        bits: 1-0
        default: 0
        about: First line of the odd and even fields
        values: [both fields alike, even field 1 line later, odd field 1 line later]
  R4:
    fields:
      CS:
        {
          bits: 7,
          default: 1,
          about: Charge sharing,
          values: [charge sharing off, charge sharing on],
          cases: *unless-pins,
        }
      FRP:
        {
          bits: 6,
          default: 0,
          about: Data inversion,
          values: [normally white glass, normally black glass],
          cases: *unless-pins,
        }
      FRC: { bits: 5, default: 1, about: Dithering, values: [dithering off, dithering on] }
      LPF:
        {
          bits: 4,
          default: 1,
          about: Filter for YUV input,
          values: [low-pass filter off, low-pass filter on],
        }
      VS_POL:
        {
          bits: 3,
          default: 0,
          about: VSYNC polarity,
          values: [VSYNC active low, VSYNC active high],
        }
      HS_POL:
        {
          bits: 2,
          default: 0,
          about: HSYNC polarity,
          values: [HSYNC active low, HSYNC active high],
        }
      NPC_SET:
        {
          bits: 1,
          default: 0,
          about: Source of the standard,
          values: [auto-detect, standard from NPC_IN],
        }
      NPC_IN:
        bits: 0
        default: 1
        about: Video standard
        values: [PAL, NTSC]
        cases:
          auto: { when: { NPC_SET: 0 }, text: '{}, once NPC_SET = 1' }
  R5:
    dontCare: 0 # Reserved, and 1 in the summary table.
    fields:
      AUTO_DP:
        bits: 7
        default: 1
        about: What ends the blank screen at power-on
        values: [blank until DISP_ON, blank for A_TIME]
      DISP_ON:
        bits: 6
        default: 0
        about: Shows the picture
        values: [screen blank, picture shown]
        cases:
          auto: { when: { AUTO_DP: 1 }, text: unused while AUTO_DP = 1 }
      A_TIME:
        {
          bits: 5-4,
          default: 1,
          about: Blank time at power-on,
          values: [8, 16, 32, 64],
          text: '{} fields',
        }
      B_TIME:
        { bits: 3-1, default: 2, about: Blank time before standby, offset: 3, text: '{} fields' }

# While PSC is 0, pins that the connector does not bring out choose the mode: the wire has to tell.
settings:
  modes:
    serial-rgb: { when: { PSC: 1, IF: 0 }, value: [serial-rgb] }
    parallel-rgb: { when: { PSC: 1, IF: 1 }, value: *parallel }
    yuv640: { when: { PSC: 1, IF: [2, 3] }, value: [yuv640] }
    yuv720: { when: { PSC: 1, IF: [4, 5] }, value: [yuv720] }
    ccir656: { when: { PSC: 1, IF: [6, 7] }, value: [ccir656] }
  standard:
    auto: { when: { NPC_SET: 0 }, value: auto }
    pal: { when: { NPC_IN: 0 }, value: pal }
    ntsc: { when: { NPC_IN: 1 }, value: ntsc }
  power:
    reset: { when: { RESETB: 0 }, value: reset }
    pins:
      when: { PSC: 0 }
      value: 'on'
      assumption: While PSC = 0, the STB pin, which the connector does not bring out, keeps the panel running.
    standby: { when: { STB: 0 }, value: standby }
    running: { when: { STB: 1 }, value: 'on' }
  screen:
    waiting: { when: { DISP_ON: 0, AUTO_DP: 0 }, value: white, section: 11-3 }
    picture: { value: picture, section: 11-3 }
  inverted:
    for-black-glass: { when: { PSC: 1, FRP: 1 }, value: true }
    plain: { value: false }
  fieldsAfterStandby:
    blank-time: { section: 11-4, plus: { B_TIME: 1 } }
  clockEdge:
    always: { value: rising, section: 5 }
  hsyncActive:
    negative: { when: { HS_POL: 0 }, value: low }
    positive: { when: { HS_POL: 1 }, value: high }
  vsyncActive:
    negative: { when: { VS_POL: 0 }, value: low }
    positive: { when: { VS_POL: 1 }, value: high }
  deActive:
    always:
      {
        value: high,
        section: 5,
        assumption: 'DEN is active high, since tying it low selects the sync mode.',
      }
  byteOrder:
    mode-a:
      when: { PSC: 1, IF: [2, 4, 6] }
      value: CbYCrY
      assumption: &guess YUV mode A is Cb Y Cr Y and mode B is Cr Y Cb Y; that is a guess.
    mode-b: { when: { PSC: 1, IF: [3, 5, 7] }, value: CrYCbY, assumption: *guess }
  hStart:
    serial-rgb: { when: { mode: serial-rgb }, section: 12-2, value: 204, plus: { STHD: 1 } }
    # The note below this table repeats the serial mode's 204; the table itself has 68.
    parallel-rgb: { when: { mode: rgb24-hv }, section: 12-3, value: 68, plus: { STHD: 1 } }
  vStartOdd:
    rgb-ntsc: &rgb-ntsc
      when: { mode: [serial-rgb, rgb24-hv], standard: ntsc }
      section: 12-2, 12-3
      value: 18
      plus: &odd { STVP: 1, FRAD: [0, 0, 1, 0] }
    rgb-pal: &rgb-pal
      when: { mode: [serial-rgb, rgb24-hv], standard: pal }
      section: 12-2, 12-3
      value: 26
      plus: *odd
    yuv-ntsc: &yuv-ntsc
      when: { mode: [yuv640, yuv720], standard: ntsc }
      section: 12-4
      value: 17
      plus: *odd
    yuv-pal: &yuv-pal
      when: { mode: yuv720, standard: pal }
      section: 12-4
      value: 24
      plus: *odd
    ccir656-ntsc: &ccir656-ntsc
      when: { mode: ccir656, standard: ntsc }
      section: 12-5
      value: 22
      plus: *odd
      assumption: In CCIR656, TSTV counts from where V rises, and from a line later in the even field.
  vStartEven:
    rgb-ntsc: { <<: *rgb-ntsc, plus: &even { STVP: 1, FRAD: [0, 1, 0, 0] } }
    rgb-pal: { <<: *rgb-pal, plus: *even }
    yuv-ntsc: { <<: *yuv-ntsc, plus: *even }
    yuv-pal: { <<: *yuv-pal, plus: *even }
    ccir656-ntsc: { <<: *ccir656-ntsc, value: 23, plus: *even }
  activeLines:
    ntsc: { when: { standard: ntsc }, section: 3, value: 240 }
    rgb-pal:
      when: { mode: *rgb }
      section: 12-2, 12-3
      value: 280
      assumption: An RGB field in PAL has 280 active lines, a guess; 288 do not fit after line 26.
    yuv-pal:
      section: 12-4, 12-5
      value: 288
      assumption: A YUV field in PAL has the usual 288 active lines.

notChecked:
  analogue: Supply and signal voltages, the backlight, optics and reliability.
  power-on: The order of the supplies, and the 1 ms of reset after they are stable.
  setup: Setup and hold of the video pins, and HSYNC to data in CCIR601, have no figure and are only shown.
  pins: The mode and standby while PSC = 0, and the scan direction, which pins set.
  ccir656-pal: TSTV of CCIR656 in PAL, whose 28 lines count from a point that the datasheet does not give.
  outputs: The timing of the driver’s own outputs (OEV, CKV, POL, STV).
  reset: The reset table’s garbled figures beside the 10 µs minimum, its noise width and its start time.
