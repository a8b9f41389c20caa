//! Svensson's best betas at given taus, and how the error then varies with the taus: Golub and Pereyra's variable projection.
//!
//! With `e = exp(-t / tau)`, each of these functions is the derivative of the one before it to `ln tau`:
//!
//! ```text
//! S = tau (1 - e)      H = S - t e      K = H - t^2 e / tau      L = K + t^2 e / tau - t^3 e / tau^2
//! ```
//!
//! `Y = beta0 t + beta1 S1 + beta2 H1 + beta3 H2`. Write `A = Q R` for what the quotes make of those four, `r` for the
//! residuals, and `d` for the derivative of `A beta` to a `ln tau`. Half the squared error then has the gradient `r.d`. With
//! `p = Q^T d`, and `R^T f` the derivative of `A^T` times `r`, its Hessian is `d.d + r.d' - (p + f).(p + f)`.

use super::layout::{COLUMNS, FitPartsMut};
use super::linear::Linear;
use super::point::Point;
use super::quadratic::{Least, Pair, Quadratic};
use crate::error::Certain;
use crate::math::dense::dot;
use crate::math::exp::exp_one;
use crate::math::expm1::exp_and_excess;
use crate::math::lanes::{GROUP, Lanes};
use crate::math::qr;
use crate::math::slices::{Numbers, Parts};
use crate::options::Method;
use crate::recipe::svensson::Svensson;
use crate::segment::hyperbolic::COMPLETE;
use crate::vector::Backend;
use crate::vector::each::EachItem;
use bytemuck::Zeroable;

/// `[S, H, K, L]`.
#[inline(always)]
fn functions<L: Lanes>(time: L, tau: f64) -> [L; 4] {
    // The compiler may divide before the caller has ruled out a tau of 0, and a host may trap that.
    let speed = 1.0 / tau.max(f64::MIN_POSITIVE);
    let x = (time * L::splat(speed)).lesser(L::splat(COMPLETE));
    let (decay, excess) = exp_and_excess(x.negated());
    let (slope, first) = (excess * L::splat(-tau), x * decay * L::splat(tau));
    let (hump, second) = (slope - first, first * x);
    [slope, hump, hump - second, hump - second * x]
}

/// Writes `[S1, H1, t, H2, K1, K2, L1, L2]` at each time. With no second tau, its functions are 0.
pub(super) struct Functions<'a> {
    pub(super) times: &'a [f64],
    pub(super) taus: [f64; 2],
    pub(super) out: &'a mut [[f64; 8]],
}

impl EachItem for Functions<'_> {
    const IS_ONE_CHAIN: bool = false;

    fn count(&self) -> usize {
        self.times.len()
    }

    #[inline(always)]
    fn one_vector<L: Lanes>(&mut self, at: usize) -> Option<()> {
        let time = L::load(self.times.get(at..)?.get(..L::WIDTH)?);
        let rows = self.out.get_mut(at..)?.get_mut(..L::WIDTH)?;
        let [s1, h1, k1, l1] = functions(time, self.taus[0]);
        let [_, h2, k2, l2] =
            if self.taus[1] > 0.0 { functions(time, self.taus[1]) } else { [L::splat(0.0); 4] };
        for (pair, lanes) in [[s1, h1], [time, h2], [k1, k2], [l1, l2]].into_iter().enumerate() {
            let (mut firsts, mut seconds) = ([0.0; GROUP], [0.0; GROUP]);
            lanes[0].store(&mut firsts);
            lanes[1].store(&mut seconds);
            for (row, (first, second)) in rows.iter_mut().zip(firsts.into_iter().zip(seconds)) {
                (row[2 * pair], row[2 * pair + 1]) = (first, second);
            }
        }
        Some(())
    }
}

/// Any rows of a penalty follow the quotes', and are to give 0.
pub(super) fn copy_wanted(wanted: &[f64], column: &mut [f64]) {
    let (of_quotes, of_penalty) = column.cut_mut(wanted.len());
    of_quotes.copy_from(wanted);
    of_penalty.fill(0.0);
}

