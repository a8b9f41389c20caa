//! Pillars that arrive one at a time, kept sorted in the caller's two arrays.

use super::arguments::call;
use super::{PlainError, Status};
use crate::error::{Error, check_room, finite};
use crate::recipe::pillar_list::{place_for, position};

/// The caller's arrays, of which the first `count` slots are in use.
struct Arrays<'a> {
    times: &'a mut [f64],
    values: &'a mut [f64],
    count: usize,
}

impl Arrays<'_> {
    fn times(&self) -> &[f64] {
        self.times.get(..self.count).unwrap_or_default()
    }

    /// Moves each pillar in `range` up by one slot, or down by one. The one pushed out wraps around.
    fn rotate(&mut self, range: core::ops::Range<usize>, up: bool) {
        for list in [&mut *self.times, &mut *self.values] {
            let Some(part @ [_, ..]) = list.get_mut(range.clone()) else { continue };
            if up { part.rotate_right(1) } else { part.rotate_left(1) }
        }
    }

    fn set(&mut self, index: usize, time: Option<f64>, value: f64) {
        if let (Some(old_time), Some(old_value)) =
            (self.times.get_mut(index), self.values.get_mut(index))
        {
            (*old_time, *old_value) = (time.unwrap_or(*old_time), value);
        }
    }
}

/// Lends the arrays to an edit, and writes their new count.
unsafe fn edit(
    (times, values): (*mut f64, *mut f64),
    capacity: usize,
    count: *mut usize,
    error: *mut PlainError,
    edit: impl FnOnce(&mut Arrays<'_>) -> Result<(), Error>,
) -> Status {
    // SAFETY: the caller's contract. `put` has checked `count` before it is read.
    unsafe {
        call(error, |a| {
            let (times, values) =
                (a.output("times", times, capacity)?, a.output("values", values, capacity)?);
            a.put("count", count, || {
                check_room("the pillar list", capacity, *count)?;
                let mut arrays =
                    Arrays { times: times.open(), values: values.open(), count: *count };
                edit(&mut arrays).map(|()| arrays.count)
            })
        })
    }
}

/// Adds a pillar to two arrays that are in order of time, ready for `yc_curve_init`.
///
/// Each array has `capacity` slots. `count` is the number in use: start it at 0, or at that of a curve
/// read back by `yc_curve_pillars`. Times within 1e-9 years are one time, which can have one pillar.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_pillar_list_insert(
    times: *mut f64,
    values: *mut f64,
    capacity: usize,
    count: *mut usize,
    time: f64,
    value: f64,
    error: *mut PlainError,
) -> Status {
    let insert = |arrays: &mut Arrays<'_>| {
        let index = place_for(arrays.times(), capacity, time, value)?;
        arrays.set(arrays.count, Some(time + 0.0), value);
        arrays.count += 1;
        arrays.rotate(index..arrays.count, true);
        Ok(())
    };
    // SAFETY: the contract of the C interface.
    unsafe { edit((times, values), capacity, count, error, insert) }
}

/// Gives the pillar at `time` a new value. The arrays are as for `yc_pillar_list_insert`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_pillar_list_replace(
    times: *mut f64,
    values: *mut f64,
    capacity: usize,
    count: *mut usize,
    time: f64,
    value: f64,
    error: *mut PlainError,
) -> Status {
    let replace = |arrays: &mut Arrays<'_>| {
        arrays.set(position(arrays.times(), time)?, None, finite("value", value)?);
        Ok(())
    };
    // SAFETY: the contract of the C interface.
    unsafe { edit((times, values), capacity, count, error, replace) }
}

/// Takes out the pillar at `time`. The arrays are as for `yc_pillar_list_insert`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yc_pillar_list_remove(
    times: *mut f64,
    values: *mut f64,
    capacity: usize,
    count: *mut usize,
    time: f64,
    error: *mut PlainError,
) -> Status {
    let remove = |arrays: &mut Arrays<'_>| {
        arrays.rotate(position(arrays.times(), time)?..arrays.count, false);
        arrays.count -= 1;
        Ok(())
    };
    // SAFETY: the contract of the C interface.
    unsafe { edit((times, values), capacity, count, error, remove) }
}
