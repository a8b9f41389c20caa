//! The tests of the crate, as one program, which compiles in half the time that one for each file would.

mod suite {
    mod back_ends;
    mod book;
    mod bootstrap;
    mod bsplines;
    mod calendars;
    mod common;
    mod dates;
    mod decimals;
    mod elementary;
    mod fits;
    mod fitted_markets;
    mod market_text;
    mod markets;
    mod meetings;
    mod pillar_list;
    mod portfolios;
    mod properties;
    mod refusals;
    mod risk;
    mod schedules;
    mod shapes;
    mod sheets;
    mod spreads;
    mod stored;
    mod structure;
    mod trades;
    mod validation;
    mod values;
}
