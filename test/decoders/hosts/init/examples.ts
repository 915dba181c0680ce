/** One init, written by hand in every shape. */

export const EXPECTED = '11 120ms 3A:55 2A:00:00:01:3F 29';

export const EXAMPLES = {
  typed: '11; delay 120; 3A 55; 2A 00 00 01 3F; 29',
  'typed by name': 'slpout 120ms COLMOD=55 CASET=00,00,01,3F DISPON',
  'typed with commas': '0x11, wait 0.12 s, 0x3A 0x55, 2Ah 0 0 1 3F, 29',
  'typed in lines': '11 # wake\ndelay 120\n3A: 55\n2A 00 00 01 3F\n29',
  Adafruit: `#define WAIT 0x80
    #define LAST 319
    static const uint8_t PROGMEM boot[] = { 4,
      0x11, WAIT, 120,
      0x3A, 1, 0x55,
      0x2A, 4, 0, 0, LAST >> 8, LAST & 0xFF,
      0x29, 0 };`,
  'CircuitPython in Python': `"""It's a driver. /* No comment. """
_INIT = (
    b"\\x11\\x80x"  # if asleep, wake (and wait
    b'\\x3a\\x01U'
    b"\\x2a\\x04\\x00\\x00\\x01?"
    b"\\x29\\x00"
)`,
  'CircuitPython in C': `uint8_t display_init_sequence[] = {
    0x11, 0x80, 120, 0x3a, 1, 0x55, 0x2a, 4, 0, 0, 1, 0x3f, 0x29, 0 };`,
  'records with an end mark': `constexpr uint8_t list0[] = {
    0x11, 0x80, 120, 0x3a, 1, 0x55, 0x2a, 4, 0, 0, 1, 0x3f, 0x29, 0, 0xFF, 0xFF };`,
  'records pasted bare': '0x11, 0x80, 120,\n0x3a, 1, 0x55,\n0x2a, 4, 0, 0, 1, 0x3f,\n0x29, 0',
  Arduino_GFX: `static const uint8_t operations[] = {
    BEGIN_WRITE, WRITE_COMMAND_8, 0x11, END_WRITE, DELAY, 120,
    BEGIN_WRITE, WRITE_C8_D8, 0x3A, 0x55,
    WRITE_C8_D16, 0x2A, 0, 0, WRITE_BYTES, 1, 0x01, WRITE_DATA_8, 0x3F,
    WRITE_C8_BYTES, 0x29, 0, END_WRITE };`,
  TFT_eSPI: `{
    writecommand(0X11); delay(120);
    writecommand(0x3A);
    #if 0
    writedata(0x66);
    #else
    writedata(0x55);
    #endif
    writecommand(0x2A); writedata(0); writedata(0); writedata(319 >> 8); writedata(319);
    writecommand(0x29);
  }`,
  'a vendor sheet': `SPI_WriteComm(0x11)
    Delay(120)
    SPI_WriteComm(0x3A)
    SPI_WriteData(0x55)
    SPI_WriteComm(0x2A)
    SPI_WriteData16(0)
    SPI_WriteData16(319)
    SPI_WriteComm(0x29)`,
  'ESP-IDF': `static const lcd_cmd_t vendor[] = {
    {0x11, (uint8_t []){0x00}, 0, 120},
    {0x3A, (uint8_t []){0x55}, 1, 0},
    {.cmd = 0x2A, .data = (uint8_t []){0, 0, 1, 0x3F}, .data_bytes = 4},
    {0x29, NULL, 0, 0},
  };`,
  'ESP-IDF calls': `void panel_init(io_t io) {
    ESP_ERROR_CHECK(esp_lcd_panel_io_tx_param(io, LCD_CMD_SLPOUT, NULL, 0));
    vTaskDelay(pdMS_TO_TICKS(100)); vTaskDelay(20 / portTICK_PERIOD_MS);
    esp_lcd_panel_io_tx_param(io, 0x3A, (uint8_t[]){ 0x55 }, 1);
    uint8_t columns[4]; columns[0] = 0; columns[1] = 0; columns[2] = 1; columns[3] = 0x3F;
    esp_lcd_panel_io_tx_param(io, 0x2A, columns, sizeof(columns));
    esp_lcd_panel_io_tx_param(io, 0x29, NULL, 0);
  }`,
  Linux: `static void pipe_enable(struct mipi_dbi *dbi) {
    int ret = mipi_dbi_poweron_reset(dbi);
    if (ret) goto out;
    mipi_dbi_command(dbi, MIPI_DCS_EXIT_SLEEP_MODE);
    usleep_range(120000, 130000);
    mipi_dbi_command(dbi, MIPI_DCS_SET_PIXEL_FORMAT, 0x50 | MIPI_DCS_PIXEL_FMT_16BIT);
    mipi_dbi_command(dbi, MIPI_DCS_SET_COLUMN_ADDRESS, 0, 0, BIT(0), GENMASK(5, 0));
    mipi_dbi_command(dbi, MIPI_DCS_SET_DISPLAY_ON);
  out:
    return;
  }
  static void pipe_disable(struct mipi_dbi *dbi) { mipi_dbi_command(dbi, 0x28); }`,
  'Linux with its own macro': `#define X1234_DSI(ctx, seq...) \\
      { const u8 d[] = { seq }; x1234_dsi_write(ctx, d, ARRAY_SIZE(d)); }
    static void depth(struct x1234 *ctx, bool wide, u8 bits) {
      u8 val;
      if (wide) val = 0x50 | FIELD_PREP(GENMASK(2, 0), bits); else val = 0;
      X1234_DSI(ctx, 0x3A, val);
    }
    static int x1234_prepare(struct x1234 *ctx) {
      mipi_dsi_dcs_exit_sleep_mode(ctx->dsi); msleep(120);
      depth(ctx, true, 5);
      X1234_DSI(ctx, 0x2A, 0, 0, 1, 0x3F);
      X1234_DSI(ctx, 0x29);
      return 0;
    }`,
  'panel-mipi-dbi': `# wake\ncommand 0x11\ndelay 120\n\ncommand 58 0b1010101 # depth
    command 0x2A 0 0 1 0o77\ncommand 0x29`,
  ESPHome: `substitutions: { depth: '0x55' }
display:
  - platform: st7701s
    lambda: !lambda it.fill(RED);
    init_sequence:
      - [0x11]
      - delay 0.12s
      - [0x3A, $depth]
      - [ 0x2A, 0, 0, 1, 63 ] # columns
      - [0x29]`,
  'ESPHome’s entries alone':
    '- [0x11]\n- delay 120ms\n- [0x3A, 0x55]\n- [0x2A, 0, 0, 1, 63]\n- [0x29]',
  fbtft:
    'static const s16 sequence[] = { -1, 0x11, -2, 120, -1, 0x3A, 0x55, -1, 0x2A, 0, 0, 1, 0x3F, -1, 0x29, -3 };',
  'fbtft as a parameter':
    'modprobe flexfb width=240 init=-1,0x11,-2,120,-1,0x3A,0x55,-1,0x2A,0,0,1,0x3F,-1,0x29,-3 rotate=90',
  MicroPython: `import time
class Panel:
    def write(self, command, data=None):
        self.spi.write(command)

    def init(self, turned=False):
        self.write_cmd(0x11)
        time.sleep(0.12)
        for_later = 1
        if for_later == 2:
            self.write_cmd(0x21)
        else:
            self.write_cmd(0x3A)
            self.write_data(b"\\x55")
        self.write_cmd(0x2A)
        self.write_data(bytearray([0, 0, 319 // 256, 0x3F]))
        self.write_cmd(0x29)`,
  'MicroPython rows': `INIT = (
    (b'\\x11', None, 120),
    (0x3A, b'\\x55', 0),
    (b'\\x2a', b'\\x00\\x00\\x01\\x3f', 0),
    (b'\\x29', b'', 0),
)`,
};
