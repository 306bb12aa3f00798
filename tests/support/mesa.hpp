// Mesa's llvmpipe, drawing into memory on one thread. Row 0 of its buffers is taken as the top.
#pragma once

#include <GL/gl.h>
#include <GL/osmesa.h>

#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string_view>

#include "support/grid.hpp"
#include "support/random_triangles.hpp"

namespace rasterlab {

class Mesa {
public:
    /// As OpenGL takes them: x and y in pixels, and z from 0 to 1.
    struct Vertex {
        std::array<float, 3> place;
        std::array<std::uint8_t, 4> color;  ///< red, green, blue and alpha
    };

    Mesa(int width, int height) : colors_(width, height) {
        setenv("GALLIUM_DRIVER", "llvmpipe", 1);  // NOLINT(concurrency-mt-unsafe)
        setenv("LP_NUM_THREADS", "0", 1);         // NOLINT(concurrency-mt-unsafe)
        context_.reset(OSMesaCreateContextExt(OSMESA_BGRA, 16, 0, 0, nullptr));
        if (!context_ || OSMesaMakeCurrent(context_.get(), colors_.cells().data(), GL_UNSIGNED_BYTE,
                                           width, height) == 0)
            throw std::runtime_error("OSMesa has no context");
        // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): OpenGL's strings are
        // unsigned
        if (!std::string_view(reinterpret_cast<const char*>(glGetString(GL_RENDERER)))
                 .starts_with("llvmpipe"))
            throw std::runtime_error("OSMesa does not draw with llvmpipe");
        glMatrixMode(GL_PROJECTION);
        glOrtho(0, width, 0, height, 0, -1);
        glDisable(GL_DITHER);
        glEnable(GL_DEPTH_TEST);
        glEnableClientState(GL_VERTEX_ARRAY);
        glEnableClientState(GL_COLOR_ARRAY);
    }

    static void append(std::vector<Vertex>& vertices, const TestTriangle& triangle) {
        for (const auto& [at, z, color] : triangle) {
            const auto byte = [color](int shift) {
                return static_cast<std::uint8_t>(color >> shift);
            };
            vertices.push_back({{static_cast<float>(at.x) / 256, static_cast<float>(at.y) / 256,
                                 static_cast<float>(z) / 65535},
                                {byte(16), byte(8), byte(0), 255}});
        }
    }

    /// Clears to black and the farthest z, and draws them under the test `less`.
    void draw(std::span<const Vertex> vertices) const {
        OSMesaMakeCurrent(context_.get(), colors_.cells().data(), GL_UNSIGNED_BYTE, colors_.width(),
                          colors_.height());
        glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
        glVertexPointer(3, GL_FLOAT, sizeof(Vertex), vertices.front().place.data());
        glColorPointer(4, GL_UNSIGNED_BYTE, sizeof(Vertex), vertices.front().color.data());
        glDrawArrays(GL_TRIANGLES, 0, int_size(vertices));
        glFinish();
    }

    /// 0xAARRGGBB.
    [[nodiscard]] const Grid<std::uint32_t>& colors() const { return colors_; }
    [[nodiscard]] Grid<std::uint16_t> depths() const {
        Grid<std::uint16_t> depths(colors_.width(), colors_.height());
        glReadPixels(0, 0, depths.width(), depths.height(), GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
                     depths.cells().data());
        return depths;
    }

private:
    mutable Grid<std::uint32_t> colors_;
    std::unique_ptr<osmesa_context, void (*)(OSMesaContext)> context_{nullptr,
                                                                      OSMesaDestroyContext};
};

}  // namespace rasterlab
