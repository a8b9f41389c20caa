//! The keys of the options text.

use super::choice::{Collar, Ends, Filter, Input, Join, Left, PillarAt, Right, Unit, Variable};
use crate::compounding::Compounding;
use crate::words::Choice;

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
    Pillar,
}

#[rustfmt::skip]
pub(crate) const KEYS: [(Key, &str); 19] = [
    (Key::On, "on"), (Key::Ends, "ends"), (Key::LeftSlope, "left_slope"),
    (Key::RightSlope, "right_slope"), (Key::Filter, "filter"), (Key::Collar, "collar"),
    (Key::Sigma, "sigma"), (Key::Cutoff, "cutoff"), (Key::Join, "join"), (Key::Input, "input"),
    (Key::Compounding, "compounding"), (Key::Unit, "unit"), (Key::Left, "left"),
    (Key::Right, "right"), (Key::Ufr, "ufr"), (Key::Alpha, "alpha"),
    (Key::Convergence, "convergence"), (Key::Noise, "noise"), (Key::Pillar, "pillar"),
];

impl Key {
    /// A set of keys is the sum of their bits.
    pub(crate) const fn bit(self) -> u32 {
        1 << self as u32
    }

    /// It runs when compiling. The list `[Key::On]` is one zero byte, for which firmware would link every message's text.
    pub(super) const fn set(keys: &[Key]) -> u32 {
        match keys {
            [] => 0,
            [first, rest @ ..] => first.bit() | Key::set(rest),
        }
    }

    pub(super) fn when(self, condition: bool) -> u32 {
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
            Key::Pillar => PillarAt::WORDS,
            _ => &[],
        }
    }
}
