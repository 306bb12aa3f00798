#include "support/simulated_controllers.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace rasterlab {

std::vector<SimulatedController> simulated_controllers() {
    const Miss shallow_fifo{
        "With a shallow FIFO the longest wait decides, and the pins do not show all of it. The "
        "guesses for the rest are cautious; smaller ones would pass designs that underflow",
        0.45};
    return {
        {"agg23/sdram-controller",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=11 overhead_clocks=5 max_burst_words=8 burst_words=8 write_word_clocks=6 "
         "refresh_clocks=1 refresh_us=7.52",
         10,
         8,
         {{32, "53.79", "31.51"},
          {64, "56.18", "54.07"},
          {128, "61.38", "58.87"},
          {512, "68.59", "68.59"}},
         shallow_fifo,
         {}},
        {"AngeloJacobo/FPGA_SDRAM_Controller",
         "mt48lc16m16a2-75",
         "command_words=0 cas_clocks=3 page_policy=closed address_map=row-bank-column "
         "return_clocks=12 overhead_clocks=20 max_burst_words=512 burst_words=512 turn_clocks=6 "
         "refresh_us=0",
         20,
         512,
         {{1024, "124.41", "94.27"}, {2048, "124.63", "124.63"}},
         {},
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
         shallow_fifo,
         {64, true}},
        {"hdl-util/sdram-controller",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=closed address_map=bank-row-column "
         "return_clocks=11 overhead_clocks=9 max_burst_words=8 burst_words=8 refresh_us=20.21",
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
         shallow_fifo,
         {128, true}},
        {"stffrdhrn/sdram-controller",
         "mt48lc16m16a2-7e",
         "command_words=1 cas_clocks=3 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=4 overhead_clocks=5 max_burst_words=1 burst_words=1 refresh_clocks=4 "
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
         "return_clocks=5 overhead_clocks=5 max_burst_words=2 burst_words=2 refresh_us=7.76",
         4,
         2,
         {{8, "22.11", "22.04"},
          {16, "22.35", "22.27"},
          {32, "22.82", "22.74"},
          {64, "23.79", "23.70"},
          {128, "26.08", "25.99"},
          {512, "28.64", "28.64"}},
         shallow_fifo,
         {}},
        {"Wren6991/DOOMSoC",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=open address_map=row-bank-column "
         "reads_in_flight=1 return_clocks=3 burst_words=8 turn_clocks=1 refresh_us=7.8",
         16,
         8,
         {{32, "61.59", "56.39"},
          {64, "64.32", "63.01"},
          {128, "70.27", "68.48"},
          {512, "78.80", "78.80"}},
         shallow_fifo,
         {}},
        {"feipenghhq/SDRAM_controller",
         "mt48lc16m16a2-75",
         "command_words=1 cas_clocks=2 page_policy=open address_map=bank-row-column "
         "return_clocks=12 burst_words=16 refresh_clocks=2 refresh_us=7.91 early_clocks=2",
         20,
         8,
         {{32, "80.74", "49.92"},
          {64, "102.60", "100.84"},
          {128, "111.16", "109.79"},
          {512, "127.25", "127.25"}},
         shallow_fifo,
         {}},
        {"MiSTer-devel/GBA_MiSTer",
         "mt48lc16m16a2-75",
         "command_words=4 cas_clocks=2 page_policy=auto-precharge address_map=bank-row-column "
         "return_clocks=7 overhead_clocks=5 max_burst_words=4 burst_words=4 refresh_us=7.77",
         4,
         2,
         {{32, "37.29", "37.16"},
          {64, "38.87", "38.74"},
          {128, "42.62", "42.40"},
          {512, "47.05", "47.05"}},
         {},
         {}},
        {"ZipCPU/xulalx25soc",
         "mt48lc16m16a2-75",
         "command_words=2 cas_clocks=2 page_policy=closed address_map=row-bank-column "
         "return_clocks=12 overhead_clocks=7 max_burst_words=16 burst_words=16 refresh_clocks=1 "
         "refresh_us=5.49",
         10,
         8,
         {{32, "59.90", "50.70"},
          {64, "63.10", "62.23"},
          {128, "70.64", "69.06"},
          {512, "79.22", "79.22"}},
         shallow_fifo,
         {}},
        {"FalconCpu/falcon3",
         "mt48lc16m16a2-75",
         "command_words=2 cas_clocks=3 page_policy=open address_map=row-bank-column "
         "return_clocks=12 burst_words=16 miss_clocks=3 refresh_clocks=2 refresh_us=7.81 "
         "early_clocks=3",
         20,
         8,
         {{32, "66.07", "35.33"},
          {64, "101.89", "89.13"},
          {128, "111.13", "106.23"},
          {512, "126.59", "126.59"}},
         {"The guess for `return_clocks` counts at these depths too, and the keys add "
          "`miss_clocks` to every new row",
          0.28},
         {}},
        {"jotego/jtframe",
         "mt48lc16m16a2-75",
         "command_words=4 cas_clocks=2 page_policy=open address_map=bank-row-column "
         "reads_in_flight=1 return_clocks=4 burst_words=4 write_word_clocks=3 turn_clocks=4 "
         "refresh_clocks=97 refresh_us=64.04",
         8,
         4,
         {{32, "33.60", "28.03"},
          {64, "40.81", "40.18"},
          {128, "44.51", "43.64"},
          {512, "51.06", "51.06"}},
         {"Its nine refreshes in a row wait for a gap between requests, and the keys let them go "
          "first",
          0.34},
         {}},
        {"splinedrive/kianRiscV",
         "mt48lc16m16a2-75",
         "command_words=2 cas_clocks=2 page_policy=open address_map=bank-row-column "
         "reads_in_flight=1 return_clocks=4 burst_words=2 miss_clocks=1 turn_clocks=4 "
         "refresh_clocks=3 refresh_us=7.8",
         4,
         2,
         {{32, "25.27", "25.20"},
          {64, "26.44", "26.35"},
          {128, "28.94", "28.79"},
          {512, "31.89", "31.89"}},
         {},
         {}},
        {"skristiansson/wb_sdram_ctrl",
         "mt48lc16m16a2-75",
         "command_words=8 cas_clocks=2 page_policy=open address_map=bank-row-column "
         "reads_in_flight=2 return_clocks=18 burst_words=16 miss_clocks=1 turn_clocks=3 "
         "refresh_us=7.82 early_clocks=40",
         10,
         16,
         {{32, "55.20", "26.39"},
          {64, "58.97", "57.45"},
          {128, "64.65", "62.83"},
          {512, "73.52", "73.52"}},
         shallow_fifo,
         {}},
    };
}

Assignments SimulatedController::settings(const Depth& depth, bool has_cpu) const {
    Assignments all{"video.mode=800x600@72",
                    "framebuffer.planes=16",
                    "color.lut=none",
                    "dac.max_mhz=500",
                    fmt::format("memory.part={}", part),
                    "memory.clock_mhz=100",
                    "memory.arbitration=priority",
                    "memory.controller=measured",
                    fmt::format("memory.fifo_words={}", depth.fifo_words)};
    for (const std::string_view key : split_words(keys))
        all.push_back(fmt::format("memory.{}", key));
    if (!has_cpu) return all;
    return all + Assignments{fmt::format("host.mb_per_s={}", cpu_mb_per_s),
                             fmt::format("host.burst_words={}", cpu_words)};
}

}  // namespace rasterlab
