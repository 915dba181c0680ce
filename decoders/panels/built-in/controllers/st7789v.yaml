# Sitronix ST7789V, 240 x 320 pixels. Datasheet 1.3 of 2014-03.
formatVersion: 1
extends: ../shared/rgb-port.yaml
name: Sitronix ST7789V
datasheet: ST7789V

controller:
  section: 8.8
  commandSection: 9.2
  buses:
    3-line: { depths: [12, 16, 18, 24] }
    4-line: { depths: [12, 16, 18, 24] }
    '8080': { depths: [12, 16, 18, 24] }
  memory: { width: 240, height: 320 }

limits:
  parallel:
    section: 7.4.1
    rows:
      wr.cycle: { symbol: TWC, min: 66, exceeded: Working boards run it down to about 50 ns. }
      wr.high: { symbol: TWRH, min: 15 }
      wr.low: { symbol: TWRL, min: 15 }
      wr.data_setup: { symbol: TDST, min: 10 }
      wr.data_hold: { symbol: TDHT, min: 10 }
      wr.dc_hold: { symbol: TAHT, min: 10 }
      wr.cs_setup: { symbol: TCS, min: 15 }
      wr.cs_hold: { symbol: TCSH, min: 10 }
  serial:
    section: 7.4.2
    rows:
      spi.scl_period:
        symbol: TSCYCW
        min: 66
        exceeded: &fast Working boards clock it at 40 MHz and more, and the ST7789VW allows 62.5 MHz.
      spi.scl_high: { symbol: TSHW, min: 15, exceeded: *fast }
      spi.scl_low: { symbol: TSLW, min: 15, exceeded: *fast }
      spi.sda_setup: { symbol: TSDS, min: 10, exceeded: *fast, floor: 5 }
      spi.sda_hold: { symbol: TSDH, min: 10, exceeded: *fast, floor: 5 }
      spi.cs_setup: { symbol: TCSS, min: 15, exceeded: *fast }
      spi.cs_hold: { symbol: TCSH, min: 15, exceeded: *fast }
      spi.cs_high: { symbol: TCHW, min: 40, exceeded: *fast }
      spi.read_period: { symbol: TSCYCR, min: 150 }
  four-line:
    section: 7.4.3
    bus: 4-line
    rows:
      spi.dc_setup: { symbol: TDCS, min: 10 }
      spi.dc_hold: { symbol: TDCH, min: 10, exceeded: *fast, floor: 5 }
  rgb:
    section: 7.4.4
    when: { mode: [rgb24-de, rgb24-hv] }
    rows:
      clock.period: { symbol: TCYCD, min: 120 }
      clock.high: { symbol: PWDH, min: 60 }
      clock.low: { symbol: PWDL, min: 60 }
      data.setup: { symbol: TPDS, min: 50 }
      data.hold: { symbol: TPDH, min: 50 }
      de.setup: { symbol: TENS, min: 25 }
      de.hold: { symbol: TENH, min: 25 }
      hsync.setup: { symbol: TSYNCS, min: 30 }
      vsync.setup: { symbol: TSYNCS, min: 30 }
  serial-rgb:
    section: 7.4.4
    when: { mode: [serial-rgb-de, serial-rgb-hv] }
    rows:
      clock.period: { symbol: TCYCD, min: 55 }
      clock.high: { symbol: PWDH, min: 20 }
      clock.low: { symbol: PWDL, min: 20 }
      data.setup: { symbol: TPDS, min: 20 }
      data.hold: { symbol: TPDH, min: 20 }
      de.setup: { symbol: TENS, min: 20 }
      de.hold: { symbol: TENH, min: 20 }
      hsync.setup: { symbol: TSYNCS, min: 20 }
      vsync.setup: { symbol: TSYNCS, min: 20 }
  line:
    section: 8.9.3
    when: { mode: [rgb24-de, rgb24-hv] }
    rows:
      h.sync: { symbol: hpw, min: 2, typ: 10 }
      h.after_sync: { symbol: hbp, min: 4, typ: 10 }
      h.back_porch: { symbol: hpw+hbp, max: 31 }
      h.front_porch: { symbol: hfp, min: 2, typ: 38 }
      h.blanking: { symbol: hpw+hbp+hfp, min: 22 }
  serial-rgb-line:
    section: 8.9.3
    when: { mode: [serial-rgb-de, serial-rgb-hv] }
    rows:
      h.sync: { symbol: hpw, min: 6, typ: 30 }
      h.after_sync: { symbol: hbp, min: 12, typ: 30 }
      h.back_porch: { symbol: hpw+hbp, max: 93 }
      h.front_porch: { symbol: hfp, min: 6, typ: 60 }
      h.blanking: { symbol: hpw+hbp+hfp, min: 66 }
  field:
    section: 8.9.3
    rows:
      v.sync: { symbol: vs, min: 1, typ: 4 }
      v.after_sync: { symbol: vbp, min: 1, typ: 4 }
      v.back_porch: { symbol: vs+vbp, max: 127 }
      v.front_porch: { symbol: vfp, min: 1, typ: 8 }
  reset:
    section: 7.4.5
    rows:
      power.reset us: { symbol: TRW, min: 10 }

