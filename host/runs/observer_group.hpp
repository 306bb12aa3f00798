#pragma once

#include "machine/machine.hpp"

namespace rasterlab {

/// A machine has one observer. While this lives it is that one, and passes everything on.
class ObserverGroup final : private Observer {
public:
    ObserverGroup(Machine& machine, std::vector<Observer*> members)
        : machine_(machine), members_(std::move(members)) {
        // An observed machine runs more slowly.
        if (!members_.empty()) machine_.set_observer(this);
    }
    ObserverGroup(const ObserverGroup&) = delete;
    ObserverGroup& operator=(const ObserverGroup&) = delete;
    ~ObserverGroup() override {
        if (!members_.empty()) machine_.set_observer(nullptr);
    }

private:
    [[nodiscard]] bool wants_single_cycles() const override {
        return std::ranges::any_of(members_, &Observer::wants_single_cycles);
    }
    [[nodiscard]] bool wants_commands() const override {
        return std::ranges::any_of(members_, &Observer::wants_commands);
    }
    void on_access(const AccessRun& run) override {
        for (Observer* member : members_) member->on_access(run);
    }
    void on_region(Rect region, int engine) override {
        for (Observer* member : members_) member->on_region(region, engine);
    }
    void on_table_write(Instant time) override {
        for (Observer* member : members_) member->on_table_write(time);
    }
    void on_swap(Instant time) override {
        for (Observer* member : members_) member->on_swap(time);
    }
    void on_burst(BusOwner owner, const Access& access, const Service& service) override {
        for (Observer* member : members_) member->on_burst(owner, access, service);
    }
    void on_command(BusOwner owner, const IssuedCommand& command) override {
        for (Observer* member : members_) member->on_command(owner, command);
    }
    void on_fetch(std::int64_t frame, const FetchedBurst& burst) override {
        for (Observer* member : members_) member->on_fetch(frame, burst);
    }

    Machine& machine_;
    std::vector<Observer*> members_;
};

}  // namespace rasterlab
