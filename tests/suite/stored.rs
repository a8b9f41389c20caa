//! What users have stored must open, and mean the same, in every release.

use super::common::assert_close;
use ycurve::OwnedMarket;

const TEXT: &str = include_str!("../stored/market-1.txt");
/// Each curve's discount factors at 0.3, 3 and 12 years, as version 0.2.0 gave them.
const RELEASED: &str = include_str!("../stored/market-1-discounts.txt");

#[test]
fn a_market_text_of_format_1_opens_whole() {
    let market = OwnedMarket::<Vec<_>>::from_text(TEXT).unwrap();
    assert_eq!(market.quote_count(), 26);
    assert_eq!(market.curve_names().count(), RELEASED.lines().count());
    assert_close(market.curve("sonia").unwrap().discount(1.0), 1.0 / 1.04, 1e-14, "sonia");
    for line in RELEASED.lines() {
        let (name, discounts) = line.split_once(' ').unwrap();
        for (time, released) in [0.3, 3.0, 12.0].into_iter().zip(discounts.split(' ')) {
            let discount = market.curve(name).unwrap().discount(time);
            // Steps on meetings with a noise are corrected, by under 0.05 bp in any zero rate.
            let tolerance = if ["sofr", "fedfunds"].contains(&name) {
                0.05e-4 * time * discount
            } else {
                1e-11
            };
            assert_close(discount, released.parse().unwrap(), tolerance, (name, time));
        }
    }
}
