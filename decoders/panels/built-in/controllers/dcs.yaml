# The MIPI Display Command Set, as far as the datasheets of today's controllers have it in common.
# The MIPI specification itself was not consulted. Every controller's profile extends this one.
formatVersion: 1
name: MIPI DCS controller
datasheet: DCS
resetPin: true

controller:
  buses:
    3-line: { depths: [3, 12, 16, 18, 24] }
    4-line: { depths: [3, 12, 16, 18, 24] }
    '8080': { depths: [3, 12, 16, 18, 24] }

commands:
  NOP: { opcode: 0x00, about: No operation }
  SWRESET: { opcode: 0x01, about: Software reset, does: reset }
  RDDID: { opcode: 0x04, about: Read the display’s ID, does: read }
  RDDST: { opcode: 0x09, about: Read the display’s status, does: read }
  # The states that commands without parameters set are the fields of the commands that read them.
  RDDPM:
    opcode: 0x0A
    about: Read the power mode
    does: read
    default: [0x08]
    fields:
      IDMON: { bits: 6, about: Idle mode, values: [all colours, 8 colours] }
      PTLON: { bits: 5, about: Partial mode, values: ['off', 'on'] }
      SLPOUT: { bits: 4, about: Sleep, values: [asleep, awake] }
      NORON: { bits: 3, about: Normal mode, values: ['off', 'on'] }
      DISON: { bits: 2, about: Display, values: [display off, display on] }
  RDDMADCTL: { opcode: 0x0B, about: Read MADCTL, does: read }
  RDDCOLMOD: { opcode: 0x0C, about: Read COLMOD, does: read }
  RDDIM:
    opcode: 0x0D
    about: Read the image mode
    does: read
    default: [0x00]
    fields:
      VSSON: { bits: 7, about: Vertical scrolling, values: ['off', 'on'] }
      INVON: { bits: 5, about: Inversion, values: ['off', 'on'] }
  RDDSM:
    opcode: 0x0E
    about: Read the signal mode
    does: read
    default: [0x00]
    fields:
      TEON: { bits: 7, about: The TE pin, values: ['off', 'on'] }
  RDDSDR: { opcode: 0x0F, about: Read the self-test’s result, does: read }
  SLPIN: { opcode: 0x10, about: Go to sleep, sets: { SLPOUT: 0 } }
  SLPOUT: { opcode: 0x11, about: Wake up, sets: { SLPOUT: 1 } }
  PTLON: { opcode: 0x12, about: Partial mode, sets: { PTLON: 1, NORON: 0, VSSON: 0 } }
  NORON: { opcode: 0x13, about: Normal mode, sets: { PTLON: 0, NORON: 1, VSSON: 0 } }
  INVOFF: { opcode: 0x20, about: Inversion off, sets: { INVON: 0 } }
  INVON: { opcode: 0x21, about: Inversion on, sets: { INVON: 1 } }
  GAMSET:
    opcode: 0x26
    about: Gamma curve
    fields:
      GC: { values: { 1: curve 1, 2: curve 2, 4: curve 3, 8: curve 4 } }
  DISPOFF: { opcode: 0x28, about: Display off, sets: { DISON: 0 } }
  DISPON: { opcode: 0x29, about: Display on, sets: { DISON: 1 } }
  # Some hosts save time by sending only the start.
  CASET:
    opcode: 0x2A
    about: The window’s first and last column
    does: columns
    parameters: [2, 4]
    fields: { XS: { byte: 1-2 }, XE: { byte: 3-4 } }
  RASET:
    opcode: 0x2B
    about: The window’s first and last row
    does: rows
    parameters: [2, 4]
    fields: { YS: { byte: 1-2 }, YE: { byte: 3-4 } }
  RAMWR: { opcode: 0x2C, about: Write pixels from the window’s start, does: write }
  RGBSET: { opcode: 0x2D, about: Colour table, parameters: any }
  RAMRD: { opcode: 0x2E, about: Read pixels from the window’s start, does: read }
  PTLAR:
    opcode: 0x30
    about: The partial area’s first and last row
    fields: { PSL: { byte: 1-2 }, PEL: { byte: 3-4 } }
  VSCRDEF:
    opcode: 0x33
    about: Scrolling area
    fields:
      TFA: { byte: 1-2, default: 0, about: Fixed at the top, text: '{} lines' }
      VSA: { byte: 3-4, about: Scrolling, text: '{} lines' }
      BFA: { byte: 5-6, default: 0, about: Fixed at the bottom, text: '{} lines' }
  TEOFF: { opcode: 0x34, about: TE pin off, sets: { TEON: 0 } }
  # Working drivers leave out its parameter.
  TEON:
    opcode: 0x35
    about: TE pin on
    parameters: 0-1
    default: [0x00]
    sets: { TEON: 1 }
    fields:
      TEM: { bits: 0, values: [vertical blanking, vertical and horizontal blanking] }
  MADCTL:
    opcode: 0x36
    about: Address order
    default: [0x00]
    fields:
      MY: { bits: 7, about: Row order, values: [top to bottom, bottom to top] }
      MX: { bits: 6, about: Column order, values: [left to right, right to left] }
      MV: { bits: 5, about: Rows and columns, values: [as they are, exchanged] }
      ML: { bits: 4, about: Vertical refresh, values: [top to bottom, bottom to top] }
      BGR: { bits: 3, about: Colour order, values: [RGB, BGR] }
      MH: { bits: 2, about: Horizontal refresh, values: [left to right, right to left] }
  VSCSAD:
    opcode: 0x37
    about: Scroll
    default: [0x00, 0x00]
    sets: { VSSON: 1 }
    fields:
      VSP: { byte: 1-2, about: The row shown first in the scrolling area }
  IDMOFF: { opcode: 0x38, about: Idle mode off, sets: { IDMON: 0 } }
  IDMON: { opcode: 0x39, about: Idle mode on, sets: { IDMON: 1 } }
  COLMOD:
    opcode: 0x3A
    about: Pixel format
    fields:
      DPI:
        bits: 6-4
        about: Of the RGB port
        values: { 0: none, 5: 16 bits, 6: 18 bits, 7: 24 bits }
      DBI:
        bits: 2-0
        about: Of the command port
        values: { 0: none, 1: 3 bits, 2: 8 bits, 3: 12 bits, 5: 16 bits, 6: 18 bits, 7: 24 bits }
  RAMWRC: { opcode: 0x3C, about: Write pixels from where the last write stopped, does: continue }
  RAMRDC: { opcode: 0x3E, about: Read pixels from where the last read stopped, does: read }
  TESCAN:
    opcode: 0x44
    about: The line on which TE pulses
    fields: { STS: { byte: 1-2, default: 0, text: 'line {}' } }
  RDTESCAN: { opcode: 0x45, about: Read the line being refreshed, does: read }
  WRDISBV: { opcode: 0x51, about: Brightness, fields: { DBV: {} } }
  WRCTRLD: { opcode: 0x53, about: Brightness control, parameters: 1 }
  WRCABC: { opcode: 0x55, about: Adaptive brightness, parameters: 1 }
  WRCABCMB: { opcode: 0x5E, about: Least adaptive brightness, fields: { CMB: {} } }
  RDID1: { opcode: 0xDA, about: Read the maker’s ID, does: read }
  RDID2: { opcode: 0xDB, about: Read the version, does: read }
  RDID3: { opcode: 0xDC, about: Read the module’s ID, does: read }

