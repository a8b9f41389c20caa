//! The options that are a choice among words. The numbers are those of the C interface.

use crate::words::choices;

/// The quantity that is interpolated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Variable {
    /// The logarithm of the discount factor; but for its sign, the time-weighted zero rate.
    #[default]
    LogDiscount = 0,
    /// The discount factor.
    Discount = 1,
    /// The continuous zero rate.
    Zero = 2,
    /// The instantaneous forward. For the linear method only.
    Forward = 3,
}
choices!(Variable, "on": LogDiscount "log_discount", Discount "discount", Zero "zero", Forward "forward");

/// A spline's end conditions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Ends {
    /// No curvature at either end.
    #[default]
    Natural = 0,
    /// One cubic over the first two intervals, and one over the last two.
    NotAKnot = 1,
    /// No curvature at the left and no slope at the right. For zero rates only.
    Financial = 2,
    /// The slopes `left_slope` and `right_slope`.
    Clamped = 3,
}
choices!(Ends, "ends": Natural "natural", NotAKnot "not_a_knot", Financial "financial", Clamped "clamped");

/// A limit on a cubic spline's slopes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Filter {
    /// The slopes are left alone.
    #[default]
    None = 0,
    /// The monotonicity filter of Dougherty, Edelman and Hyman (1989).
    Hyman = 1,
}
choices!(Filter, "filter": None "none", Hyman "hyman");

/// Whether monotone convex forwards keep the sign of the period forwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Collar {
    /// They do.
    #[default]
    On = 0,
    /// They need not.
    Off = 1,
}
choices!(Collar, "collar": On "on", Off "off");

/// How a mixed curve's spline meets its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Join {
    /// The spline starts with the last step's forward.
    #[default]
    Smooth = 0,
    /// The long part is a spline of its own, with `ends` at both ends.
    Split = 1,
    /// The spline runs through all pillars, and only its long part is used.
    Shared = 2,
}
choices!(Join, "join": Smooth "smooth", Split "split", Shared "shared");

/// What the pillars' values are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Input {
    /// Discount factors.
    #[default]
    Discount = 0,
    /// Zero rates.
    Zero = 1,
    /// The average forward since the previous pillar.
    PeriodForward = 2,
    /// Instantaneous forwards. For the linear method on forwards only.
    Forward = 3,
}
choices!(Input, "input": Discount "discount", Zero "zero", PeriodForward "period_forward", Forward "forward");

/// The unit of input rates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Unit {
    /// 0.04 is four percent.
    #[default]
    Decimal = 0,
    /// 4 is four percent.
    Percent = 1,
}
choices!(Unit, "unit": Decimal "decimal", Percent "percent");

/// The curve before its first pillar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Left {
    /// The first pillar's zero rate. Monotone convex and Smith-Wilson fit from the origin instead.
    #[default]
    FlatZero = 0,
    /// Time 0 joins the fit.
    Origin = 1,
    /// Earlier times are refused.
    Error = 2,
}
choices!(Left, "left": FlatZero "flat_zero", Origin "origin", Error "error");

/// The curve after its last pillar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Right {
    /// The last interval's average forward. The default, except for Smith-Wilson.
    FlatForward = 1,
    /// The instantaneous forward at the last pillar.
    SmoothForward = 2,
    /// The last pillar's zero rate.
    FlatZero = 3,
    /// The forward decays to `ufr` at the speed `alpha`. The default for Smith-Wilson.
    Ufr = 4,
    /// Later times are refused.
    Error = 5,
}
choices!(Right, "right": FlatForward "flat_forward", SmoothForward "smooth_forward",
    FlatZero "flat_zero", Ufr "ufr", Error "error");

/// Where a swap's pillar is, when a curve is solved from quotes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum PillarAt {
    /// Its last accrual end. A market's default.
    Maturity = 1,
    /// Its last payment, as in QuantLib. A bootstrap's default.
    Payment = 2,
}
choices!(PillarAt, "pillar": Maturity "maturity", Payment "payment");
