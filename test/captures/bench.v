// A host that sends three fields of 24-bit RGB with DE. A pixel's colour is a function of its place.
// Outputs follow the clock's rising edge after `DELAY nanoseconds, or at once if that is not defined.
`timescale 1ns / 1ps

`ifdef DELAY
  `define AFTER #(`DELAY)
`else
  `define AFTER
`endif

module tb;
  localparam CLOCKS = 60, LINES = 20, LEFT = 12, TOP = 4, WIDTH = 40, HEIGHT = 12;

  reg lcd_clk = 0;
  reg lcd_hs, lcd_vs, lcd_de;
  reg [7:0] lcd_r, lcd_g, lcd_b;
  integer clock = CLOCKS - 5, line = LINES - 2;
  wire [7:0] x = clock - LEFT, y = line - TOP;
  wire active = x < WIDTH && y < HEIGHT;

  always #20 lcd_clk = ~lcd_clk;

  always @(posedge lcd_clk) begin
    lcd_hs <= `AFTER clock >= 4;
    lcd_vs <= `AFTER line >= 2;
    lcd_de <= `AFTER active;
    lcd_r <= `AFTER active ? x * 6 : 0;
    lcd_g <= `AFTER active ? y * 20 : 0;
    lcd_b <= `AFTER active ? x ^ y : 0;
    clock <= (clock + 1) % CLOCKS;
    if (clock == CLOCKS - 1) line <= (line + 1) % LINES;
  end

  initial begin
    $dumpfile("bench.vcd");
    $dumpvars(0, tb);
    #(40 * CLOCKS * (3 * LINES + 4)) $finish;
  end
endmodule