waits:
  after-reset: { section: 7.4.5 and 9.1.2, assumption: null }
  reset-to-wake: { section: 7.4.5, assumption: null }
  swreset-to-wake:
    section: 9.1.2
    after: SWRESET
    before: SLPOUT
    when: { SLPOUT: 0 }
    ms: 120
    exceeded: Many working drivers wake the controller sooner.
  after-sleep-change:
    section: 9.1.12
    assumption: null
    exceeded: Some working drivers go straight on.
  wake-to-sleep: { section: 9.1.12, when: { SLPOUT: 0 }, assumption: null }

commands:
  MADCTL: { section: 9.1, survivesReset: true }
  COLMOD: { section: 9.1, default: [0x66], survivesReset: true }
  RGBSET: null
  RDDISBV: { opcode: 0x52, section: 9.1, about: Read the brightness, does: read }
  RDCTRLD: { opcode: 0x54, section: 9.1, about: Read the brightness control, does: read }
  RDCABC: { opcode: 0x56, section: 9.1, about: Read the adaptive brightness, does: read }
  RDCABCMB: { opcode: 0x5F, section: 9.1, about: Read the least brightness, does: read }
  RAMCTRL:
    opcode: 0xB0
    section: 9.2.1
    about: Where pixels come from
    default: [0x00, 0xF0]
    fields:
      RM: { bits: 4, about: Memory is written by, values: [the command port, the RGB port] }
      DM: { bits: 1-0, about: Refresh follows, values: [its own clock, the RGB port, VSYNC] }
      EPF: { byte: 2, bits: 5-4, about: How missing low bits are filled }
      ENDIAN: { byte: 2, bits: 3, values: [high byte first, low byte first] }
      RIM: { byte: 2, bits: 2, about: RGB port, values: [a pixel a clock, 6 lanes] }
      MDT: { byte: 2, bits: 1-0, about: Packing on a wide 8080 bus }
  RGBCTRL:
    opcode: 0xB1
    section: 9.2.2
    about: RGB port
    default: [0x40, 0x02, 0x14]
    fields:
      WO: { bits: 7, values: [through memory, past memory] }
      RCM: { bits: 6-5, values: [command port, command port, DE mode, HV mode] }
      VSPL: { bits: 3, about: VSYNC, values: [active low, active high] }
      HSPL: { bits: 2, about: HSYNC, values: [active low, active high] }
      DPL: { bits: 1, about: Latching edge, values: [rising, falling] }
      EPL: { bits: 0, about: DE, values: [active high, active low] }
      VBP: { byte: 2, bits: 6-0, min: 2, about: Vertical back porch, text: '{} lines' }
      HBP: { byte: 3, bits: 4-0, about: Horizontal back porch with sync, text: '{} clocks' }
  PORCTRL:
    opcode: 0xB2
    section: 9.2.3
    about: Porches of its own refresh
    default: [0x0C, 0x0C, 0x00, 0x33, 0x33]
    fields:
      BPA: { bits: 6-0, min: 1, about: Back porch, text: '{} lines' }
      FPA: { byte: 2, bits: 6-0, min: 1, about: Front porch, text: '{} lines' }
      PSEN: { byte: 3, bits: 0, about: Idle and partial porches, values: [the same, their own] }
  FRCTRL1:
    opcode: 0xB3
    section: 9.2.4
    about: Frame rate in idle and partial modes
    default: [0x00, 0x0F, 0x0F]
    fields:
      FRSEN: { bits: 4, values: [as in normal mode, their own] }
      DIV: { bits: 1-0, text: 'divided by {}', values: [1, 2, 4, 8] }
  PARCTRL: { opcode: 0xB5, section: 9.2.5, about: Outside the partial area, default: [0x00] }
  GCTRL:
    opcode: 0xB7
    section: 9.2.6
    about: Gate voltages
    default: [0x35]
    fields:
      VGHS:
        { bits: 6-4, text: '{} V', values: [12.2, 12.54, 12.89, 13.26, 13.65, 14.06, 14.5, 14.97] }
      VGLS: { bits: 2-0, text: '-{} V', values: [7.16, 7.67, 8.23, 8.87, 9.6, 10.43, 11.38, 12.5] }
  GTADJ: { opcode: 0xB8, section: 9.2.7, about: Gate timing, default: [0x2A, 0x2B, 0x22, 0x75] }
  DGMEN:
    opcode: 0xBA
    section: 9.2.8
    about: Digital gamma
    default: [0x00]
    fields: { DGMEN: { bits: 2, values: ['off', 'on'] } }
  VCOMS:
    opcode: 0xBB
    section: 9.2.9
    about: VCOM
    default: [0x20]
    fields: { VCOMS: { bits: 5-0, scale: 0.025, offset: 0.1, decimals: 3, text: '{} V' } }
  LCMCTRL:
    opcode: 0xC0
    section: 9.2.10
    about: Bits that are XORed onto other settings
    default: [0x2C]
    fields:
      XMY: { bits: 6 }
      XBGR: { bits: 5 }
      XINV: { bits: 4 }
      XMX: { bits: 3 }
      XMH: { bits: 2 }
      XMV: { bits: 1 }
      XGS: { bits: 0 }
  IDSET: { opcode: 0xC1, section: 9.2.11, about: The ID, default: [0x85, 0x85, 0x52] }
  # Most drivers leave out the second parameter, which is fixed.
  VDVVRHEN:
    opcode: 0xC2
    section: 9.2.12
    about: Where VDV and VRH come from
    parameters: 1-2
    default: [0x01, 0xFF]
    fields: { CMDEN: { bits: 0, values: [the NVM, their commands] } }
  VRHS:
    opcode: 0xC3
    section: 9.2.13
    about: Gamma reference, above VCOM
    default: [0x0B]
    fields: { VRHS: { bits: 5-0, max: 39, scale: 0.05, offset: 3.55, decimals: 2, text: '{} V' } }
  VDVS:
    opcode: 0xC4
    section: 9.2.14
    about: VDV
    default: [0x20]
    fields: { VDVS: &trim { bits: 5-0, scale: 0.025, offset: -0.8, decimals: 3, text: '{+} V' } }
  VCMOFSET:
    {
      opcode: 0xC5,
      section: 9.2.15,
      about: VCOM offset,
      default: [0x20],
      fields: { VCMOFS: *trim },
    }
  FRCTRL2:
    opcode: 0xC6
    section: 9.2.16
    about: Frame rate
    default: [0x0F]
    fields:
      NLA: { bits: 7-5, values: { 0: dot inversion, 7: column inversion } }
      RTNA:
        bits: 4-0
        about: With the default porches
        text: '{} Hz'
        # prettier-ignore
        values: [119, 111, 105, 99, 94, 90, 86, 82, 78, 75, 72, 69, 67, 64, 62, 60,
          58, 57, 55, 53, 52, 50, 49, 48, 46, 45, 44, 43, 42, 41, 40, 39]
  CABCCTRL: { opcode: 0xC7, section: 9.2.17, about: Backlight pins, default: [0x00] }
  REGSEL1: { opcode: 0xC8, section: 9.2.18, about: For testing, default: [0x08] }
  REGSEL2: { opcode: 0xCA, section: 9.2.19, about: For testing, default: [0x0F] }
  PWMFRSEL: { opcode: 0xCC, section: 9.2.20, about: Backlight PWM frequency, default: [0x02] }
  PWCTRL1:
    opcode: 0xD0
    section: 9.2.21
    about: Supplies
    default: [0xA4, 0x81]
    fields:
      AVDD: { byte: 2, bits: 7-6, text: '{} V', values: [6.4, 6.6, 6.8] }
      AVCL: { byte: 2, bits: 5-4, text: '-{} V', values: [4.4, 4.6, 4.8, 5] }
      VDS: { byte: 2, bits: 1-0, text: '{} V', values: [2.19, 2.3, 2.4, 2.51] }
  VAPVANEN: { opcode: 0xD2, section: 9.2.22, about: Put out VAP and VAN, default: [0x00] }
  CMD2EN:
    opcode: 0xDF
    section: 9.2.23
    about: Allow these commands while EXTC is low
    default: [0x5A, 0x69, 0x02, 0x00]
    fields: { EN: { byte: 4, bits: 0, values: [refused, allowed] } }
  PVGAMCTRL: { opcode: 0xE0, section: 9.2.24, about: Positive gamma, parameters: 14 }
  NVGAMCTRL: { opcode: 0xE1, section: 9.2.25, about: Negative gamma, parameters: 14 }
  DGMLUTR: { opcode: 0xE2, section: 9.2.26, about: Gamma table for red, parameters: 64 }
  DGMLUTB: { opcode: 0xE3, section: 9.2.27, about: Gamma table for blue, parameters: 64 }
  GATECTRL:
    opcode: 0xE4
    section: 9.2.28
    about: The lines that are driven
    default: [0x27, 0x00, 0x10]
    fields:
      NL: { bits: 5-0, max: 39, scale: 8, offset: 8, text: '{} lines' }
      SCN: { byte: 2, bits: 5-0, about: The first of them }
      SM: { byte: 3, bits: 2, about: Gate order, values: [interlaced, in turn] }
      GS: { byte: 3, bits: 0, about: Scan, values: [top to bottom, bottom to top] }
  SPI2EN:
    opcode: 0xE7
    section: 9.2.29
    about: Serial port
    default: [0x00]
    fields:
      SPI2EN: { bits: 4, values: [one data lane, two data lanes] }
      SPIRD: { bits: 0, about: Reading these commands, values: [refused, allowed] }
  PWCTRL2: { opcode: 0xE8, section: 9.2.30, about: Booster clocks, default: [0x93] }
  EQCTRL: { opcode: 0xE9, section: 9.2.31, about: Equalizing times, default: [0x11, 0x11, 0x08] }
  PROMCTRL: { opcode: 0xEC, about: Prepare to program the NVM, parameters: 1 }
  PROMEN: { opcode: 0xFA, about: Allow programming the NVM, parameters: 4 }
  NVMSET: { opcode: 0xFC, about: An address and a byte for the NVM, parameters: 2 }
  PROMACT: { opcode: 0xFE, about: Program the NVM, parameters: 2 }

