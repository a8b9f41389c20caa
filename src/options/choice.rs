//! The options that are a choice among words. The numbers are those of the C interface.

/// An enumeration with a word and a number for each choice.
pub(crate) trait Choice: Copy + PartialEq + 'static {
    /// The key of the options text, or the argument's name.
    const KEY: &'static str;
    const ALL: &'static [Self];
    /// In the order of `ALL`.
    const WORDS: &'static [&'static str];

    fn code(self) -> u32;

    fn find(code: u32) -> Option<Self> {
        Self::ALL.iter().copied().find(|choice| choice.code() == code)
    }

    fn from_code(code: u32) -> Result<Self, crate::Error> {
        Self::find(code).ok_or_else(|| {
            crate::Error::of(crate::ErrorKind::BadChoice, Self::KEY, f64::from(code))
        })
    }

    fn from_word(word: &str) -> Option<Self> {
        let position = Self::WORDS.iter().position(|known| crate::words::same_name(known, word))?;
        Self::ALL.get(position).copied()
    }

    fn word(self) -> &'static str {
        Self::ALL
            .iter()
            .zip(Self::WORDS)
            .find(|(choice, _)| **choice == self)
            .map_or("", |pair| pair.1)
    }
}

macro_rules! choices {
    ($name:ident, $key:literal: $($variant:ident $word:literal),* $(,)?) => {
        impl $crate::options::choice::Choice for $name {
            const KEY: &'static str = $key;
            const ALL: &'static [Self] = &[$($name::$variant),*];
            const WORDS: &'static [&'static str] = &[$($word),*];

            fn code(self) -> u32 {
                self as u32
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.pad($crate::options::choice::Choice::word(*self))
            }
        }
    };
}
pub(crate) use choices;

/// How the curve runs between its pillars.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(u32)]
pub enum Method {
    /// A constant forward between pillars, also called log-linear.
    #[default]
    StepForward = 0,
    /// Straight lines in the variable `on`.
    Linear = 1,
    /// A C2 cubic spline in the variable `on`.
    Cubic = 2,
    /// A local monotone cubic in the variable `on`.
    Pchip = 3,
    /// Hagan and West's monotone convex forwards.
    MonotoneConvex = 4,
    /// A spline under the tension `sigma`.
    Tension = 5,
    /// A C1 rational spline of the zero rate.
    Rational = 6,
    /// Step forwards up to `cutoff`, and a cubic spline of log-discounts after it.
    Mixed = 7,
    /// EIOPA's Smith-Wilson method.
    SmithWilson = 8,
    /// What a curve built from a B-spline reports. Pillars alone cannot build one.
    BSpline = 9,
}
choices!(Method, "method": StepForward "step_forward", Linear "linear", Cubic "cubic", Pchip "pchip",
    MonotoneConvex "monotone_convex", Tension "tension", Rational "rational", Mixed "mixed",
    SmithWilson "smith_wilson", BSpline "b_spline");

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