waits:
  after-reset:
    after: [RESX, SWRESET]
    ms: 5
    assumption: &usual Waits that cite no datasheet are those that most controllers ask for.
  reset-to-wake:
    after: RESX
    before: SLPOUT
    ms: 120
    assumption: *usual
    exceeded: Many working drivers wake the controller sooner.
  after-sleep-change: { after: [SLPIN, SLPOUT], ms: 5, assumption: *usual }
  wake-to-sleep: { after: SLPOUT, before: SLPIN, ms: 120, assumption: *usual }
  sleep-to-wake: { after: SLPIN, before: SLPOUT, ms: 120, assumption: *usual }
  after-waking:
    after: SLPOUT
    ms: 120
    habit: Some modules lose commands sent sooner, on a cold start, and then stay dead or show the picture rotated.

settings:
  power:
    asleep: { when: { SLPOUT: 0 }, value: standby }
    awake: { when: { SLPOUT: 1 }, value: 'on' }
  screen:
    display-off: { when: { DISON: 0 }, value: dark }
    display-on: { when: { DISON: 1 }, value: picture }
  inverted:
    dcs: { value: false, flippedBy: [INVON] }
  eightColours:
    dcs: { value: false, flippedBy: [IDMON] }
  bgr:
    dcs: { value: false, flippedBy: [BGR] }
  swapAxes:
    dcs: { value: false, flippedBy: [MV] }
  flipColumns:
    dcs: { value: false, flippedBy: [MX] }
  flipRows:
    dcs: { value: false, flippedBy: [MY] }
  refreshUpwards:
    dcs: { value: false, flippedBy: [ML] }
  pixelBits:
    bits-3: { when: { DBI: 1 }, value: 3 }
    bits-12: { when: { DBI: 3 }, value: 12 }
    bits-16: { when: { DBI: 5 }, value: 16 }
    bits-18: { when: { DBI: 6 }, value: 18 }
    bits-24: { when: { DBI: 7 }, value: 24 }
  scrollTop:
    dcs: { plus: { TFA: 1 } }
  scrollBottom:
    dcs: { plus: { BFA: 1 } }
  scrollStart:
    dcs: { when: { VSSON: 1 }, plus: { VSP: 1 } }

notChecked:
  glass: Whether the glass needs BGR or inversion, which the wire cannot show.
  answers: What the controller answers to a read, and when.