settings:
  activeLines:
    driven:
      section: 9.2.28
      plus: { NL: 1 }
      assumption: Of RGB video, only as many lines show as NL drives.
  hStart:
    hv: { section: 8.9.3, when: { mode: rgb24-hv }, plus: { HBP: 1 } }
    serial-hv:
      when: { mode: serial-rgb-hv }
      plus: { HBP: 3 }
      assumption: On the 6-bit port HBP counts pixels, as its limit of 93 clocks suggests.
  bgr:
    dcs:
      value: true
      flippedBy: [BGR, XBGR]
      assumption: The glass suits LCMCTRL’s default of 2C, so only a departure from that changes the picture.
  flipColumns:
    dcs: { value: true, flippedBy: [MX, XMX] }
  flipRows:
    dcs: { flippedBy: [MY, XMY] }
  swapAxes:
    dcs: { flippedBy: [MV, XMV] }
  inverted:
    dcs: { flippedBy: [INVON, XINV] }
  mirrorY:
    gates: { section: 9.2.28, value: false, flippedBy: [GS, XGS] }
  littleEndian:
    set:
      section: 9.2.1
      value: false
      flippedBy: [ENDIAN]
      assumption: ENDIAN works over SPI too, though it is promised only for 8 and 9 lanes.

notChecked:
  two-lanes: Serial pixels on two data lanes, and the 9- and 18-lane 8080 buses.
  bypass: That sync and back porch come to 20 pixels where RGB video bypasses the memory.
  extc: The EXTC pin, without which, or CMD2EN, the commands from B0 up are ignored.
