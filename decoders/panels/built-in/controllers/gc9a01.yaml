# GalaxyCore GC9A01A, 240 x 240 pixels. Datasheet 1.0, preliminary.
# It names no vendor's command but in words, so the names are those that drivers use.
formatVersion: 1
extends: ../shared/ilitek-timing.yaml
name: GalaxyCore GC9A01A
datasheet: GC9A01A

controller:
  section: 6.2.22
  commandSection: 6.3
  buses:
    3-line: { depths: [12, 16, 18] }
    4-line: { depths: [12, 16, 18] }
    '8080': { depths: [12, 16, 18] }
  memory: { width: 240, height: 240 }

limits:
  parallel: { section: 7.3.1 }
  serial:
    section: 7.3.3
    rows:
      spi.scl_period: { symbol: tscycw, min: 10 }
      spi.scl_high: { symbol: tshw, min: 5 }
      spi.scl_low: { symbol: tslw, min: 5 }
      spi.sda_setup: { symbol: tsds, min: 5 }
      spi.sda_hold: { symbol: tsdh, min: 5 }
      spi.cs_setup:
        symbol: tcss
        min: 20
        exceeded: &fast Working boards clock it at 40 MHz and more, with CS a cycle or less from SCL.
      spi.cs_hold: { symbol: tcsh, min: 40, exceeded: *fast }
      spi.read_period: { symbol: tscycr, min: 150 }
  three-line:
    section: 7.3.3
    bus: 3-line
    rows:
      spi.cs_high: { symbol: tchw, min: 10 }
  four-line:
    section: 7.3.4
    bus: 4-line
    rows:
      spi.dc_setup: { symbol: tas, min: 10 }
      spi.dc_hold: { symbol: tah, min: 10 }
  rgb: { section: 7.3.5 }
  rgb-clock: { section: 7.3.5 }
  serial-rgb-clock: { section: 7.3.5 }
  line: { section: 4.2 }
  field: { section: 4.2 }
  reset:
    rows:
      power.reset us:
        min: 10
        assumption: A reset pulse lasts 10 µs, as on other controllers; no figure is printed.

waits:
  after-sleep-change:
    section: 6.2.4
    assumption: null
    exceeded: Some working drivers go straight on.
  wake-to-sleep: { section: 6.2.3, when: { SLPOUT: 0 }, assumption: null }
  sleep-to-wake: { section: 6.2.4, when: { SLPOUT: 1 }, assumption: null }

