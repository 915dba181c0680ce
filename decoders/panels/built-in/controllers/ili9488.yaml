# Ilitek ILI9488, 320 x 480 pixels. Its datasheet could not be had, so the figures are from notes on it
# and from drivers, and are marked as assumed.
formatVersion: 1
extends: dcs
name: Ilitek ILI9488
datasheet: ILI9488

controller:
  buses:
    3-line: { depths: [3, 18] }
    4-line: { depths: [3, 18] }
    '8080': { depths: [3, 16, 18, 24] }
  memory: { width: 320, height: 480 }

limits:
  three-line:
    bus: 3-line
    rows:
      spi.scl_period:
        min: 66
        assumption: &quoted The bus and reset times are quoted from the datasheet at second hand.
        exceeded: &fast Working boards clock it at up to 40 MHz.
  four-line:
    bus: 4-line
    rows:
      spi.scl_period: { min: 50, assumption: *quoted, exceeded: *fast }
      spi.scl_high: { min: 10, assumption: *quoted }
      spi.scl_low: { min: 10, assumption: *quoted }
      spi.dc_setup: { min: 10, assumption: *quoted }
      spi.read_period: { min: 150, assumption: *quoted }
  serial:
    rows:
      spi.sda_setup: { min: 10, assumption: *quoted, exceeded: *fast, floor: 5 }
      spi.sda_hold:
        min: 10
        assumption: SDA’s hold time is that of its 8080 bus, as no serial figure could be had.
        exceeded: *fast
        floor: 5
  parallel:
    rows:
      wr.cycle: { min: 40, assumption: *quoted }
      wr.high: { min: 15, assumption: *quoted }
      wr.low: { min: 15, assumption: *quoted }
      wr.data_setup: { min: 10, assumption: *quoted }
      wr.data_hold: { min: 10, assumption: *quoted }
      wr.cs_setup: { min: 15, assumption: *quoted }
  reset:
    rows:
      power.reset us: { min: 10, assumption: *quoted }

commands:
  COLMOD:
    default: [0x06]
    assumption: &drivers The vendor’s commands and the defaults are as public drivers have them.
  IFMODE:
    opcode: 0xB0
    about: Serial and RGB ports
    assumption: *drivers
    fields: { SDA_EN: { bits: 7, about: Answers come on, values: [SDO, SDA] } }
  FRMCTR1:
    opcode: 0xB1
    about: Frame rate
    parameters: 1-2
    assumption: *drivers
    fields:
      FRS: { bits: 7-4, about: Step of the frame rate }
      DIVA: { bits: 1-0, text: 'divided by {}', values: [1, 2, 4, 8] }
  FRMCTR2: { opcode: 0xB2, about: Frame rate in idle mode, parameters: 2, assumption: *drivers }
  FRMCTR3: { opcode: 0xB3, about: Frame rate in partial mode, parameters: 2, assumption: *drivers }
  INVTR:
    opcode: 0xB4
    about: Kind of inversion
    assumption: *drivers
    fields: { DINV: { bits: 2-0, text: '{} inversion', values: [column, 1-dot, 2-dot] } }
  PRCTR: { opcode: 0xB5, about: Porches, parameters: 4, assumption: *drivers }
  DISCTRL:
    opcode: 0xB6
    about: Scan
    parameters: 2-3
    default: [0x02, 0x02, 0x3B]
    assumption: *drivers
    fields:
      GS: { byte: 2, bits: 6, about: Gates, values: [top to bottom, bottom to top] }
      SS: { byte: 2, bits: 5, about: Sources, values: [left to right, right to left] }
      NL: { byte: 3, bits: 5-0, scale: 8, offset: 8, text: '{} lines' }
  ETMOD: { opcode: 0xB7, about: Gate outputs and deep standby, parameters: 1, assumption: *drivers }
  HSLANE: { opcode: 0xBE, about: DSI lanes, parameters: 2, assumption: *drivers }
  PWCTRL1: { opcode: 0xC0, about: Gamma references, parameters: 2, assumption: *drivers }
  PWCTRL2: { opcode: 0xC1, about: Gate voltages, parameters: 1, assumption: *drivers }
  PWCTRL3: { opcode: 0xC2, about: Booster clocks, parameters: 1, assumption: *drivers }
  VMCTRL: { opcode: 0xC5, about: VCOM, parameters: 3-4, assumption: *drivers }
  RDID4: { opcode: 0xD3, about: Read the controller’s number, does: read }
  PGAMCTRL: { opcode: 0xE0, about: Positive gamma, parameters: 15, assumption: *drivers }
  NGAMCTRL: { opcode: 0xE1, about: Negative gamma, parameters: 15, assumption: *drivers }
  SETIMAGE: { opcode: 0xE9, about: The 24-lane bus, parameters: 1, assumption: *drivers }
  ADJCTRL3: { opcode: 0xF7, about: Packing over DSI, parameters: 4, assumption: *drivers }

settings:
  mirrorX:
    sources: { value: false, flippedBy: [SS], assumption: *drivers }
  mirrorY:
    gates: { value: false, flippedBy: [GS], assumption: *drivers }

notChecked:
  ports: Its RGB port and MIPI DSI, and the hold times of CS and D/C, for which no figures could be had.
  converter: Boards with a serial-to-parallel converter, which do take 16-bit pixels over SPI.
