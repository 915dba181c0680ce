# Ilitek ILI9341, 240 x 320 pixels. Datasheet 1.11.
formatVersion: 1
extends: ../shared/ilitek-timing.yaml
name: Ilitek ILI9341
datasheet: ILI9341

controller:
  section: 7.6
  commandSection: 8.3
  buses:
    3-line: { depths: [16, 18] }
    4-line: { depths: [16, 18] }
    '8080': { depths: [16, 18] }
  memory: { width: 240, height: 320 }

limits:
  parallel:
    section: 18.3.1
    rows:
      wr.cycle: { exceeded: Working boards run it down to about 50 ns. }
  serial:
    section: 18.3.3
    rows:
      spi.scl_period:
        symbol: tscycw
        min: 100
        exceeded: &fast Working boards clock it at 40 MHz and more.
      spi.scl_high: { symbol: tshw, min: 40, exceeded: *fast }
      spi.scl_low: { symbol: tslw, min: 40, exceeded: *fast }
      spi.sda_setup: { symbol: tsds, min: 30, exceeded: *fast, floor: 5 }
      spi.sda_hold: { symbol: tsdh, min: 30, exceeded: *fast, floor: 5 }
      spi.read_period: { symbol: tscycr, min: 150 }
  three-line:
    section: 18.3.3
    bus: 3-line
    rows:
      spi.cs_setup: { symbol: tcss, min: 60, exceeded: *fast }
      spi.cs_hold: { symbol: tcsh, min: 65, exceeded: *fast }
      spi.cs_high: { symbol: tchw, min: 40, exceeded: *fast }
  four-line:
    section: 18.3.4
    bus: 4-line
    rows:
      spi.cs_setup: { symbol: tcss, min: 40, exceeded: *fast }
      spi.cs_hold: { symbol: tcsh, min: 40, exceeded: *fast }
      spi.dc_setup: { symbol: tas, min: 10 }
      spi.dc_hold: { symbol: tah, min: 10, exceeded: *fast, floor: 5 }
  rgb: { section: 18.3.5 }
  rgb-clock: { section: 18.3.5 }
  serial-rgb-clock: { section: 18.3.5 }
  line: { section: 7.2.1 }
  field: { section: 7.2.1 }
  reset:
    section: 15.4
    rows:
      power.reset us: { symbol: tRW, min: 10 }

waits:
  after-reset: { section: 15.4 and 8.2.2, assumption: null }
  reset-to-wake: { section: 15.4, assumption: null }
  swreset-to-wake:
    section: 8.2.2
    after: SWRESET
    before: SLPOUT
    when: { SLPOUT: 1 }
    ms: 120
    exceeded: Many working drivers wake the controller sooner.
  after-sleep-change:
    section: 8.2.12
    assumption: null
    exceeded: Some working drivers go straight on.
  wake-to-sleep: { section: 8.2.11, when: { SLPOUT: 0 }, assumption: null }
  sleep-to-wake: { section: 8.2.12, when: { SLPOUT: 1 }, assumption: null }