commands:
  SWRESET:
    { assumption: 'SWRESET works, as drivers expect, though the datasheet does not list it.' }
  COLMOD: { section: 6.2.22, default: [0x66] }
  PWCTRL7:
    opcode: 0xA7
    section: 6.4.7
    about: Core voltage
    default: [0x48]
    fields:
      vdd_ad:
        bits: 3-0
        text: '{} V'
        # prettier-ignore
        values: [1.483, 1.545, 1.59, 1.638, 1.714, 1.279, 1.859, 1.925,
          1.994, 2.109, 2.193, 2.286, 2.385, 1.713, 1.713, 1.713]
  IFMODE:
    opcode: 0xB0
    section: 6.3.1
    about: RGB port
    default: [0x01]
    fields:
      RCM: { bits: 6-5, values: { 0: command port, 2: DE mode, 3: sync mode } }
      VSPL: { bits: 3, about: VSYNC, values: [active low, active high] }
      HSPL: { bits: 2, about: HSYNC, values: [active low, active high] }
      DPL: { bits: 1, about: Latching edge, values: [rising, falling] }
      EPL: { bits: 0, about: DE, values: [active high, active low] }
  # Some vendors' tables have the ILI9341's four parameters.
  PRCTR:
    opcode: 0xB5
    section: 6.3.2
    about: Porches
    parameters: 3-4
    default: [0x08, 0x08, 0x14]
    fields:
      VFP: { min: 2, about: Vertical front porch, text: '{} lines' }
      VBP: { byte: 2, bits: 6-0, min: 2, about: Vertical back porch, text: '{} lines' }
      HBP: { byte: 3, bits: 4-0, about: Horizontal back porch; it has no effect, text: '{} clocks' }
  DISCTRL:
    opcode: 0xB6
    section: 6.3.3
    about: Scan
    parameters: 2-3
    default: [0x00, 0x00]
    fields:
      GS: { byte: 2, bits: 6, about: Gates, values: [top to bottom, bottom to top] }
      SS: { byte: 2, bits: 5, about: Sources, values: [left to right, right to left] }
  TECTRL:
    opcode: 0xBA
    section: 6.3.4
    about: TE pulse
    default: [0x00]
    fields:
      te_pol: { bits: 7, values: [active high, active low] }
      te_width: { bits: 6-0, offset: 1, text: '{} lines' }
  PWCTRL1:
    opcode: 0xC1
    section: 6.4.3
    about: Reference voltage
    default: [0x00]
    fields: { VCIRE: { bits: 1, values: [internal 2.5 V, VCI] } }
  PWCTRL2:
    opcode: 0xC3
    section: 6.4.4
    about: VREG1B
    default: [0x3C]
    fields:
      { vreg1_vbp_d: &level { bits: 6-0, scale: 0.02, offset: 0.3, decimals: 2, text: '{} V' } }
  PWCTRL3:
    {
      opcode: 0xC4,
      section: 6.4.5,
      about: VREG2B,
      default: [0x3C],
      fields: { vreg1_vbn_d: *level },
    }
  PWCTRL4:
    opcode: 0xC9
    section: 6.4.6
    about: VREG1A above VREG1B
    default: [0x28]
    fields: { vrh: { bits: 5-0, scale: 0.02, offset: 3.7, decimals: 2, text: '{} V' } }
  FRAMERATE:
    opcode: 0xE8
    section: 6.4.1
    about: Inversion
    parameters: 1-2
    default: [0x14]
    fields:
      DINV: { bits: 7-4, text: '{} inversion', values: [column, 1-dot, 2-dot, 4-dot, 8-dot] }
  SPI2DATA:
    opcode: 0xE9
    section: 6.4.2
    about: Serial port
    default: [0x00]
    fields: { data2_en: { bits: 3, values: [one data lane, two data lanes] } }
  INREGEN2: { opcode: 0xEF, section: 6.4.9, about: 'Unlock the vendor’s commands, second step' }
  GAMMA1: { opcode: 0xF0, section: '6.4.10', about: 'Negative gamma, first half', parameters: 6 }
  GAMMA2: { opcode: 0xF1, section: 6.4.11, about: 'Negative gamma, second half', parameters: 6 }
  GAMMA3: { opcode: 0xF2, section: 6.4.12, about: 'Positive gamma, first half', parameters: 6 }
  GAMMA4: { opcode: 0xF3, section: 6.4.13, about: 'Positive gamma, second half', parameters: 6 }
  IFCTL:
    opcode: 0xF6
    section: 6.3.5
    about: Where pixels come from
    default: [0xC0]
    fields:
      DM: { bits: 3-2, about: Refresh follows, values: [its own clock, the RGB port, VSYNC] }
      RM: { bits: 1, about: Memory is written by, values: [the command port, the RGB port] }
      RIM: { bits: 0, about: RGB port, values: [a pixel a clock, 6 lanes] }
  INREGEN1: { opcode: 0xFE, section: 6.4.8, about: 'Unlock the vendor’s commands, first step' }

settings:
  activeLines:
    always:
      section: 4.2
      value: 240
      assumption: RGB video is 240 × 240, like the memory, though its table says 320 × 240.
  mirrorX:
    sources: { section: 6.3.3, value: false, flippedBy: [SS] }
  mirrorY:
    gates: { section: 6.3.3, value: false, flippedBy: [GS] }

notChecked:
  buses: Serial pixels on two data lanes, and the 9- and 18-lane 8080 buses.
  undocumented: The dozens of commands in vendors’ tables that the datasheet does not have.
  unlock: That FE and EF come ahead of the commands that need them.
  start: The first clock of the picture in sync mode, as HBP is said to have no effect.
