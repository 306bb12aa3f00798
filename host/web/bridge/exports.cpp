// The functions that page/worker.ts calls.
#include "web/bridge/bridge.hpp"

namespace rasterlab {
namespace {

Bridge& the_bridge() {
    static Bridge bridge;
    return bridge;
}

/// After a "crash" the bridge must not be asked again.
Json reply_to(const char* kind, const char* request) {
    try {
        return {{"answer", the_bridge().answer(kind, Json::parse(request))}};
    } catch (const InputError& error) {
        return {{"refusal", error.cause()}};
    } catch (const std::bad_alloc&) {
        return {{"crash", "this needs more memory than the page may use"}};
    } catch (const std::exception& error) {
        return {{"crash", error.what()}};
    }
}

}  // namespace

/// `request` and the result are JSON. The result and the bytes hold until the next call.
extern "C" const char* rasterlab_ask(const char* kind, const char* request) {
    static std::string reply;
    reply = json_text(reply_to(kind, request), -1);
    return reply.c_str();
}

extern "C" const char* rasterlab_bytes() {
    return the_bridge().bytes.data();
}

extern "C" std::size_t rasterlab_byte_count() {
    return the_bridge().bytes.size();
}

}  // namespace rasterlab
