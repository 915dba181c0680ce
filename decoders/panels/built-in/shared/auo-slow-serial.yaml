# The serial timing that the AUO A024CN02 and A090VW01 have in common.
formatVersion: 1

limits:
  serial:
    rows:
      spi.scl_period: { symbol: Tsck, min: 320 }
      spi.scl_duty: { symbol: Tscw, min: 40, typ: 50, max: 60 }
      spi.scl_high: { symbol: Tssw, min: 120 }
      spi.scl_low: { symbol: Tssw, min: 120 }
      spi.sda_setup: { symbol: Tist, min: 120 }
      spi.sda_hold: { symbol: Tihd, min: 120 }
      spi.cs_setup: { symbol: Tcst, min: 120 }
      spi.cs_hold: { symbol: Tchd, min: 120 }
      spi.cs_high us: { symbol: Tcd, min: 1 }
      spi.cs_to_vsync us: { symbol: Tcv, min: 1 }

settings:
  clockEdge:
    always:
      {
        value: rising,
        assumption: 'The panel latches on the rising edge of DCLK, like its siblings.',
      }
  hsyncActive:
    always:
      { value: low, assumption: &low 'HSYNC and VSYNC are active low, like those of its siblings.' }
  vsyncActive:
    always: { value: low, assumption: *low }

notChecked:
  analogue: Supply and signal voltages, the backlight, optics and reliability.
  power-on: The order and timing of the supplies at power-on and power-off.
