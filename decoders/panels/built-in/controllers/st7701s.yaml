# Sitronix ST7701S, up to 480 x 960 pixels, with no memory. Datasheet 1.2 of 2017-10.
formatVersion: 1
extends: dcs
name: Sitronix ST7701S
datasheet: ST7701S

controller:
  section: 8.2
  commandSection: 12.2
  buses:
    3-line: { depths: [] }
    4-line: { depths: [] }
    '8080': null
  banks:
    BK0: { CN2: 1, BKxSEL: 0 }
    BK1: { CN2: 1, BKxSEL: 1 }
    BK3: { CN2: 1, BKxSEL: 3 }

modes:
  rgb24-de: { encoding: rgb24, activeClocks: 480, framing: de, needsSyncs: true }
  rgb24-hv: { encoding: rgb24, activeClocks: 480 }

limits:
  serial:
    section: 7.5.1
    rows:
      spi.scl_period: { symbol: TSCYCW, min: 66 }
      spi.scl_high: { symbol: TSHW, min: 15 }
      spi.scl_low: { symbol: TSLW, min: 15 }
      spi.sda_setup: { symbol: TSDS, min: 10 }
      spi.sda_hold: { symbol: TSDH, min: 10 }
      spi.cs_setup: { symbol: TCSS, min: 15 }
      spi.cs_hold: { symbol: TCSH, min: 15 }
      spi.cs_high: { symbol: TCHW, min: 40 }
      spi.read_period: { symbol: TSCYCR, min: 150 }
  four-line:
    section: 7.5.2
    bus: 4-line
    rows:
      spi.dc_setup: { symbol: TDCS, min: 10 }
      spi.dc_hold: { symbol: TDCH, min: 10 }
  rgb:
    section: 7.5.3
    rows:
      clock.period: { symbol: TCYCD, min: 33 }
      clock.high: { symbol: PWDH, min: 15 }
      clock.low: { symbol: PWDL, min: 15 }
      data.setup: { symbol: TPDS, min: 5 }
      data.hold: { symbol: TPDH, min: 5 }
      de.setup: { symbol: TENS, min: 5 }
      de.hold: { symbol: TENH, min: 5 }
      hsync.setup: { symbol: TSYNCS, min: 5 }
      vsync.setup: { symbol: TSYNCS, min: 5 }
  raster:
    section: 8.6.2
    rows:
      h.sync: { symbol: hpw, min: 2, max: 255, exceeded: &narrow Working boards have syncs of 1. }
      h.after_sync: { symbol: hbp, min: 2, max: 255 }
      h.active: { section: 2, max: 480 }
      v.sync: { symbol: vs, min: 2, max: 254, exceeded: *narrow }
      v.after_sync: { symbol: vbp, min: 2, max: 254 }
      v.front_porch: { symbol: vfp, min: 2 }
  de-mode:
    section: 8.6.2
    when: { mode: rgb24-de }
    rows:
      h.front_porch: { symbol: hfp, min: 2 }
  hv-mode:
    section: 8.6.2
    when: { mode: rgb24-hv }
    rows:
      h.front_porch:
        symbol: hfp
        min: 2
        assumption: In HV mode a line has 480 pixels, though some glass is narrower.
  reset:
    section: 7.5.5
    rows:
      power.reset us: { symbol: TRW, min: 10 }

waits:
  after-reset: { section: 7.5.5, assumption: null }
  reset-to-wake: { section: 7.5.5, assumption: null }
  # Its datasheet asks for no wait after these, and working drivers leave none.
  after-sleep-change: null

