// Dates, day counts, calendars and schedules. Include ycurve.hpp, not this file.
namespace ycurve {
inline namespace YCURVE_MODE {

enum class DayCount : uint32_t {
    Act365F = YC_ACT_365F,
    Act360 = YC_ACT_360,
    Thirty360Bond = YC_30_360_BOND,
    ThirtyE360 = YC_30E_360,
    ActActIsda = YC_ACT_ACT_ISDA,
    ActActIcma = YC_ACT_ACT_ICMA,
    Business252 = YC_BUSINESS_252,
    Thirty360Us = YC_30_360_US,
    ThirtyE360Isda = YC_30E_360_ISDA,
};
enum class Roll : uint32_t {
    Unadjusted = YC_ROLL_UNADJUSTED,
    Following = YC_ROLL_FOLLOWING,
    ModifiedFollowing = YC_ROLL_MODIFIED_FOLLOWING,
    Preceding = YC_ROLL_PRECEDING,
    ModifiedPreceding = YC_ROLL_MODIFIED_PRECEDING,
};
enum class Stub : uint32_t {
    ShortFirst = YC_STUB_SHORT_FIRST,
    LongFirst = YC_STUB_LONG_FIRST,
    ShortLast = YC_STUB_SHORT_LAST,
    LongLast = YC_STUB_LONG_LAST,
};
enum class MonthEnd : uint32_t { Ignore = YC_MONTH_END_IGNORE, Keep = YC_MONTH_END_KEEP };

namespace detail {

template <class Choice>
Result<Choice> parse_choice(yc_status (*parse)(const char *, uint32_t *, yc_error *), const std::string &name) {
    return Result<Choice>::of([&](Choice &choice, yc_error *error) {
        uint32_t found = 0;
        const yc_status status = parse(name.c_str(), &found, error);
        choice = static_cast<Choice>(found);
        return status;
    });
}

}  // namespace detail

inline Result<DayCount> parse_day_count(const std::string &name) { return detail::parse_choice<DayCount>(yc_day_count_parse, name); }
inline Result<Roll> parse_roll(const std::string &name) { return detail::parse_choice<Roll>(yc_roll_parse, name); }

// A day. It converts to no number and from none, so it cannot be taken for a time.
class Date {
  public:
    // No date: every call refuses it.
    constexpr Date() = default;
    static constexpr Date from_serial(int32_t serial) { return Date(Serial{}, serial); }

#if YCURVE_EXCEPTIONS
    // As `make`, but it throws.
    Date(int32_t year, uint32_t month, uint32_t day) : Date(make(year, month, day).value()) {}
#endif

    static Result<Date> make(int32_t year, uint32_t month, uint32_t day) { return from(yc_date_make, year, month, day); }
    static Result<Date> parse(const std::string &iso) { return from(yc_date_parse, iso.c_str()); }
    static Result<Date> third_wednesday(int32_t year, uint32_t month) { return from(yc_date_third_wednesday, year, month); }
    static Result<Date> from_futures_code(const std::string &code, Date today) {
        return from(yc_date_from_futures_code, code.c_str(), today.serial_);
    }

    constexpr int32_t serial() const { return serial_; }
    // These four are 0 for no date. Monday is 1.
    int32_t year() const { return split().year; }
    uint32_t month() const { return split().month; }
    uint32_t day() const { return split().day; }
    uint32_t weekday() const { return yc_date_weekday(serial_); }

    Result<Date> add_tenor(const std::string &tenor, MonthEnd month_end = MonthEnd::Ignore) const {
        return from(yc_date_add_tenor, serial_, tenor.c_str(), detail::code(month_end));
    }

    friend constexpr bool operator==(Date a, Date b) { return a.serial_ == b.serial_; }
    friend constexpr bool operator!=(Date a, Date b) { return a.serial_ != b.serial_; }
    friend constexpr bool operator<(Date a, Date b) { return a.serial_ < b.serial_; }
    friend constexpr bool operator>(Date a, Date b) { return b < a; }
    friend constexpr bool operator<=(Date a, Date b) { return !(b < a); }
    friend constexpr bool operator>=(Date a, Date b) { return !(a < b); }

  private:
    friend class Calendar;

    struct Parts {
        int32_t year = 0;
        uint32_t month = 0, day = 0;
    };

    // The tag keeps a braced list of one number from meaning a date.
    struct Serial {};
    constexpr Date(Serial, int32_t serial) : serial_(serial) {}

    template <class Call, class... In>
    static Result<Date> from(Call call, In... in) {
        return Result<Date>::of([&](Date &date, yc_error *error) { return call(in..., &date.serial_, error); });
    }

    Parts split() const {
        Parts parts;
        yc_date_split(serial_, &parts.year, &parts.month, &parts.day, nullptr);
        return parts;
    }

    int32_t serial_ = 0;
};

namespace detail {

// Only the library reads or writes through these.
static_assert(sizeof(Date) == sizeof(int32_t) && std::is_standard_layout_v<Date>);
inline const int32_t *serials(const Date *dates) { return reinterpret_cast<const int32_t *>(dates); }
inline int32_t *serials(Date *dates) { return reinterpret_cast<int32_t *>(dates); }

}  // namespace detail

// `terms` is for the day counts that need a coupon period, a maturity or a calendar.
inline Result<double> year_fraction(DayCount day_count, Date start, Date end, const yc_day_count_terms &terms = {}) {
    return Result<double>::of([&](double &years, yc_error *error) {
        return yc_year_fraction_with(detail::code(day_count), start.serial(), end.serial(), &terms, &years, error);
    });
}

// Which days are business days. It is a value, and uses no heap.
class Calendar {
  public:
    // No calendar: every call refuses it until `init`.
    Calendar() = default;

#if YCURVE_EXCEPTIONS
    // As `init`, but it throws.
    explicit Calendar(const char *names) { init(names).value(); }
#endif

    // A name such as "TARGET", or several with "+" between.
    Result<> init(const char *names) { return change(yc_calendar_init, sizeof words_, names); }
    Result<> join(const Calendar &other) { return &other == this ? join(Calendar(other)) : change(yc_calendar_join, other.get()); }
    Result<> add_holidays(Span<const Date> days) { return change(yc_calendar_add_holidays, detail::serials(days.data()), days.size()); }
    Result<> remove_holidays(Span<const Date> days) { return change(yc_calendar_remove_holidays, detail::serials(days.data()), days.size()); }

    Result<bool> is_business_day(Date date) const {
        return Result<bool>::of([&](bool &open, yc_error *error) {
            int32_t found = 0;
            const yc_status status = yc_calendar_is_business_day(get(), date.serial(), &found, error);
            open = found != 0;
            return status;
        });
    }

    Result<Date> roll(Date date, Roll rule) const { return Date::from(yc_calendar_roll, get(), date.serial(), detail::code(rule)); }
    Result<Date> add_business_days(Date date, int32_t days) const { return Date::from(yc_calendar_add_business_days, get(), date.serial(), days); }
    Result<Date> add_tenor(Date date, const std::string &tenor, Roll rule, MonthEnd month_end = MonthEnd::Ignore) const {
        return Date::from(yc_calendar_add_tenor, get(), date.serial(), tenor.c_str(), detail::code(rule), detail::code(month_end));
    }

    Result<int32_t> business_days_between(Date start, Date end) const {
        return Result<int32_t>::of(
            [&](int32_t &days, yc_error *error) { return yc_calendar_business_days_between(get(), start.serial(), end.serial(), &days, error); });
    }

    // For the C functions.
    const yc_calendar *get() const & YCURVE_BORROWS { return reinterpret_cast<const yc_calendar *>(words_.data()); }
    const yc_calendar *get() const && = delete;

  private:
    template <class Call, class... In>
    Result<> change(Call call, In... in) {
        return Result<>::of([&](Nothing &, yc_error *error) { return call(reinterpret_cast<yc_calendar *>(words_.data()), in..., error); });
    }

    std::array<uint64_t, YC_CALENDAR_SIZE / 8> words_{};
};

// The rules for a leg's dates, as in `yc_schedule`. Its calendar must outlive it.
class Schedule {
  public:
    Schedule(Date start, Date end, std::string frequency) : Schedule(start, std::string(), std::move(frequency)) { rules_.end = end.serial(); }
    Schedule(Date start, std::string tenor, std::string frequency) : tenor_(std::move(tenor)), frequency_(std::move(frequency)) {
        rules_.start = start.serial();
    }

    [[nodiscard]] Schedule with_calendar(const Calendar &calendar YCURVE_BORROWS, Roll roll) const {
        return with(&yc_schedule::calendar, calendar.get()).with(&yc_schedule::roll, detail::code(roll));
    }
    Schedule with_calendar(const Calendar &&, Roll) const = delete;
    [[nodiscard]] Schedule with_stub(Stub stub) const { return with(&yc_schedule::stub, detail::code(stub)); }
    [[nodiscard]] Schedule with_month_end(MonthEnd month_end) const { return with(&yc_schedule::month_end, detail::code(month_end)); }
    [[nodiscard]] Schedule with_payment_lag(uint32_t business_days) const { return with(&yc_schedule::payment_lag, business_days); }

    // The start, and then each period's end.
    Result<std::vector<Date>> dates() const {
        return list<Date>([](const yc_schedule *rules, Date *out, size_t capacity, size_t *count, yc_error *error) {
            return yc_schedule_dates(rules, detail::serials(out), capacity, count, error);
        });
    }

    // The periods of a `yc_instrument`, with times from `reference` on the curve's day count.
    Result<std::vector<yc_period>> periods(DayCount day_count, Date reference, DayCount time_day_count = DayCount::Act365F) const {
        return list<yc_period>([&](const yc_schedule *rules, yc_period *out, size_t capacity, size_t *count, yc_error *error) {
            return yc_schedule_periods(rules, detail::code(day_count), reference.serial(), detail::code(time_day_count), out, capacity, count, error);
        });
    }

  private:
    template <class T>
    Schedule with(T yc_schedule::*field, T value) const {
        Schedule changed = *this;
        changed.rules_.*field = value;
        return changed;
    }

    template <class Item, class Write>
    Result<std::vector<Item>> list(Write write) const {
        yc_schedule rules = rules_;
        rules.tenor = tenor_.empty() ? nullptr : tenor_.c_str();
        rules.frequency = frequency_.c_str();
        return Result<std::vector<Item>>::of([&](std::vector<Item> &items, yc_error *error) {
            size_t count = 0;
            if (const yc_status status = yc_schedule_period_count(&rules, &count, error)) return status;
            items.resize(count + 1);
            const yc_status status = write(&rules, items.data(), items.size(), &count, error);
            items.resize(count);
            return status;
        });
    }

    yc_schedule rules_{};
    std::string tenor_, frequency_;
};

}  // namespace YCURVE_MODE
}  // namespace ycurve
