#include "plan/display_time.hpp"

#include "support/near_search.hpp"

namespace rasterlab {

DisplayTime::DisplayTime(const BusPlan& plan) : plan_(plan) {
    for (const Reservation& reservation : plan.reservations) {
        if (reservation.owner != BusOwner::scanout) continue;
        stretches_.push_back({reservation.start, reservation.end, in_frame_});
        in_frame_ += reservation.end - reservation.start;
    }
}

Duration DisplayTime::seek(Instant time) const {
    frame_ = plan_.frame_at(time, frame_);
    const Duration offset = time - plan_.beam().frame_start(frame_);
    next_ = search_near<Stretch>(stretches_, next_,
                                 [offset](const Stretch& stretch) { return stretch.end > offset; });
    return offset;
}

Instant DisplayTime::next_start(Instant time) const {
    if (stretches_.empty()) return never;
    seek(time);
    return next_ < stretches_.size() ? plan_.beam().frame_start(frame_) + stretches_[next_].start
                                     : plan_.beam().frame_start(frame_ + 1) + stretches_[0].start;
}

Duration DisplayTime::until(Instant time) const {
    const Duration offset = seek(time);
    if (next_ == stretches_.size()) return (frame_ + 1) * in_frame_;
    const Stretch& next = stretches_[next_];
    return frame_ * in_frame_ + next.earlier + std::max(Duration{}, offset - next.start);
}

}  // namespace rasterlab