commands:
  MADCTL: { section: 8.2.29, survivesReset: true }
  COLMOD: { section: 8.2.33, default: [0x66], survivesReset: true }
  RDDISBV: { opcode: 0x52, section: 8.2.39, about: Read the brightness, does: read }
  RDCTRLD: { opcode: 0x54, section: 8.2.41, about: Read the brightness control, does: read }
  RDCABC: { opcode: 0x56, section: 8.2.43, about: Read the adaptive brightness, does: read }
  RDCABCMB: { opcode: 0x5F, section: 8.2.45, about: Read the least brightness, does: read }
  IFMODE:
    opcode: 0xB0
    section: 8.3.1
    about: RGB port
    default: [0x40]
    fields:
      ByPass_MODE: { bits: 7, values: [past memory, through memory] }
      RCM: { bits: 6-5, values: { 2: DE mode, 3: sync mode } }
      VSPL: { bits: 3, about: VSYNC, values: [active low, active high] }
      HSPL: { bits: 2, about: HSYNC, values: [active low, active high] }
      DPL: { bits: 1, about: Latching edge, values: [rising, falling] }
      EPL:
        bits: 0
        about: DE
        values: [active high, active low]
        assumption: EPL is 0 after a reset, as IFMODE’s byte has it; the table of defaults gives 1.
  FRMCTR1:
    opcode: 0xB1
    section: 8.3.2
    about: Frame rate
    default: [0x00, 0x1B]
    fields:
      DIVA: &divider { bits: 1-0, text: 'divided by {}', values: [1, 2, 4, 8] }
      RTNA: &rate
        byte: 2
        bits: 4-0
        about: Before the divider
        text: '{} Hz'
        # prettier-ignore
        values: { 16: 119, 17: 112, 18: 106, 19: 100, 20: 95, 21: 90, 22: 86, 23: 83,
          24: 79, 25: 76, 26: 73, 27: 70, 28: 68, 29: 65, 30: 63, 31: 61 }
  FRMCTR2:
    opcode: 0xB2
    section: 8.3.3
    about: Frame rate in idle mode
    default: [0x00, 0x1B]
    fields: { DIVB: *divider, RTNB: *rate }
  FRMCTR3:
    opcode: 0xB3
    section: 8.3.4
    about: Frame rate in partial mode
    default: [0x00, 0x1B]
    fields: { DIVC: *divider, RTNC: *rate }
  INVTR: { opcode: 0xB4, section: 8.3.5, about: Line or frame inversion, default: [0x02] }
  PRCTR:
    opcode: 0xB5
    section: 8.3.6
    about: Porches
    default: [0x02, 0x02, 0x0A, 0x14]
    fields:
      VFP: { bits: 6-0, min: 2, about: Vertical front porch, text: '{} lines' }
      VBP: { byte: 2, bits: 6-0, min: 2, about: Vertical back porch, text: '{} lines' }
      HFP: { byte: 3, bits: 4-0, min: 2, about: Horizontal front porch, text: '{} clocks' }
      HBP: { byte: 4, bits: 4-0, min: 2, about: Horizontal back porch, text: '{} clocks' }
  # Working drivers stop after the second or third parameter.
  DISCTRL:
    opcode: 0xB6
    section: 8.3.7
    about: Scan
    parameters: 2-4
    default: [0x0A, 0x82, 0x27]
    fields:
      PTG:
        { bits: 3-2, about: Outside the partial area, values: { 0: normal scan, 2: interval scan } }
      PT: { bits: 1-0, about: The outputs there }
      REV: { byte: 2, bits: 7, about: Glass, values: [normally black, normally white] }
      GS: { byte: 2, bits: 6, about: Gates, values: [top to bottom, bottom to top] }
      SS: { byte: 2, bits: 5, about: Sources, values: [left to right, right to left] }
      SM: { byte: 2, bits: 4, about: Gate order, values: [in turn, odd then even] }
      ISC: { byte: 2, bits: 3-0, scale: 2, offset: 1, text: 'interval scan every {} fields' }
      NL: { byte: 3, bits: 5-0, min: 1, max: 39, scale: 8, offset: 8, text: '{} lines' }
      PCDIV: { byte: 4, bits: 5-0, advised: 4, scale: 2, offset: 2, text: 'DCLK divided by {}' }
  ETMOD:
    { opcode: 0xB7, section: 8.3.8, about: Gate outputs and low-voltage detection, default: [0x07] }
  BLCTRL1: { opcode: 0xB8, section: 8.3.9, about: Backlight thresholds, parameters: &backlight 1-2 }
  BLCTRL2: { opcode: 0xB9, section: '8.3.10', about: Backlight thresholds, parameters: *backlight }
  BLCTRL3: { opcode: 0xBA, section: 8.3.11, about: Backlight thresholds, parameters: *backlight }
  BLCTRL4: { opcode: 0xBB, section: 8.3.12, about: Backlight thresholds, parameters: *backlight }
  BLCTRL5: { opcode: 0xBC, section: 8.3.13, about: Backlight dimming, parameters: *backlight }
  BLCTRL7: { opcode: 0xBE, section: 8.3.14, about: Backlight PWM frequency, default: [0x0F] }
  BLCTRL8: { opcode: 0xBF, section: 8.3.15, about: Backlight pins, default: [0x00] }
  # Some working drivers add a second parameter to these two.
  PWCTRL1:
    opcode: 0xC0
    section: 8.3.16
    about: GVDD
    parameters: 1-2
    default: [0x21]
    fields: { VRH: { bits: 5-0, min: 3, scale: 0.05, offset: 2.85, decimals: 2, text: '{} V' } }
  PWCTRL2:
    opcode: 0xC1
    section: 8.3.17
    about: Gate voltages
    parameters: 1-2
    default: [0x10]
    fields:
      BT: { bits: 2-0, text: '{} times VCI', values: [+7 and -4, +7 and -3, +6 and -4, +6 and -3] }
  VMCTRL1:
    opcode: 0xC5
    section: 8.3.18
    about: VCOM
    default: [0x31, 0x3C]
    fields:
      VMH: { bits: 6-0, scale: 0.025, offset: 2.7, decimals: 3, text: '{} V' }
      VML: { byte: 2, bits: 6-0, max: 100, scale: 0.025, offset: -2.5, decimals: 3, text: '{} V' }
  VMCTRL2:
    opcode: 0xC7
    section: 8.3.19
    about: VCOM offset
    default: [0xC0]
    fields:
      nVM: { bits: 7, values: [from the NVM, from VMF] }
      VMF:
        bits: 6-0
        offset: -64
        text: '{+} steps'
        cases: { none: { when: { VMF: 0 }, offset: 0 } }
  PWCTRLA:
    opcode: 0xCB
    section: 8.4.1
    about: Core and source supplies
    default: [0x39, 0x2C, 0x00, 0x34, 0x02]
    fields:
      REG_VD: { byte: 4, bits: 2-0, text: '{} V', values: [1.55, 1.4, 1.5, 1.65, 1.6, 1.7] }
      VBC: { byte: 5, bits: 2-0, max: 6, scale: -0.1, offset: 5.8, decimals: 1, text: '{} V' }
  PWCTRLB: { opcode: 0xCF, section: 8.4.2, about: VCOM drive and power saving, parameters: 3 }
  NVMWR: { opcode: 0xD0, section: '8.3.20', about: Program the NVM, parameters: 2 }
  NVMPKEY: { opcode: 0xD1, section: 8.3.21, about: The NVM’s key, parameters: 3 }
  RDNVM: { opcode: 0xD2, section: 8.3.22, about: Read the NVM’s status, does: read }
  RDID4: { opcode: 0xD3, section: 8.3.23, about: Read the controller’s number, does: read }
  PGAMCTRL: { opcode: 0xE0, section: 8.3.24, about: Positive gamma, parameters: 15 }
  NGAMCTRL: { opcode: 0xE1, section: 8.3.25, about: Negative gamma, parameters: 15 }
  DGAMCTRL1: { opcode: 0xE2, section: 8.3.26, about: Coarse digital gamma, parameters: 16 }
  DGAMCTRL2: { opcode: 0xE3, section: 8.3.27, about: Fine digital gamma, parameters: 64 }
  DTCTRLA: { opcode: 0xE8, section: 8.4.3, about: Driver timing, default: [0x84, 0x11, 0x7A] }
  DTCTRLAE:
    { opcode: 0xE9, section: 8.4.4, about: Driver timing on DCLK, default: [0x84, 0x11, 0x7A] }
  DTCTRLB: { opcode: 0xEA, section: 8.4.5, about: Gate timing, default: [0x66, 0x00] }
  PWRSEQ:
    {
      opcode: 0xED,
      section: 8.4.6,
      about: Order of the supplies,
      default: [0x55, 0x01, 0x23, 0x01],
    }
  EN3G:
    opcode: 0xF2
    section: 8.4.7
    about: A gamma for each colour
    default: [0x02]
    fields: { EN3G: { bits: 0, values: ['off', 'on'] } }
  # Working drivers leave out the third parameter.
  IFCTL:
    opcode: 0xF6
    section: 8.3.28
    about: Where pixels come from
    parameters: 2-3
    default: [0x01, 0x00, 0x00]
    fields:
      MY_EOR: { bits: 7, about: XORed onto MY }
      MX_EOR: { bits: 6, about: XORed onto MX }
      MV_EOR: { bits: 5, about: XORed onto MV }
      BGR_EOR: { bits: 3, about: XORed onto BGR }
      WEMODE: { bits: 0, about: Pixels past the window’s end, values: [dropped, wrapped] }
      EPF: { byte: 2, bits: 5-4, about: How missing low bits are filled }
      MDT: { byte: 2, bits: 1-0, about: Packing on a wide 8080 bus }
      ENDIAN: { byte: 3, bits: 5, values: [high byte first, low byte first] }
      DM:
        { byte: 3, bits: 3-2, about: Refresh follows, values: [its own clock, the RGB port, VSYNC] }
      RM:
        { byte: 3, bits: 1, about: Memory is written by, values: [the command port, the RGB port] }
      RIM: { byte: 3, bits: 0, about: RGB port, values: [a pixel a clock, 6 lanes] }
  PUMPRC:
    opcode: 0xF7
    section: 8.4.8
    about: Charge pump
    default: [0x10]
    fields: { Ratio: { bits: 5-4, values: { 2: twice VCI, 3: three times VCI } } }

