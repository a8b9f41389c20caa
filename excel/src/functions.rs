//! What each worksheet function does.

use crate::arguments::{self, Argument, Arguments};
use crate::calendar;
use crate::curve::SheetCurve;
use crate::range::{Cell, Problem, Range};
use crate::table::{Table, is_header};
use ycurve::{Backend, Stretch};

/// A result, with the first problem that spoilt a cell of it.
pub(crate) type Answer = (Range, Option<Problem>);

fn whole(result: impl Into<Range>) -> Result<Answer, Problem> {
    Ok((result.into(), None))
}

/// Works out each query, given its position in each list. One cell goes with every cell of a range.
/// A blank or a header gives a blank, and a bad query spoils its own cell.
fn spill<const N: usize>(
    lists: [Argument<'_>; N],
    query: impl Fn([usize; N]) -> Result<f64, Problem>,
) -> Result<Answer, Problem> {
    let ranges = || lists.iter().filter(|list| list.range.len() > 1);
    let lead = ranges().max_by_key(|list| list.range.cells.len()).unwrap_or(&lists[0]);
    if ranges().any(|list| list.range.shape() != lead.range.shape()) {
        let names = lists.map(|list| list.name).join(" and ");
        return Err(Problem::unreadable(format!(
            "{names} differ in shape; give ranges of the same length"
        )));
    }
    let (mut first, mut cells) = (None, Vec::with_capacity(lead.range.cells.len()));
    for position in 0..lead.range.cells.len().max(1) {
        let on_top = lead.range.len() > 1
            && position < if lead.range.rows > 1 { lead.range.columns } else { 1 };
        let empty = |cell: &Cell| *cell == Cell::Blank || on_top && is_header(cell);
        if lead.range.len() > 1 && ranges().all(|list| empty(list.range.cell(position))) {
            cells.push(Cell::Blank);
            continue;
        }
        let result = query(lists.map(|list| if list.range.len() > 1 { position } else { 0 }))
            .and_then(|result| {
                let overflow =
                    || Problem::impossible("the result overflows").at(lead.place(position));
                result.is_finite().then_some(result).ok_or_else(overflow)
            });
        cells.push(result.map(Cell::Number).unwrap_or_else(|problem| {
            let code = problem.code;
            first.get_or_insert(problem);
            Cell::Error(code)
        }));
    }
    let (rows, columns) = lead.range.spill_shape();
    Ok((Range::new(rows, columns, cells), first))
}

pub(crate) fn discount(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (curve, at) = (SheetCurve::of(arguments)?, arguments.get("at"));
    let mut discounts: Vec<_> =
        at.range.cells.iter().map(|cell| curve.calendar.time(cell).unwrap_or(f64::NAN)).collect();
    // Every slot is filled either way, and each that is NaN gets its own reason below.
    let _ = curve.view().discount_in_place(&mut discounts);
    spill([at], |[position]| match discounts.get(position).copied().unwrap_or(f64::NAN) {
        discount if discount.is_nan() => {
            at.read(position, |cell| curve.time(cell)).and(Ok(discount))
        }
        discount => Ok(discount),
    })
}

pub(crate) fn zero_rate(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (curve, at) = (SheetCurve::of(arguments)?, arguments.get("at"));
    let compounding =
        arguments.get("compounding").optional(arguments::compounding)?.unwrap_or_default();
    spill([at], |[position]| {
        at.read(position, |cell| Ok(curve.view().zero_rate_in(curve.time(cell)?, compounding)))
    })
}

pub(crate) fn instantaneous_forward(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (curve, at) = (SheetCurve::of(arguments)?, arguments.get("at"));
    spill([at], |[position]| {
        at.read(position, |cell| Ok(curve.view().instantaneous_forward(curve.time(cell)?)))
    })
}

pub(crate) fn forward(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (curve, start, end) =
        (SheetCurve::of(arguments)?, arguments.get("start"), arguments.get("end"));
    let compounding =
        arguments.get("compounding").optional(arguments::compounding)?.unwrap_or_default();
    let accrual = arguments.get("accrual").optional(arguments::day_count)?;
    if accrual.is_some() && curve.calendar.reference.is_none() {
        return Err(Problem::unreadable("a day count needs a reference date").at("accrual"));
    }
    spill([start, end], |[i, j]| {
        let (from, to) =
            (start.read(i, |cell| curve.time(cell))?, end.read(j, |cell| curve.time(cell))?);
        let rate = match curve.calendar.reference.zip(accrual) {
            Some((reference, accrual)) => {
                let date = |cell| calendar::date_from(reference, cell);
                curve.view().forward_on(
                    start.read(i, date)?,
                    end.read(j, date)?,
                    accrual,
                    compounding,
                )
            }
            None => curve.view().forward(from, to, compounding),
        };
        let backwards = || {
            Problem::impossible(format!("{} is not after the start", end.range.cell(j)))
                .at(end.place(j))
        };
        if rate.is_nan() { Err(backwards()) } else { Ok(rate) }
    })
}

fn cash_flows<'a>(
    arguments: &Arguments<'a>,
    curve: &SheetCurve<'_>,
) -> Result<(Table<'a>, Vec<f64>), Problem> {
    let flows = Table::of_flows(arguments.get("at"), arguments.get("amounts"), curve.calendar)?;
    let amounts = flows.read_values(|_, cell| arguments::number(cell, false))?;
    Ok((flows, amounts))
}

