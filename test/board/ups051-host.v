// A host that sets up an A027DN02 over its serial port and sends it one UPS051 field, cropped to 32 rows.
// Outputs follow the rising clock edge by CLOCK_TO_OUT ns; with 0, they change at the edge itself.
`timescale 1ns / 1ps

module ups051_host #(parameter real CLOCK_TO_OUT = 0) (
  input clk,
  input run,
  output reg lcd_hsync_n = 1,
  output reg lcd_vsync_n = 1,
  output reg [7:0] lcd_d = 0
);
  localparam CLOCKS = 1040, H_START = 70, DOTS = 960;
  localparam LINES = 54, V_START = 21, ROWS = 32;

  reg [10:0] clock = 0;
  reg [8:0] line = LINES - 2;

  wire [10:0] dot = clock - H_START;
  wire [8:0] x = dot / 3;
  wire [8:0] y = line - V_START;
  wire active = clock >= H_START && dot < DOTS && line >= V_START && y < ROWS;

  // Lines alternate R G B and G B R.
  wire [1:0] colour = (dot + y[0]) % 3;
  wire [7:0] level = colour == 0 ? 32 + x / 2 : colour == 1 ? 8 + y : x[4] ^ y[4] ? 200 : 40;

  always @(posedge clk) if (run) begin
    clock <= clock == CLOCKS - 1 ? 0 : clock + 1;
    if (clock == CLOCKS - 1) line <= line == LINES - 1 ? 0 : line + 1;
    lcd_hsync_n <= #CLOCK_TO_OUT clock != 0;
    lcd_vsync_n <= #CLOCK_TO_OUT line != 0;
    lcd_d <= #CLOCK_TO_OUT active ? level : 0;
  end
endmodule

module tb;
  parameter real CLOCK_TO_OUT = 0;

  reg lcd_dclk = 0, run = 0;
  reg spi_cs_n = 1, spi_sck = 0, spi_mosi = 0;
  wire lcd_hsync_n, lcd_vsync_n;
  wire [7:0] lcd_d;

  ups051_host #(CLOCK_TO_OUT) dut (lcd_dclk, run, lcd_hsync_n, lcd_vsync_n, lcd_d);

  always #31 lcd_dclk = ~lcd_dclk;

  task send(input [15:0] word);
    integer index;
    begin
      #1000 spi_cs_n = 0;
      for (index = 15; index >= 0; index = index - 1) begin
        #100 spi_mosi = word[index];
        #150 spi_sck = 1;
        #250 spi_sck = 0;
      end
      #250 spi_cs_n = 1;
    end
  endtask

  initial begin
    $dumpfile("host.vcd");
    $dumpvars(1, tb);
    $dumpvars(0, dut.clk, dut.lcd_hsync_n, dut.lcd_vsync_n, dut.lcd_d, dut.line);
    send(16'h051E);
    send(16'h055E);
    send(16'h040B);
    send(16'h055F);
    @(negedge lcd_dclk) run = 1;
    repeat (2) @(negedge lcd_vsync_n);
    repeat (3) @(negedge lcd_hsync_n);
    $finish;
  end
endmodule
