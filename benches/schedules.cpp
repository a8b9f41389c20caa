// Making a schedule, against QuantLib's Schedule.
#include <ql/time/calendars/target.hpp>
#include <ql/time/calendars/unitedstates.hpp>
#include <ql/time/schedule.hpp>

#include "quantlib.hpp"

namespace {

void compare(const char* name, const ql::Calendar& peer_calendar) {
    constexpr int STARTS = 64;
    std::vector<uint64_t> storage(YC_CALENDAR_SIZE / 8);
    auto* calendar = reinterpret_cast<yc_calendar*>(storage.data());
    must(yc_calendar_init(calendar, YC_CALENDAR_SIZE, name, nullptr));
    yc_schedule schedule{};
    schedule.tenor = "30Y", schedule.frequency = "3M", schedule.calendar = calendar, schedule.roll = YC_ROLL_MODIFIED_FOLLOWING;

    const ql::Date first(1, ql::September, 2025);
    double ours = 0, theirs = 0;
    auto our_job = [&] {
        for (int day = 0; day < STARTS; day++) {
            int32_t dates[128];
            size_t count = 0;
            schedule.start = static_cast<int32_t>(first.serialNumber()) + day;
            must(yc_schedule_dates(&schedule, dates, std::size(dates), &count, nullptr));
            ours += dates[count - 1 - day];
        }
    };
    auto their_job = [&] {
        for (int day = 0; day < STARTS; day++) {
            const ql::Schedule peer(first + day, first + day + ql::Period(30, ql::Years), ql::Period(3, ql::Months), peer_calendar,
                                    ql::ModifiedFollowing, ql::ModifiedFollowing, ql::DateGeneration::Backward, false);
            theirs += static_cast<double>(peer[peer.size() - 1 - day].serialNumber());
        }
    };
    const Doubles ns = race(STARTS, {our_job, their_job});
    agree(ours, theirs, 0);
    std::printf("| %s | %.2f | %.1f | %.1fx |\n", name, ns[0] / 1e3, ns[1] / 1e3, ns[1] / ns[0]);
}

}  // namespace

void schedules() {
    std::puts("| A 30-year quarterly schedule | µs | QuantLib µs | Faster than QuantLib |\n|---|--:|--:|--:|");
    compare("TARGET", ql::TARGET());
    compare("Federal Reserve", ql::UnitedStates(ql::UnitedStates::FederalReserve));
}
