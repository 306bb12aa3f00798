// The fetch of a layer: it asks the controller for each turn, and may have to wait. This class goes
// through the fields and lines; those derived from it know the words of a line.
//
// A turn reads the memory as it is when the turn is granted. Only a steady display reads each word
// as it is when that word's cycle ends.
#pragma once

#include "display/fetch.hpp"
#include "display/fetch_watcher.hpp"
#include "display/streams.hpp"

namespace rasterlab {

class LayerFetch : public Fetch, public Stream {
public:
    /// All must outlive the fetch.
    struct Parts {
        const MachineConfig& config;
        const FetchRules& rules;
        const MemoryMap& map;
        const FrameBuffer& memory;
        Streams& streams;
    };

    /// The right kind for that layer.
    static std::unique_ptr<LayerFetch> of(const Parts& parts, int layer);

    void take_turn(Instant now, Controller& controller) final;
    bool drop_if_late(Instant start) final;
    void spoil(Interval time) final;

    void start_pixels(FetchedLines& lines, std::int64_t frame) final;
    /// The controller has advanced to `time` already.
    void advance(Instant time) final;
    std::int64_t end_frame(std::int64_t frame) final;
    /// The controller has advanced to `time`, or has just granted the write.
    void before_change(int row, Instant time) final;
    [[nodiscard]] const LateColumns& late(std::int64_t frame) const final {
        return late_[slot_of(frame)];
    }
    [[nodiscard]] Damage damage(std::int64_t frame) const final;
    [[nodiscard]] std::int64_t torn_frames(std::int64_t frames) const final {
        return streams().torn_frames(frames);
    }
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const final { return fifo_least_; }

    /// For the fields whose fetch begins from `time` on.
    void set_position(Instant time, Point position);
    void set_watcher(FetchWatcher* watcher) { watcher_ = watcher; }

protected:
    /// The next word to fetch.
    struct Cursor {
        std::int64_t frame = 0;
        std::size_t field = 0;
        int line = 0;
        int word = 0;

        friend auto operator<=>(const Cursor&, const Cursor&) = default;
    };

    LayerFetch(const Parts& parts, int layer);

    /// Once the cursor is at the first word of a field, and of a line whose first turn is granted.
    virtual void begin_field() {}
    virtual void begin_line() {}
    /// Makes one turn's reads from the cursor on, and notes them. Gives the words of each stream.
    virtual int read(Controller& controller) = 0;
    /// The columns of the latest turn's line that need its `word`: the first, and one after the
    /// last.
    [[nodiscard]] virtual std::pair<int, int> columns_needing(int word) const {
        return {whole().column_of_word(word), whole().column_of_word(word) + 1};
    }
    // Of the word at the cursor. Times count from the start of its frame.
    [[nodiscard]] virtual Duration request_time() const {
        return course().request_time(at_.line, at_.word);
    }
    [[nodiscard]] virtual Duration due_time() const {
        return course().word_due(at_.line, at_.word);
    }

    [[nodiscard]] const Cursor& at() const { return at_; }
    [[nodiscard]] const Course& course() const { return *field_.course; }
    [[nodiscard]] const MemoryMap& map() const { return map_; }
    [[nodiscard]] const LayerStore& store() const { return store_; }
    /// The buffer and the pixel in it that the line began with.
    [[nodiscard]] int buffer() const { return buffer_; }
    [[nodiscard]] Point origin() const { return origin_; }

    /// `times` as they are from the start of the cursor's frame.
    [[nodiscard]] WordTimes in_frame(WordTimes times) const;
    /// So many `words` of the course have been read from the cursor on. The `times` are those of
    /// the last stream, whose burst came `stream_time` after that of the one before.
    void note_words(int words, const WordTimes& times, Duration stream_time = {});

    // For a line whose words are not those of its course.
    [[nodiscard]] int line_words() const { return line_words_; }
    void set_line_words(int words) { line_words_ = words; }
    void note_turn(int words, const WordTimes& times, Duration stream_time = {});
    void note_columns(int count, Instant ready_in_frame);
    void note_fifo_level(std::int64_t words);

private:
    /// The latest turn.
    struct Turn {
        Cursor at;
        int scan = 0;
        Instant start;
        int words = 0;  ///< of each stream
        WordTimes times{};
        Duration stream_time{};
        int words_taken = 0;  ///< from the memory, of all streams
    };
    /// What every turn needs of the cursor's field.
    struct Field {
        LateColumns* late = nullptr;
        const Course* course = nullptr;
        Instant frame_start{};
        Duration harmless_delay = Duration::min();  ///< for the lowest level of the FIFO so far
    };

    /// The last frame, the one on show, and the two that a small layer can get ahead to.
    static constexpr int frames_held = 4;

    [[nodiscard]] static std::size_t slot_of(std::int64_t frame) {
        return to_size(frame % frames_held);
    }
    [[nodiscard]] std::int64_t last_frame_held() const { return frame_on_show_ + frames_held - 2; }
    [[nodiscard]] Cursor field_after(Cursor cursor) const;
    void set_courses(std::int64_t frame);
    void go_to_field(Cursor cursor);
    [[nodiscard]] int eye_of(Cursor cursor) const;
    void take_line(std::int64_t frame, const Course& own, int scan);
    [[nodiscard]] Instant word_done(int stream, int word) const {
        return turn_.times.of(word) - (whole().streams - 1 - stream) * turn_.stream_time;
    }
    void take_words_done_by(Instant time);
    [[nodiscard]] bool line_is_raced();
    void note_torn(std::int64_t frame);
    void ask();
    void hold_against_beam(const FetchedBurst& burst);
    [[nodiscard]] bool is_harmless(int words, const WordTimes& times) const;

    const MemoryMap& map_;
    const MachineConfig& config_;
    const LayerStore& store_;
    bool is_steady_;
    bool has_rivals_;   ///< among the display's streams
    bool keeps_turns_;  ///< only a steady display and snow need `turn_`
    FetchedLines* lines_ = nullptr;
    FetchWatcher* watcher_ = nullptr;
    std::vector<LateColumns> late_;

    std::array<std::vector<std::uint8_t>, frames_held> spoilt_;  ///< see `Damage`
    Point position_;
    Cursor at_;
    Field field_;
    int line_words_ = 0;
    Duration asked_{};  ///< for the word at the cursor, from the start of its frame
    Turn turn_;
    Cursor last_taken_{-1};       ///< the field of the last word that a steady display has read
    bool written_since_ = false;  ///< a row on show, since that word
    Point origin_;
    int buffer_ = 0;
    int eye_ = 0;

    std::int64_t frame_on_show_ = 0;
    std::int64_t torn_frame_ = -1;  ///< the last one noted
    std::optional<std::int64_t> fifo_least_;
};

}  // namespace rasterlab
