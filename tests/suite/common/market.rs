//! A market on the heap.

use super::{assert_close, bumped, iso};
use ycurve::{Contract, Date, Error, Market};

pub const SOFR: &str = "today 2025-09-15\nsofr 1M 4.14%\nsofr 3M 4.02%\nsofr 6M 3.85%\nsofr 1Y 3.6%\nsofr 2Y 3.3%\nsofr 5Y 3.3%\n";

#[derive(Clone, Debug)]
pub struct Owned(pub Vec<u64>);

impl std::ops::Deref for Owned {
    type Target = Market;

    fn deref(&self) -> &Market {
        Market::from_storage(&self.0)
    }
}

impl std::ops::DerefMut for Owned {
    fn deref_mut(&mut self) -> &mut Market {
        Market::from_storage_mut(&mut self.0)
    }
}

pub fn try_market(text: &str) -> Result<Owned, Error> {
    // Whatever the storage held before must not matter.
    let mut storage = vec![u64::MAX; Market::storage_len(text)?];
    Market::from_text(text, &mut storage)?;
    Ok(Owned(storage))
}

#[track_caller]
pub fn market(text: &str) -> Owned {
    try_market(text).unwrap_or_else(|error| panic!("{error}, in\n{text}"))
}

pub fn contract(text: &str) -> Contract<'_> {
    Contract::parse(text).unwrap()
}

impl Owned {
    pub fn list(&self, read: fn(&Market, &mut [f64]) -> Result<(), Error>) -> Vec<f64> {
        let mut out = vec![f64::NAN; self.quote_count()];
        read(self, &mut out).unwrap();
        out
    }

    pub fn workspace(&self) -> Vec<u64> {
        vec![u64::MAX; self.workspace_len()]
    }

    pub fn risk(&self, trade: &str) -> (f64, Vec<f64>) {
        let mut deltas = vec![f64::NAN; self.quote_count()];
        (self.value_risk(&contract(trade), &mut deltas, &mut self.workspace()).unwrap(), deltas)
    }

    /// The continuous forward on a day.
    pub fn forward(&self, name: &str, day: &str) -> f64 {
        self.curve(name).unwrap().instantaneous_forward_on(day.parse::<Date>().unwrap())
    }

    /// Prices each instrument afresh from its text.
    #[track_caller]
    pub fn assert_reprices(&self) {
        for (position, quote) in self.list(Market::quotes).into_iter().enumerate() {
            let instrument = self.instrument(position).unwrap();
            let tolerance = if quote > 1.0 { 1e-10 } else { 1e-12 };
            assert_close(
                self.quote(&instrument).unwrap(),
                quote,
                tolerance,
                (instrument.to_string(), self.curve(instrument.curve)),
            );
        }
    }
}

/// Checks the lines that `scripts/reference/markets.py` describes, and returns how many numbers they had.
pub fn check_against_quantlib(reference: &str) -> usize {
    let (mut solved, mut checked) = (Owned(vec![]), 0);
    for line in reference.lines().skip(1) {
        let [kind, text, number] = line.split('|').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        if kind == "market" {
            solved = market(&text.replace(';', "\n"));
            solved.assert_reprices();
            continue;
        }
        let (got, tolerance) = match text.split_once(' ') {
            Some((name, date)) if kind == "discount" => {
                (solved.curve(name).unwrap().discount_on(iso(date)), 1e-13)
            }
            _ => (solved.value(&contract(text)).unwrap(), 1e-8),
        };
        assert_close(
            got,
            number.parse().unwrap(),
            tolerance,
            (text, solved.text().unwrap().to_string()),
        );
        checked += 1;
    }
    checked
}

/// Five-point differences of the value, and of the last pillar's zero rate.
pub fn check_against_bumping(text: &str, trade: &str) {
    let mut solved = market(text);
    // After a tick, the kept Jacobian is not the one that deltas need.
    let quotes: Vec<_> = solved.list(Market::quotes).iter().map(|quote| quote + 2e-4).collect();
    solved.update(&quotes).unwrap();
    let ((_, deltas), count) = (solved.risk(trade), quotes.len());
    let mut jacobian = vec![0.0; count * count];
    solved.jacobian(&mut jacobian, &mut solved.workspace()).unwrap();
    let (name, time) =
        (solved.instrument(count - 1).unwrap().curve, solved.list(Market::pillar_times)[count - 1]);
    let largest = deltas.iter().fold(0.0, |largest, delta| delta.abs().max(largest));
    for index in 0..count {
        let bump = if quotes[index] > 1.0 { 1e-4 } else { 1e-6 };
        let [up, down, far_up, far_down] = [bump, -bump, 2.0 * bump, -2.0 * bump].map(|by| {
            let mut moved = solved.clone();
            moved.update(&bumped(&quotes, index, by)).unwrap();
            [moved.value(&contract(trade)).unwrap(), moved.curve(name).unwrap().zero_rate(time)]
        });
        let slope =
            |k: usize| (8.0 * (up[k] - down[k]) - (far_up[k] - far_down[k])) / (12.0 * bump);
        assert_close(deltas[index], slope(0), 1e-6 * largest, (text, index));
        assert_close(jacobian[(count - 1) * count + index], slope(1), 1e-6, (text, index));
    }
}
