//! Which options go together. Rust, C and the options text all pass through here.

use super::choice::Choice;
use super::{
    Alpha, Collar, Ends, Filter, Input, Join, Left, Method, Options, Right, Unit, Variable,
};
use crate::Compounding;
use crate::error::{Error, ErrorKind, Rule, is_time};

/// The keys, in the order they are printed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    On,
    Ends,
    LeftSlope,
    RightSlope,
    Filter,
    Collar,
    Sigma,
    Cutoff,
    Join,
    Input,
    Compounding,
    Unit,
    Left,
    Right,
    Ufr,
    Alpha,
    Convergence,
    Noise,
}

#[rustfmt::skip]
pub(crate) const KEYS: [(Key, &str); 18] = [
    (Key::On, "on"), (Key::Ends, "ends"), (Key::LeftSlope, "left_slope"),
    (Key::RightSlope, "right_slope"), (Key::Filter, "filter"), (Key::Collar, "collar"),
    (Key::Sigma, "sigma"), (Key::Cutoff, "cutoff"), (Key::Join, "join"), (Key::Input, "input"),
    (Key::Compounding, "compounding"), (Key::Unit, "unit"), (Key::Left, "left"),
    (Key::Right, "right"), (Key::Ufr, "ufr"), (Key::Alpha, "alpha"),
    (Key::Convergence, "convergence"), (Key::Noise, "noise"),
];

impl Key {
    /// A set of keys is the sum of their bits.
    pub(crate) fn bit(self) -> u32 {
        1 << self as u32
    }

    fn when(self, condition: bool) -> u32 {
        u32::from(condition) << self as u32
    }

    /// The words the key takes. A key that takes a number has none.
    pub(crate) fn words(self) -> &'static [&'static str] {
        match self {
            Key::On => Variable::WORDS,
            Key::Ends => Ends::WORDS,
            Key::Filter => Filter::WORDS,
            Key::Collar => Collar::WORDS,
            Key::Join => Join::WORDS,
            Key::Input => Input::WORDS,
            Key::Compounding => Compounding::WORDS,
            Key::Unit => Unit::WORDS,
            Key::Left => Left::WORDS,
            Key::Right => Right::WORDS,
            _ => &[],
        }
    }
}

/// Past this the powers of sigma in a curve's derivatives could overflow; it is linear long before.
const MAX_SPEED: f64 = 1e12;
/// Below this the decay's coefficients, which hold `1 / alpha`, lose their precision.
const MIN_ALPHA: f64 = 1e-6;
/// More than this is a number of basis points that lacks its `bp`.
const MAX_NOISE: f64 = 0.001;

impl Options {
    /// Checks the options as building a curve would.
    ///
    /// # Errors
    /// A field that does not apply, a missing parameter, or a number out of range, by name.
    pub fn validate(&self) -> Result<(), Error> {
        self.validate_keys(self.keys_set())
    }

    /// As `validate`, where `given` also holds keys that were spelt out with their default.
    pub(crate) fn validate_keys(&self, given: u32) -> Result<(), Error> {
        self.check_choices()?;
        let relevant = self.keys_relevant();
        let needed = [Key::LeftSlope, Key::RightSlope, Key::Ufr, Key::Alpha, Key::Convergence];
        let missing = needed.iter().map(|key| key.bit()).sum::<u32>() & relevant & !given;
        for (kind, keys) in
            [(ErrorKind::IrrelevantKey, given & !relevant), (ErrorKind::MissingKey, missing)]
        {
            if let Some((_, name)) = KEYS.get(keys.trailing_zeros() as usize) {
                return Err(Error::new(kind, name).detail(relevant));
            }
        }
        self.check_numbers()
    }

    /// The keys whose fields differ from the default.
    pub(crate) fn keys_set(&self) -> u32 {
        let default = Options::default();
        Key::On.when(self.on != default.on)
            | Key::Ends.when(self.ends != default.ends)
            | Key::LeftSlope.when(self.left_slope.is_some())
            | Key::RightSlope.when(self.right_slope.is_some())
            | Key::Filter.when(self.filter != default.filter)
            | Key::Collar.when(self.collar != default.collar)
            | Key::Sigma.when(self.sigma.is_some())
            | Key::Cutoff.when(self.cutoff.is_some())
            | Key::Join.when(self.join != default.join)
            | Key::Input.when(self.input != default.input)
            | Key::Compounding.when(self.compounding != default.compounding)
            | Key::Unit.when(self.unit != default.unit)
            | Key::Left.when(self.left != default.left)
            | Key::Right.when(self.right.is_some())
            | Key::Ufr.when(self.ufr.is_some())
            | Key::Alpha.when(self.alpha.is_some())
            | Key::Convergence.when(self.convergence.is_some())
            | Key::Noise.when(self.noise.is_some())
    }

