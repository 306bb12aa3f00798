#include "controller/display_time.hpp"

#include "support/near_search.hpp"

namespace rasterlab {

DisplayTime::DisplayTime(const BusPlan& plan) : plan_(plan) {
    for (const Reservation& reservation : plan.reservations) {
        if (reservation.owner != BusOwner::scanout) continue;
        stretches_.push_back({reservation.start, reservation.end, in_frame_});
        in_frame_ += reservation.end - reservation.start;
    }
}

Duration DisplayTime::until(Instant time) const {
    frame_ = plan_.frame_at(time, frame_);
    const Duration offset = time - plan_.beam().frame_start(frame_);
    next_ = search_near<Stretch>(stretches_, next_,
                                 [offset](const Stretch& stretch) { return stretch.end > offset; });
    if (next_ == stretches_.size()) return (frame_ + 1) * in_frame_;
    const Stretch& next = stretches_[next_];
    return frame_ * in_frame_ + next.earlier + std::max(Duration{}, offset - next.start);
}

}  // namespace rasterlab