commands:
  RDDST: null
  RDDIM:
    fields:
      VSSON: null
      ALLPON: { bits: 4, about: All pixels on, values: ['no', 'yes'] }
      ALLPOFF: { bits: 3, about: All pixels off, values: ['no', 'yes'] }
  PTLON: { sets: { VSSON: null } }
  NORON: { sets: { VSSON: null, ALLPON: 0, ALLPOFF: 0 } }
  ALLPOFF:
    { opcode: 0x22, section: '12.2.20', about: All pixels off, sets: { ALLPOFF: 1, ALLPON: 0 } }
  ALLPON: { opcode: 0x23, section: 12.2.21, about: All pixels on, sets: { ALLPON: 1, ALLPOFF: 0 } }
  # Vendors' tables, written for DSI, give these a dummy parameter.
  SLPOUT: { section: 12.2.15, parameters: 0-1 }
  DISPON: { section: 12.2.24, parameters: 0-1 }
  CASET: null
  RASET: null
  RAMWR: null
  RGBSET: null
  RAMRD: null
  PTLAR: null
  VSCRDEF: null
  VSCSAD: null
  RAMWRC: null
  RAMRDC: null
  TESCAN: null
  MADCTL: { section: 12.2.27, fields: { MY: null, MX: null, MV: null, MH: null } }
  COLMOD: { section: '12.2.30', default: [0x70], fields: { DBI: null } }
  # A sixth parameter prepares deep standby.
  CND2BKxSEL:
    opcode: 0xFF
    section: 12.3.1
    about: Select a bank
    parameters: 5-6
    default: [0x77, 0x01, 0x00, 0x00, 0x00]
    fields:
      CN2: { byte: 5, bits: 4, values: [no bank, a bank] }
      BKxSEL: { byte: 5, bits: 1-0, values: { 0: BK0, 1: BK1, 3: BK3 } }

  PVGAMCTRL: { opcode: 0xB0, bank: BK0, section: 12.3.2.1, about: Positive gamma, parameters: 16 }
  NVGAMCTRL: { opcode: 0xB1, bank: BK0, section: 12.3.2.2, about: Negative gamma, parameters: 16 }
  DGMEN:
    opcode: 0xB8
    bank: BK0
    section: 12.3.2.3
    about: Digital gamma
    default: [0x00]
    fields: { DGM_ON: { bits: 4, values: ['off', 'on'] } }
  DGMLUTR: { opcode: 0xB9, bank: BK0, section: 12.3.2.4, about: Gamma for red, parameters: 130 }
  DGMLUTB: { opcode: 0xBA, bank: BK0, section: 12.3.2.5, about: Gamma for blue, parameters: 130 }
  PWMCLKSEL: { opcode: 0xBC, bank: BK0, section: 12.3.2.6, about: PWM clock, default: [0x1F] }
  LNESET:
    opcode: 0xC0
    bank: BK0
    section: 12.3.2.7
    about: Lines
    default: [0x6B, 0x00]
    fields:
      LDE_EN: { bits: 7, values: [no extra lines, extra lines] }
      Line: { bits: 6-0, max: 119, scale: 8, offset: 8, text: '{} lines' }
      Line_delta: { byte: 2, bits: 1-0, about: Extra lines, scale: 2, text: '{} lines' }
  PORCTRL:
    opcode: 0xC1
    bank: BK0
    section: 12.3.2.8
    about: Vertical porches
    default: [0x04, 0x02]
    fields:
      VBP: { about: Back porch, text: '{} lines' }
      VFP: { byte: 2, about: Front porch, text: '{} lines' }
  INVSET:
    opcode: 0xC2
    bank: BK0
    section: 12.3.2.9
    about: Inversion and the shortest line
    default: [0x10, 0x00]
    fields:
      FIXED: { bits: 5-4, about: 'Printed as ones, though tables differ' }
      NLINV: { bits: 2-0, text: '{} inversion', values: { 0: 1-dot, 1: 2-dot, 7: column } }
      RTNI:
        { byte: 2, bits: 4-0, about: The shortest line, scale: 16, offset: 512, text: '{} clocks' }
  # In DE mode, working drivers send only the first parameter.
  RGBCTRL:
    opcode: 0xC3
    bank: BK0
    section: '12.3.2.10'
    about: RGB port
    parameters: [1, 3]
    default: [0x00, 0x10, 0x08]
    fields:
      DE_HV: { bits: 7, values: [DE mode, HV mode] }
      VSP: { bits: 3, about: VSYNC, values: [active low, active high] }
      HSP: { bits: 2, about: HSYNC, values: [active low, active high] }
      DP: { bits: 1, about: Latching edge, values: [rising, falling] }
      EP: { bits: 0, about: DE, values: [active high, active low] }
      HBP_HVRGB: { byte: 2, about: Horizontal back porch in HV mode, text: '{} clocks' }
      VBP_HVRGB: { byte: 3, min: 2, about: Vertical back porch in HV mode, text: '{} lines' }
  PARCTRL: { opcode: 0xC5, bank: BK0, section: 12.3.2.11, about: Partial area, parameters: 4 }
  SDIR:
    opcode: 0xC7
    bank: BK0
    section: 12.3.2.12
    about: Horizontal scan
    default: [0x00]
    fields: { SS: { bits: 2, values: [left to right, right to left] } }
  PDOSET:
    { opcode: 0xC8, bank: BK0, section: 12.3.2.13, about: Pseudo-dot inversion, default: [0x00] }
  COLCTRL:
    opcode: 0xCD
    bank: BK0
    section: 12.3.2.14
    about: Colour pins
    default: [0x00]
    fields:
      INV_LED_PWM: { bits: 5, values: [normal, inverted] }
      INV_LED_ON: { bits: 4, values: [normal, inverted] }
      MDT: { bits: 3, about: 18-bit pixels, values: [a colour in each byte, packed in DB17-0] }
      EPF:
        bits: 2-0
        about: Missing low bits
        values: { 0: own top bit, 1: green’s top bit, 2: own low bit, 4: zeros, 5: ones }
  SSCTRL:
    opcode: 0xCE
    bank: BK0
    section: 12.3.2.15
    about: Spread spectrum
    fields:
      DSSE: { bits: 7, values: ['off', 'on'] }
      DSSRG: { bits: 5-4, scale: 2.5, decimals: 1, text: '{} %' }
  SRECTRL: { opcode: 0xE0, bank: BK0, section: 12.3.2.16, about: For sunlight, default: [0x00] }
  NRCTRL: { opcode: 0xE1, bank: BK0, section: 12.3.2.17, about: Noise reduction, default: [0x00] }
  SECTRL: { opcode: 0xE2, bank: BK0, section: 12.3.2.18, about: Sharpness, default: [0x00] }
  CCCTRL:
    { opcode: 0xE3, bank: BK0, section: 12.3.2.19, about: Colour calibration, default: [0x00] }
  SKCTRL: { opcode: 0xE4, bank: BK0, section: '12.3.2.20', about: Skin tones, default: [0x00] }
  NVMSETE: { opcode: 0xEA, bank: BK0, section: 12.3.2.21, about: NVM addressing, default: [0x00] }
  CABCCTRL: { opcode: 0xEE, bank: BK0, section: 12.3.2.22, about: Backlight pin, default: [0x00] }

  VRHS:
    opcode: 0xB0
    bank: BK1
    section: 12.3.3.1
    about: Source amplitude
    default: [0x4D]
    fields: { VRHA: { scale: 0.0125, offset: 3.5375, decimals: 4, text: '{} V' } }
  VCOMS:
    opcode: 0xB1
    bank: BK1
    section: 12.3.3.2
    about: VCOM
    default: [0x40]
    fields: { VCOM: { scale: 0.0125, offset: 0.1, decimals: 4, text: '{} V' } }
  VGHSS:
    opcode: 0xB2
    bank: BK1
    section: 12.3.3.3
    about: Gate high voltage
    default: [0x02]
    fields:
      VGHSS:
        bits: 3-0
        text: '{} V'
        values: [11.5, 12, 12.5, 13, 13.5, 14, 14.5, 15, 15.5, 16, 16.5, 17, 17, 17]
  TESTCMD: { opcode: 0xB3, bank: BK1, section: 12.3.3.4, about: Written as 80, default: [0x00] }
  VGLS:
    opcode: 0xB5
    bank: BK1
    section: 12.3.3.5
    about: Gate low voltage
    default: [0x07]
    fields:
      VGLS:
        bits: 3-0
        text: '-{} V'
        # prettier-ignore
        values: [7.06, 7.47, 7.91, 8.14, 8.65, 8.92, 9.21, 9.51,
          9.83, 10.17, 10.53, 10.91, 11.31, 11.74, 12.2, 12.69]
  PWCTRL1:
    opcode: 0xB7
    bank: BK1
    section: 12.3.3.6
    about: Bias currents
    fields:
      AP: { bits: 7-6, about: Gamma, values: &bias ['off', least, middle, most] }
      APIS: { bits: 3-2, about: Source inputs, values: *bias }
      APOS: { bits: 1-0, about: Source outputs, values: *bias }
  PWCTRL2:
    opcode: 0xB8
    bank: BK1
    section: 12.3.3.7
    about: Source supplies
    default: [0x21]
    fields:
      AVDD: { bits: 5-4, scale: 0.2, offset: 6.2, decimals: 1, text: '{} V' }
      AVCL: { bits: 1-0, scale: -0.2, offset: -4.4, decimals: 1, text: '{} V' }
  # Some vendors' tables add a second parameter.
  PWCTRL3: { opcode: 0xB9, bank: BK1, section: 12.3.3.8, about: Pump cells, parameters: 1-2 }
  PCLKS1: { opcode: 0xBA, bank: BK1, section: 12.3.3.9, about: Pump clocks, parameters: 1 }
  PCLKS2: { opcode: 0xBB, bank: BK1, section: '12.3.3.10', about: Pump clocks, parameters: 1 }
  PCLKS3: { opcode: 0xBC, bank: BK1, section: 12.3.3.11, about: Pump clocks, default: [0x22] }
  SPD1:
    opcode: 0xC1
    bank: BK1
    section: 12.3.3.12
    about: Source pre-drive
    default: [0x75]
    fields: { T2D: { bits: 3-0, scale: 0.2, decimals: 1, text: '{} µs' } }
  SPD2: { opcode: 0xC2, bank: BK1, section: 12.3.3.13, about: Source pre-drive, default: [0x75] }
  MIPISET1: { opcode: 0xD0, bank: BK1, section: 12.3.3.14, about: DSI errors, default: [0x00] }
  MIPISET2: { opcode: 0xD1, bank: BK1, section: 12.3.3.15, about: DSI times, parameters: 4 }
  MIPISET3: { opcode: 0xD2, bank: BK1, section: 12.3.3.16, about: DSI turnaround, default: [0x31] }
  MIPISET4: { opcode: 0xD3, bank: BK1, section: 12.3.3.17, about: DSI lane delays, parameters: 2 }

