// A plain controller for a 16-bit SDRAM at 100 MHz. It reads eight words at a time, closes each row
// with auto-precharge, and does one thing after another. It leaves out the start-up wait and the data.
module sdram_reader #(
    parameter ACT_TO_READ = 2  // clocks: tRCD
) (
    input wire clk,
    input wire request,
    input wire [23:0] address,  // row, bank and column of a word
    output wire taken,
    output reg sdram_ras_n = 1,
    output reg sdram_cas_n = 1,
    output reg sdram_we_n = 1,
    output reg [1:0] sdram_ba = 0,
    output reg [12:0] sdram_a = 0
);
    localparam [2:0] MRS = 0, REF = 1, ACT = 3, RD = 5, NOP = 7;
    localparam START = 0, IDLE = 1, READ = 2;

    reg [1:0] state = START;
    reg [3:0] pause = 2;
    reg [9:0] since_refresh = 0;
    reg [8:0] column = 0;
    wire refresh_due = since_refresh >= 750;
    assign taken = state == IDLE && pause == 0 && request && !refresh_due;

    task give(input [2:0] command, input [3:0] clocks);
        begin
            {sdram_ras_n, sdram_cas_n, sdram_we_n} <= command;
            pause <= clocks - 1;
        end
    endtask

    always @(posedge clk) begin
        since_refresh <= since_refresh + 1;
        if (pause != 0) begin
            give(NOP, pause);
        end else if (state == START) begin
            give(MRS, 2);
            sdram_a <= 13'h023;  // CAS latency 2, bursts of 8
            state <= IDLE;
        end else if (state == READ) begin
            give(RD, 12);  // until the last word is in the FIFO
            sdram_a <= {4'b0010, column};  // A10 asks for auto-precharge
            state <= IDLE;
        end else if (refresh_due) begin
            give(REF, 8);
            since_refresh <= since_refresh - 750;
        end else if (request) begin
            give(ACT, ACT_TO_READ);
            {sdram_a, sdram_ba, column} <= address;
            state <= READ;
        end else begin
            give(NOP, 1);
        end
    end
endmodule