    /// The keys that mean something beside the method and the other choices.
    pub(crate) fn keys_relevant(&self) -> u32 {
        let of_method = match self.method {
            Method::StepForward => Key::Noise.bit(),
            Method::Rational | Method::SmithWilson => 0,
            Method::Linear | Method::Pchip | Method::BSpline => Key::On.bit(),
            Method::Cubic => Key::On.bit() | Key::Ends.bit() | Key::Filter.bit(),
            Method::MonotoneConvex => Key::Collar.bit(),
            Method::Tension => Key::On.bit() | Key::Sigma.bit(),
            Method::Mixed => {
                Key::Cutoff.bit() | Key::Join.bit() | Key::Ends.bit() | Key::Noise.bit()
            }
        };
        let clamped = self.method == Method::Cubic && self.ends == Ends::Clamped;
        let rates = self.input != Input::Discount;
        let decays = self.method == Method::SmithWilson || self.right == Some(Right::Ufr);
        of_method
            | Key::Input.bit()
            | Key::Left.bit()
            | Key::Right.bit()
            | Key::LeftSlope.when(clamped)
            | Key::RightSlope.when(clamped)
            | Key::Compounding.when(rates)
            | Key::Unit.when(rates)
            | Key::Ufr.when(decays)
            | Key::Alpha.when(decays)
            | Key::Convergence.when(decays && self.alpha == Some(Alpha::Auto))
    }

    /// The words of a key that the method takes, one bit for each.
    pub(crate) fn words_accepted(&self, key: Key) -> u32 {
        match (key, self.method) {
            (Key::On, Method::Cubic | Method::Pchip | Method::BSpline) => 0b0111,
            (Key::On, Method::Tension) => 0b0101,
            (Key::Ends, Method::Mixed) => 0b0011,
            _ => 0xFF,
        }
    }

    fn check_choices(&self) -> Result<(), Error> {
        for (key, code) in [(Key::On, self.on.code()), (Key::Ends, self.ends.code())] {
            if self.words_accepted(key) >> code & 1 == 0 {
                let word = if key == Key::On { self.on.word() } else { self.ends.word() };
                return Err(self.refuse(key, word));
            }
        }
        let on_forwards = self.method == Method::Linear && self.on == Variable::Forward;
        let financial = self.method == Method::Cubic && self.ends == Ends::Financial;
        let decays = self.right == Some(Right::Ufr) && self.method != Method::SmithWilson;
        if financial && self.on != Variable::Zero {
            Err(Error::unsupported(Rule::FinancialOnZero))
        } else if self.input == Input::Forward && !on_forwards {
            Err(Error::unsupported(Rule::ForwardInput))
        } else if decays && self.alpha == Some(Alpha::Auto) {
            Err(Error::unsupported(Rule::AutoAlpha))
        } else {
            Ok(())
        }
    }

    /// Refuses the word given for a key, recording the words that would have done.
    pub(crate) fn refuse(&self, key: Key, word: &str) -> Error {
        Error::new(ErrorKind::BadChoice, word)
            .detail(key.bit() | self.words_accepted(key) << WORDS_SHIFT)
    }

    fn check_numbers(&self) -> Result<(), Error> {
        let check = |name: &str, value: Option<f64>, good: fn(f64) -> bool, rule: Rule| match value
        {
            Some(value) if !value.is_finite() => Err(Error::of(ErrorKind::NotFinite, name, value)),
            Some(value) if !good(value) => Err(Error::parameter(name, value, rule)),
            _ => Ok(()),
        };
        check("left_slope", self.left_slope, |_| true, Rule::Positive)?;
        check("right_slope", self.right_slope, |_| true, Rule::Positive)?;
        check("sigma", self.sigma, |x| (0.0..=MAX_SPEED).contains(&x), Rule::SigmaRange)?;
        check("cutoff", self.cutoff, is_time, Rule::NotNegative)?;
        check("ufr", self.ufr, |x| x.abs() < 1.0, Rule::UfrRange)?;
        check(
            "alpha",
            self.fixed_alpha(),
            |x| (MIN_ALPHA..=MAX_SPEED).contains(&x),
            Rule::AlphaRange,
        )?;
        check("noise", self.noise, |x| x > 0.0 && x <= MAX_NOISE, Rule::NoiseRange)?;
        check("convergence", self.convergence, |x| x > 0.0, Rule::Positive)
    }
}

/// In the detail of a bad choice, the accepted words are a set of bits above the key's bit.
pub(crate) const WORDS_SHIFT: u32 = 24;
