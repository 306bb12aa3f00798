#include "support/simulated_controllers.hpp"

namespace rasterlab {

std::vector<SimulatedController> simulated_controllers() {
    const char* const shallow_fifo =
        "With a shallow FIFO the longest wait decides. The bound adds up delays that did not meet "
        "in the simulation";
    return {
        {"agg23/sdram-controller",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=12 overhead_clocks=5 max_burst_words=8 burst_words=8 write_word_clocks=6 "
         "refresh_clocks=1 refresh_us=7.52",
         10,
         8,
         {{32, "53.79", "31.51"},
          {64, "56.18", "54.07"},
          {128, "61.38", "58.87"},
          {512, "68.59", "68.59"}},
         {shallow_fifo, 0.14},
         {}},
        {"AngeloJacobo/FPGA_SDRAM_Controller",
         "mt48lc16m16a2-75",
         "command_words=0 cas_clocks=3 page_policy=closed address_map=row-bank-column "
         "return_clocks=12 overhead_clocks=20 max_burst_words=512 burst_words=512 turn_clocks=6 "
         "refresh_clocks=7 refresh_us=7.71",
         20,
         512,
         {{1024, "124.41", "94.27"}, {2048, "124.63", "124.63"}},
         {"Its bursts run on through the end of a line, where ours are cut, and the budget allows "
          "for the worse of the two",
          0.16},
         {1024, true}},
        {"ultraembedded/core_sdram_axi4",
         "mt48lc16m16a2-75",
         "command_words=2 cas_clocks=2 page_policy=open address_map=row-bank-column "
         "reads_in_flight=4 return_clocks=8 burst_words=16 miss_clocks=1 turn_clocks=1 "
         "refresh_clocks=4 refresh_us=7.81 early_clocks=16",
         20,
         8,
         {{32, "57.86", "33.95"},
          {64, "67.88", "65.22"},
          {128, "74.03", "71.51"},
          {512, "84.62", "84.62"}},
         {shallow_fifo, 0.39},
         {64, true}},
        {"hdl-util/sdram-controller",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=closed address_map=bank-row-column "
         "return_clocks=12 overhead_clocks=9 max_burst_words=8 burst_words=8 refresh_us=20.21",
         10,
         8,
         {{32, "43.98", "41.53"},
          {64, "49.40", "48.38"},
          {128, "54.83", "53.88"},
          {512, "62.45", "62.45"}},
         {"This controller closes its row after each burst only half of the time, and the keys "
          "take the slower half",
          0.18},
         {}},
        {"freecores/sdr_ctrl",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=3 page_policy=open address_map=row-bank-column "
         "return_clocks=12 overhead_clocks=1 max_burst_words=16 burst_words=16 refresh_clocks=53 "
         "refresh_us=46.86 early_clocks=48",
         20,
         8,
         {{32, "20.86", "17.10"},
          {64, "59.62", "49.78"},
          {128, "98.59", "77.99"},
          {512, "120.79", "120.58"}},
         {"Its queue is a guess, and its six refreshes in a row are taken to meet the longest wait",
          0.37},
         {128, true}},
        {"stffrdhrn/sdram-controller",
         "mt48lc16m16a2-7e",
         "command_words=1 cas_clocks=3 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=12 overhead_clocks=5 max_burst_words=1 burst_words=1 refresh_clocks=4 "
         "refresh_us=4.02",
         2,
         1,
         {{8, "12.19", "12.19"},
          {16, "12.34", "12.32"},
          {32, "12.60", "12.58"},
          {64, "13.16", "13.14"},
          {128, "14.40", "14.38"},
          {512, "15.76", "15.76"}},
         {},
         {512, false}},
        {"zhelnio/ahb_lite_sdram",
         "mt48lc16m16a2-75",
         "command_words=2 cas_clocks=2 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=12 overhead_clocks=5 max_burst_words=2 burst_words=2 refresh_us=7.76",
         4,
         2,
         {{8, "22.11", "22.04"},
          {16, "22.35", "22.27"},
          {32, "22.82", "22.74"},
          {64, "23.79", "23.70"},
          {128, "26.08", "25.99"},
          {512, "28.64", "28.64"}},
         {shallow_fifo, 0.26},
         {}},
    };
}

}  // namespace rasterlab