settings:
  activeLines:
    driven:
      section: 8.3.7
      plus: { NL: 1 }
      assumption: Of RGB video, only as many lines show as NL drives.
  hStart:
    hv:
      section: 8.3.6
      when: { mode: rgb24-hv }
      plus: { HBP: 1 }
      assumption: In sync mode, HBP counts from the start of HSYNC.
  bgr:
    dcs: { flippedBy: [BGR, BGR_EOR] }
  flipColumns:
    dcs: { flippedBy: [MX, MX_EOR] }
  flipRows:
    dcs: { flippedBy: [MY, MY_EOR] }
  swapAxes:
    dcs: { flippedBy: [MV, MV_EOR] }
  mirrorX:
    sources: { section: 8.3.7, value: false, flippedBy: [SS] }
  mirrorY:
    gates: { section: 8.3.7, value: false, flippedBy: [GS] }
  wraps:
    set: { section: 8.3.28, value: false, flippedBy: [WEMODE] }
  littleEndian:
    set:
      section: 8.3.28
      value: false
      flippedBy: [ENDIAN]
      assumption: ENDIAN works over SPI too, though it is promised only for 8 and 9 lanes.

notChecked:
  buses: The 9- and 18-lane 8080 buses, and the 8080-II pinout.
  extc: The EXTC pin, without which the commands from B0 up are ignored.
  serial-rgb: The horizontal porches of the 6-bit RGB port, which have no figures.
