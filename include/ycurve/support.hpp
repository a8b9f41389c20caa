// Ranges, results and options. Include ycurve.hpp, not this file.
namespace ycurve {
inline namespace YCURVE_MODE {

// Any contiguous range: a vector, an array, a span, a braced list, or a pointer and a count. It is for
// arguments, and keeps nothing alive.
template <class T>
class Span {
    // Items of a derived type would have the wrong stride.
    template <class U>
    using IfItems = std::enable_if_t<std::is_convertible_v<U (*)[], T (*)[]>>;

  public:
    constexpr Span() = default;
    template <class U, class = IfItems<U>>
    constexpr Span(U *data, size_t size) : data_(data), size_(size) {}
    template <class Range, class = IfItems<std::remove_pointer_t<decltype(std::data(std::declval<Range &>()))>>>
    constexpr Span(Range &&range) : Span(std::data(range), std::size(range)) {}
    constexpr Span(std::initializer_list<std::remove_const_t<T>> list) : Span(list.begin(), list.size()) {}

    constexpr T *data() const { return data_; }
    constexpr size_t size() const { return size_; }

  private:
    T *data_ = nullptr;
    size_t size_ = 0;
};

using Workspace = Span<uint64_t>;

// What `Result::value` throws.
class Exception : public std::exception {
  public:
    explicit Exception(const yc_error &error) : error_(error) { yc_error_message(&error, text_, sizeof text_); }
    // For an error about a portfolio's text. The sentence starts with the `id` of the trade at fault.
    Exception(const yc_error &error, const char *trades) : error_(error) { yc_portfolio_error_message(&error, trades, text_, sizeof text_); }
    const char *what() const noexcept override { return text_; }
    const yc_error &error() const noexcept { return error_; }

  private:
    yc_error error_;
    char text_[YC_MESSAGE_SIZE];
};

struct Nothing {};

// The error of a temporary `Result`. A reference keeps it alive, and its address can be passed to a call.
struct ErrorCopy : yc_error {
    const yc_error *operator&() const { return this; }
    yc_error *operator&() { return this; }
};

// A value, or why there is none. It is true on success.
template <class T = Nothing>
class [[nodiscard]] Result {
  public:
    // Runs `call(T &, yc_error *)`.
    template <class Call>
    static Result of(Call call) {
        Result result;
        result.error_.status = call(result.value_, &result.error_);
        return result;
    }

    explicit operator bool() const { return error_.status == YC_OK; }
    const yc_error &error() const & { return error_; }
    ErrorCopy error() const && { return {error_}; }
    std::string message() const { return Exception(error_).what(); }

    // On failure it throws `Exception`, or aborts if exceptions are off.
    T value() const {
#if YCURVE_EXCEPTIONS
        if (!*this) throw Exception(error_);
#else
        if (!*this) std::abort();
#endif
        return value_;
    }

  private:
    Result() = default;
    T value_{};
    yc_error error_{};
};

// Typed forms of the C constants. One cannot be passed for another.
enum class Compounding : uint32_t {
    Continuous = YC_COMPOUNDING_CONTINUOUS,
    Simple = YC_COMPOUNDING_SIMPLE,
    Annual = YC_COMPOUNDING_ANNUAL,
    Semiannual = YC_COMPOUNDING_SEMIANNUAL,
    Quarterly = YC_COMPOUNDING_QUARTERLY,
    Monthly = YC_COMPOUNDING_MONTHLY,
};
enum class RiskBasis : uint32_t { Zero = YC_BASIS_ZERO, Input = YC_BASIS_INPUT, PeriodForward = YC_BASIS_PERIOD_FORWARD };

// The options text or a `yc_options`. Bad text is reported by the call that uses it.
class Options {
  public:
    Options(const char *text = "") { yc_options_parse(text, &options_, &error_); }
    Options(const std::string &text) : Options(text.c_str()) {}
    Options(const yc_options &options) : options_(options) {}

    // The options, or null with the reason in `error`.
    const yc_options *get(yc_error *error) const {
        *error = error_;
        return error_.status == YC_OK ? &options_ : nullptr;
    }

  private:
    yc_options options_{};
    yc_error error_{};
};

namespace detail {

template <class Choice>
constexpr uint32_t code(Choice choice) {
    return static_cast<uint32_t>(choice);
}

// Fills `error` as the library would.
inline yc_status refuse(yc_status status, const char *name, double value, double other, yc_error *error) {
    *error = {status, 0, -1, value, other, {}, 0};
    for (size_t i = 0; name[i]; i++) error->name[i] = name[i];
    return status;
}

// Refuses lists that go together and differ in length.
inline bool differ(const char *name, size_t size, size_t wanted, yc_error *error) {
    return size != wanted && refuse(YC_ERR_LENGTH_MISMATCH, name, static_cast<double>(size), static_cast<double>(wanted), error);
}

inline void grow(std::vector<uint64_t> &words, size_t bytes) {
    if (8 * words.size() < bytes) words.resize(bytes / 8);
}

template <size_t N>
void grow(std::array<uint64_t, N> &, size_t) {}

inline Workspace given_or_own(Workspace given, std::vector<uint64_t> &own, size_t bytes) {
    if (given.data()) return given;
    grow(own, bytes);
    return own;
}

// Builds in new words of the size that `measure` gives, and keeps them if that succeeds.
template <class Measure, class Build>
yc_status replace_words(std::vector<uint64_t> &words, Measure measure, Build build) {
    size_t size = 0;
    if (const yc_status status = measure(&size)) return status;
    std::vector<uint64_t> fresh(size / 8);
    const yc_status status = build(fresh.data(), size);
    if (status == YC_OK) words.swap(fresh);
    return status;
}

// What has no storage yet is still empty, and not a null pointer.
template <class Words>
const uint64_t *first_word(const Words &words) {
    static constexpr uint64_t nothing = 0;
    return words.empty() ? &nothing : words.data();
}

// A curve for the length of one call: a pointer, or anything that converts to one.
class Borrowed {
  public:
    Borrowed(const yc_curve *curve) : curve_(curve) {}
    template <class C, class = std::enable_if_t<std::is_class_v<std::decay_t<C>> && std::is_convertible_v<C &, const yc_curve *>>>
    Borrowed(C &&curve) : curve_(curve) {}
    operator const yc_curve *() const { return curve_; }

  private:
    const yc_curve *curve_;
};

}  // namespace detail

}  // namespace YCURVE_MODE
}  // namespace ycurve
