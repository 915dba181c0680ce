# Sitronix ST7735, ST7735R and ST7735S, 132 x 162 pixels. Only single pages of their datasheets could be
# had, without the timing tables, so the rest is from drivers and from the ST7789V, and is marked as assumed.
# The three differ in their supplies' parameters, which are therefore counted but not taken apart.
formatVersion: 1
extends: dcs
name: Sitronix ST7735
datasheet: ST7735

controller:
  buses:
    3-line: { depths: [12, 16, 18] }
    4-line: { depths: [12, 16, 18] }
    '8080': { depths: [12, 16, 18] }
  memory: { width: 132, height: 162 }

limits:
  serial:
    rows:
      spi.scl_period:
        min: 66
        assumption: The serial cycle of 66 ns is quoted from the datasheet at second hand.
        exceeded: &fast Working boards clock it at 32 MHz.
      spi.scl_high:
        min: 15
        assumption: &sibling The other bus and reset times are those of the ST7789V.
      spi.scl_low: { min: 15, assumption: *sibling, exceeded: *fast }
      spi.sda_setup: { min: 10, assumption: *sibling, exceeded: *fast, floor: 5 }
      spi.sda_hold: { min: 10, assumption: *sibling, exceeded: *fast, floor: 5 }
      spi.read_period: { min: 150, assumption: *sibling }
  parallel:
    rows:
      wr.cycle: { min: 66, assumption: *sibling }
      wr.high: { min: 15, assumption: *sibling }
      wr.low: { min: 15, assumption: *sibling }
      wr.data_setup: { min: 10, assumption: *sibling }
      wr.data_hold: { min: 10, assumption: *sibling }
  reset:
    rows:
      power.reset us: { min: 10, assumption: *sibling }

commands:
  COLMOD:
    default: [0x06]
    fields: { DPI: null }
    assumption: &drivers The vendor’s commands and the defaults are as public drivers have them.
  FRMCTR1:
    opcode: 0xB1
    about: Frame rate
    assumption: *drivers
    fields:
      RTNA: { bits: 3-0, about: Line period }
      FPA: { byte: 2, bits: 5-0, about: Front porch, text: '{} lines' }
      BPA: { byte: 3, bits: 5-0, about: Back porch, text: '{} lines' }
  FRMCTR2: { opcode: 0xB2, about: Frame rate in idle mode, parameters: 3, assumption: *drivers }
  FRMCTR3:
    { opcode: 0xB3, about: Frame rate in partial mode, parameters: [3, 6], assumption: *drivers }
  INVCTR: { opcode: 0xB4, about: Kind of inversion, parameters: 1, assumption: *drivers }
  DISSET5: { opcode: 0xB6, about: Source and gate timing, parameters: 2, assumption: *drivers }
  PWCTR1: { opcode: 0xC0, about: GVDD and AVDD, parameters: 2-3, assumption: *drivers }
  PWCTR2: { opcode: 0xC1, about: Gate voltages, parameters: 1, assumption: *drivers }
  PWCTR3: { opcode: 0xC2, about: Bias and booster, parameters: 2, assumption: *drivers }
  PWCTR4: { opcode: 0xC3, about: The same in idle mode, parameters: 2, assumption: *drivers }
  PWCTR5: { opcode: 0xC4, about: The same in partial mode, parameters: 2, assumption: *drivers }
  VMCTR1: { opcode: 0xC5, about: VCOM, parameters: 1-2, assumption: *drivers }
  VMOFCTR: { opcode: 0xC7, about: VCOM offset, parameters: 1, assumption: *drivers }
  GMCTRP1: { opcode: 0xE0, about: Positive gamma, parameters: 16, assumption: *drivers }
  GMCTRN1: { opcode: 0xE1, about: Negative gamma, parameters: 16, assumption: *drivers }
  PWCTR6: { opcode: 0xFC, about: Bias in partial idle mode, parameters: 1-2, assumption: *drivers }

notChecked:
  select: The times of CS and D/C, for which no figure could be had. They are only shown.
  straps: The GM straps, with which only 128 × 160 of the memory may be in use.
