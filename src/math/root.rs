//! Roots of functions of one variable. Every loop is bounded.

/// Narrows down the point where `holds` starts to be true. It is false at `outside` and true at
/// `inside`, which may be in either order. Returns the nearest point found where it holds.
pub(crate) fn boundary(
    mut outside: f64,
    mut inside: f64,
    holds: &mut dyn FnMut(f64) -> bool,
) -> f64 {
    for _ in 0..128 {
        let middle = outside + 0.5 * (inside - outside);
        if middle == outside || middle == inside {
            break;
        }
        if holds(middle) { inside = middle } else { outside = middle }
    }
    inside
}

/// Where to look for a root.
#[derive(Clone, Copy)]
pub(crate) struct Search {
    pub(crate) guess: f64,
    /// A small move on the scale of the variable.
    pub(crate) step: f64,
    /// The root is no larger than this in size.
    pub(crate) limit: f64,
    /// A value of the function that counts as zero.
    pub(crate) tolerance: f64,
}

impl Search {
    /// Tries secant steps, which are quick, then falls back on finding a change of sign.
    pub(crate) fn root(&self, f: &mut dyn FnMut(f64) -> f64) -> Option<f64> {
        let mut previous = (self.guess + self.step, f(self.guess + self.step));
        let mut x = self.guess;
        for _ in 0..12 {
            let y = f(x);
            if y.abs() <= self.tolerance {
                return Some(x);
            }
            let next = x - y * (x - previous.0) / (y - previous.1);
            if next.is_nan() || next.abs() > self.limit {
                break;
            }
            (previous, x) = ((x, y), next);
        }
        self.nearest_root(f)
    }

    /// Walks outward from the guess on both sides, in growing steps, to the first change of sign.
    fn nearest_root(&self, f: &mut dyn FnMut(f64) -> f64) -> Option<f64> {
        let start = f(self.guess);
        if start.abs() <= self.tolerance {
            return Some(self.guess);
        }
        // A zero is not enough: far out, a function may only have rounded to its limit.
        let mut crossed = |x: f64| f(x) * start.signum() < 0.0;
        let (mut near, mut far) = (0.0, self.step);
        while near < 2.0 * self.limit {
            for side in [1.0, -1.0] {
                let at =
                    |distance: f64| (self.guess + side * distance).clamp(-self.limit, self.limit);
                if crossed(at(far)) {
                    return Some(boundary(at(near), at(far), &mut crossed));
                }
            }
            (near, far) = (far, 2.0 * far);
        }
        None
    }
}