impl FitPartsMut<'_> {
    pub(super) fn point_at(&mut self, method: Method, log_taus: [f64; 2]) -> Point {
        let taus = [
            exp_one(log_taus[0]),
            if method == Method::Svensson { exp_one(log_taus[1]) } else { 0.0 },
        ];
        let (times, rows) =
            (&self.times[..self.header.reads as usize], self.header.counts.formula_rows());
        Backend::active().run(Functions { times, taus, out: self.functions });
        Linear { quotes: self.quotes, entries: self.entries }.apply_each::<8>(
            self.functions,
            self.columns,
            rows,
        );
        self.roughness().write::<8>(taus, self.columns);
        let (basis, rest) = self.columns[..COLUMNS * rows].cut_mut(4 * rows);
        let mut rest = rest.runs_of_mut(rows);
        let [k1, k2, l1, l2, left] = core::array::from_fn(|_| rest.next().certain());

        // The betas here are in the order of the columns: slope, first hump, level, second hump.
        let mut point = Point { log_taus, taus, ..Point::zeroed() };
        qr::factor(basis, 4, &mut point.upper);
        copy_wanted(self.wanted, left);
        qr::project_out(basis, left, &mut point.betas);
        qr::solve(&point.upper, &mut point.betas);
        point.error = libm::sqrt(dot(left, left));
        let sizes = point
            .upper
            .runs_of(4)
            .zip(point.betas)
            .map(|(column, beta)| beta.abs() * libm::sqrt(dot(column, column)));
        point.noise = 2.0 * f64::EPSILON * (point.error + sizes.sum::<f64>());

        let ([slope, hump, _, second_hump], mut p) = (point.betas, [[0.0; 4]; 2]);
        qr::project_out(basis, k1, &mut p[0]);
        qr::project_out(basis, k2, &mut p[1]);
        let [rk1, rk2, rl1, rl2] = [&*k1, k2, l1, l2].map(|column| -dot(left, column));
        point.gradient = [hump * rk1, second_hump * rk2];
        let across = hump * second_hump * dot(k1, k2);
        point.gauss_newton = [
            [hump * hump * dot(k1, k1), across],
            [across, second_hump * second_hump * dot(k2, k2)],
        ];

        let first_hump_in_q = &point.upper[4..8];
        let p = [
            core::array::from_fn(|i| slope * first_hump_in_q[i] + hump * p[0][i]),
            p[1].map(|share| second_hump * share),
        ];
        let mut f = [[0.0, rk1, 0.0, 0.0], [0.0, 0.0, 0.0, rk2]];
        f.iter_mut().for_each(|f| qr::solve_transposed(&point.upper, f));
        point.couplings = [0, 1].map(|j| core::array::from_fn(|i| p[j][i] + f[j][i]));
        // `p.p` is the part of `d.d` that was projected out above.
        let coupled = |j: usize, k: usize| dot(&p[j], &f[k]) + dot(&f[j], &point.couplings[k]);
        point.hessian = [0, 1].map(|j| [0, 1].map(|k| point.gauss_newton[j][k] - coupled(j, k)));
        point.hessian[0][0] += slope * rk1 + hump * rl1;
        point.hessian[1][1] += second_hump * rl2;
        point
    }
}

impl Point {
    pub(super) fn formula(&self) -> Svensson {
        let [slope, hump, level, second_hump] = self.betas;
        Svensson::new([level, slope, hump, second_hump], self.taus)
    }

    /// Where Newton's step leads, within a triangle of `ln tau`.
    pub(super) fn step(&self, damping: f64, corners: [Pair; 3]) -> Least {
        let [exact, convex] = [self.hessian, self.gauss_newton].map(|hessian| {
            Quadratic { centre: self.log_taus, gradient: self.gradient, hessian }.damped(damping)
        });
        exact.least_or(&convex, corners)
    }

    /// Writes `Y` at each time, and leaves the functions there.
    pub(super) fn write_logs(&self, parts: &mut FitPartsMut<'_>) {
        let times = &parts.times[..parts.header.reads as usize];
        Backend::active().run(Functions { times, taus: self.taus, out: parts.functions });
        for (log, functions) in parts.next_logs.iter_mut().zip(&parts.functions[..times.len()]) {
            *log = dot(&self.betas, &functions[..4]);
        }
    }

    /// The derivatives of `Y(time)` to the betas and to each `ln tau`.
    pub(super) fn gradient_at(&self, time: f64) -> [f64; 6] {
        let mut out = [[0.0; 8]];
        Functions { times: &[time], taus: self.taus, out: &mut out }.one_vector::<f64>(0);
        self.gradient_from(&out[0])
    }

    pub(super) fn log_at(&self, time: f64) -> f64 {
        dot(&self.betas, &self.gradient_at(time)[..4])
    }

    pub(super) fn gradient_from(&self, &[s1, h1, time, h2, k1, k2, ..]: &[f64; 8]) -> [f64; 6] {
        let [slope, hump, _, second_hump] = self.betas;
        [s1, h1, time, h2, slope * h1 + hump * k1, second_hump * k2]
    }

    /// Multiplies by the inverse of the Hessian in all six parameters, by way of that in the taus alone.
    pub(super) fn solve(&self, gradient: &mut [f64]) {
        let (on_betas, on_taus) = gradient.part_mut(..6).cut_mut(4);
        qr::solve_transposed(&self.upper, on_betas);
        let reduced = [0, 1].map(|j| on_taus.at(j) - dot(&self.couplings[j], on_betas));
        on_taus.copy_from(&self.compliance.map(|row| dot(&row, &reduced)));
        for (i, on_beta) in on_betas.iter_mut().enumerate().take(4) {
            *on_beta -= self.couplings[0][i] * on_taus.at(0) + self.couplings[1][i] * on_taus.at(1);
        }
        qr::solve(&self.upper, on_betas);
    }
}
