// Has the controller fill a FIFO of 64 words, which a display empties at 40 million words a second.
// The parameter FIFO_WORDS and the option +mhz=N change those.
`timescale 1ns / 1ps
module sdram_bench;
    parameter ACT_TO_READ = 2, FIFO_WORDS = 64;

    reg clk = 0;
    always #5 clk = !clk;

    reg [23:0] address = 0;
    wire taken, sdram_ras_n, sdram_cas_n, sdram_we_n;
    wire [1:0] sdram_ba;
    wire [12:0] sdram_a;
    reg request = 1;
    sdram_reader #(ACT_TO_READ) reader (clk, request, address, taken, sdram_ras_n, sdram_cas_n, sdram_we_n,
                                        sdram_ba, sdram_a);

    // The display has the lines of 800x600@60: 800 pixels that show, of 1056.
    real mhz, pixels = -1056 * 4;
    integer shown = 0, x = 0, underflows = 0;
    reg [11:0] arriving = 0;  // a burst's first word reaches the FIFO five clocks after it is taken
    integer arrived = 0;
    always @(posedge clk) begin
        if (taken) address <= address + 8;
        arrived = arrived + (arriving[11:4] != 0);
        arriving <= {arriving[10:0], taken};
        for (pixels = pixels + mhz / 100; pixels >= 1; pixels = pixels - 1) begin
            if (x < 800 && shown >= arrived) underflows = underflows + 1;
            shown = shown + (x < 800);
            x = (x + 1) % 1056;
        end
        request <= address + (taken ? 16 : 8) <= shown + FIFO_WORDS;
    end

    initial begin
        if (!$value$plusargs("mhz=%f", mhz)) mhz = 40;
        $dumpfile("sdram.vcd");
        $dumpvars(1, sdram_bench);
        #400_000 $display("%0d pixels came late", underflows);
        $finish;
    end
endmodule