pub(crate) fn present_value(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let curve = SheetCurve::of(arguments)?;
    let (flows, amounts) = cash_flows(arguments, &curve)?;
    whole(curve.view().present_value(&flows.times(), &amounts).map_err(|error| flows.blame(error))?)
}

/// Each delta is in its pillar's own position, so that it spills beside it.
pub(crate) fn deltas(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let curve = SheetCurve::of(arguments)?;
    let (flows, amounts) = cash_flows(arguments, &curve)?;
    let basis = arguments.get("basis").optional(arguments::basis)?.unwrap_or_default();
    let mut deltas = vec![0.0; curve.table.rows.len()];
    let risk = curve.view().present_value_risk(
        &flows.times(),
        &amounts,
        basis,
        &mut deltas,
        &mut curve.workspace(),
    );
    risk.map_err(|error| flows.blame(error))?;
    let pillars = curve.table.times.range;
    let mut cells = vec![Cell::Blank; pillars.cells.len()];
    for (row, delta) in curve.table.rows.iter().zip(deltas) {
        cells[row.time_at] = delta.into();
    }
    let (rows, columns) = pillars.spill_shape();
    whole(Range::new(rows, columns, cells))
}

pub(crate) fn check(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let curve = SheetCurve::of(arguments)?;
    let floor =
        arguments.get("floor").optional(|cell| arguments::number(cell, false))?.unwrap_or(0.0);
    let mut stretches = [Stretch::default(); 50];
    let report = curve.view().report(floor, &mut stretches, &mut curve.workspace())?;
    let arbitrage = report.arbitrage;
    let pillar =
        curve.table.times.range.cell(curve.table.rows[report.largest_shift_pillar].time_at);
    let mut table = vec![
        ("Least forward", arbitrage.least_forward.into()),
        ("Time of least forward", arbitrage.least_time.into()),
        ("Greatest forward", arbitrage.greatest_forward.into()),
        ("Time of greatest forward", arbitrage.greatest_time.into()),
        ("Largest error at a pillar", report.largest_pillar_error.into()),
        ("Largest jump in the forward", report.largest_jump.into()),
        ("Time of largest jump", report.largest_jump_time.into()),
        ("Roughness", report.roughness.into()),
        ("Largest shift for 1 bp", report.largest_shift.into()),
        ("Pillar of largest shift", pillar.clone()),
        ("Most intervals reached", (report.widest_reach as f64).into()),
        ("Stretches below the floor", (arbitrage.stretch_count as f64).into()),
    ];
    for stretch in stretches.iter().take(arbitrage.stretch_count) {
        table.extend([
            ("Below the floor from", stretch.start.into()),
            ("Below the floor until", stretch.end.into()),
        ]);
    }
    whole(Range::new(
        table.len(),
        2,
        table.into_iter().flat_map(|(label, value)| [label.into(), value]).collect(),
    ))
}

pub(crate) fn year_fraction(arguments: &Arguments<'_>) -> Result<Answer, Problem> {
    let (start, end) = (arguments.get("start"), arguments.get("end"));
    let day_count = arguments.get("day_count").optional(arguments::day_count)?.unwrap_or_default();
    spill([start, end], |[i, j]| {
        Ok(day_count.year_fraction(start.read(i, calendar::date)?, end.read(j, calendar::date)?))
    })
}

pub(crate) fn version(_: &Arguments<'_>) -> Result<Answer, Problem> {
    whole(format!("ycurve {} ({})", env!("CARGO_PKG_VERSION"), Backend::active().name()).as_str())
}
