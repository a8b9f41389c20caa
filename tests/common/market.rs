//! A market on the heap.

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
            super::assert_close(
                self.quote(&instrument).unwrap(),
                quote,
                tolerance,
                (instrument.to_string(), self.curve(instrument.curve)),
            );
        }
    }
}