settings:
  swapAxes: null
  flipColumns: null
  flipRows: null
  refreshUpwards: null
  pixelBits: null
  scrollTop: null
  scrollBottom: null
  scrollStart: null
  screen:
    all-off: { section: '12.2.20', when: { ALLPOFF: 1, DISON: 1 }, value: dark }
    all-on: { section: 12.2.21, when: { ALLPON: 1, DISON: 1 }, value: white }
  modes:
    de: { section: &port '12.3.2.10', when: { DE_HV: 0 }, value: [rgb24-de] }
    hv: { section: *port, when: { DE_HV: 1 }, value: [rgb24-hv] }
  clockEdge:
    rising: { section: *port, when: { DP: 0 }, value: rising }
    falling: { section: *port, when: { DP: 1 }, value: falling }
  hsyncActive:
    low: { section: *port, when: { HSP: 0 }, value: low }
    high: { section: *port, when: { HSP: 1 }, value: high }
  vsyncActive:
    low: { section: *port, when: { VSP: 0 }, value: low }
    high: { section: *port, when: { VSP: 1 }, value: high }
  deActive:
    high: { section: *port, when: { EP: 0 }, value: high }
    low: { section: *port, when: { EP: 1 }, value: low }
  hStart:
    hv:
      section: *port
      when: { mode: rgb24-hv }
      plus: { HBP_HVRGB: 1 }
      assumption: &start In HV mode, both back porches count from the start of their sync.
  vStartOdd:
    hv: { section: *port, when: { mode: rgb24-hv }, plus: { VBP_HVRGB: 1 }, assumption: *start }
  activeLines:
    eights: { section: 12.3.2.7, when: { LDE_EN: 0 }, plus: { Line: 1 } }
    extra: { section: 12.3.2.7, when: { LDE_EN: 1 }, plus: { Line: 1, Line_delta: 1 } }
  colourPins:
    bits-24: { section: 8.6.1, when: { DPI: 7 }, value: [23-16, 15-8, 7-0] }
    bits-18: { section: 8.6.1, when: { DPI: 6, MDT: 0 }, value: [21-16, 13-8, 5-0] }
    packed: { section: 8.6.1, when: { DPI: 6, MDT: 1 }, value: [17-12, 11-6, 5-0] }
    bits-16: { section: 8.6.1, when: { DPI: 5 }, value: [20-16, 13-8, 4-0] }
  scanBackPorch:
    set: { section: 12.3.2.8, plus: { VBP: 1 } }
  scanFrontPorch:
    set: { section: 12.3.2.8, plus: { VFP: 1 } }
  scanLineClocks:
    set: { section: 12.3.2.9, plus: { RTNI: 1 } }
  mirrorX:
    sources: { section: 12.3.2.12, value: false, flippedBy: [SS] }
  mirrorY:
    gates: { section: 12.2.27, value: false, flippedBy: [ML] }

notChecked:
  straps: MIPI DSI, 16-bit serial words, and the straps that latch SDA as SCL falls.
  undocumented: E0 to ED of BK1 and all of BK3, which vendors’ tables write and the datasheet does not have.
  wiring: How the module wires its lanes to DB23-0, unless the probes are named after those pins.
