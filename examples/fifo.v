// A queue of four bytes, and the claim that each byte comes out as it went in.
// Unless GUARDED is set, the queue takes a push even when it is full.
module fifo #(parameter GUARDED = 0) (
    input clk, push, pop,
    input [7:0] din,
    output [7:0] dout,
    output full, empty
);
    reg [7:0] mem [0:3];
    reg [2:0] head = 0, tail = 0;  // the top bits tell a full queue from an empty one

    assign dout = mem[head[1:0]];
    assign full = head == (tail ^ 3'b100);
    assign empty = head == tail;

    always @(posedge clk) begin
        if (push && !(GUARDED && full)) begin
            mem[tail[1:0]] <= din;
            tail <= tail + 1;
        end
        if (pop && !empty)
            head <= head + 1;
    end

`ifdef FORMAL
    // Follow the byte that goes to one place, which may be any.
    (* anyconst *) reg [2:0] place;
    reg [7:0] sent;
    reg waiting = 0;

    always @(posedge clk)
        if (push && !full && tail == place) begin
            sent <= din;
            waiting <= 1;
        end else if (pop && !empty && head == place)
            waiting <= 0;

    always @*
        if (waiting && head == place)
            assert (dout == sent);
`endif
endmodule
