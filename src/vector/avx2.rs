//! Four lanes on x86-64 with AVX2.
//!
//! `Avx2` is private and is named only in `run`, whose caller has found AVX2. So wherever one of its
//! methods executes, the instructions exist.

use super::Kernel;
use crate::math::lanes::Lanes;
use core::arch::x86_64::*;

cpufeatures::new!(detected, "avx2");

#[inline]
pub(super) fn available() -> bool {
    detected::get()
}

#[target_feature(enable = "avx2")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[derive(Clone, Copy)]
struct Avx2(__m256d);

operators!(Avx2: Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd, Div div _mm256_div_pd);

/// Calls intrinsics that touch no memory.
macro_rules! avx2 {
    ($call:expr) => {
        // SAFETY: AVX2 is present, as the head of this file explains.
        unsafe { $call }
    };
}

#[rustfmt::skip]
impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Mask = __m256d;

    #[inline(always)] fn splat(value: f64) -> Self { Avx2(avx2!(_mm256_set1_pd(value))) }
    #[inline(always)] fn less(self, other: Self) -> __m256d { avx2!(_mm256_cmp_pd::<_CMP_LT_OQ>(self.0, other.0)) }
    #[inline(always)] fn at_most(self, other: Self) -> __m256d { avx2!(_mm256_cmp_pd::<_CMP_LE_OQ>(self.0, other.0)) }
    #[inline(always)] fn both(a: __m256d, b: __m256d) -> __m256d { avx2!(_mm256_and_pd(a, b)) }
    #[inline(always)] fn all(mask: __m256d) -> bool { avx2!(_mm256_movemask_pd(mask)) == 0b1111 }
    #[inline(always)] fn any(mask: __m256d) -> bool { avx2!(_mm256_movemask_pd(mask)) != 0 }
    #[inline(always)] fn select(mask: __m256d, yes: Self, no: Self) -> Self { Avx2(avx2!(_mm256_blendv_pd(no.0, yes.0, mask))) }
    #[inline(always)] fn magnitude(self) -> Self { Avx2(avx2!(_mm256_andnot_pd(_mm256_set1_pd(-0.0), self.0))) }
    #[inline(always)] fn lesser(self, other: Self) -> Self { Avx2(avx2!(_mm256_min_pd(self.0, other.0))) }
    #[inline(always)] fn greater(self, other: Self) -> Self { Avx2(avx2!(_mm256_max_pd(self.0, other.0))) }

    #[inline(always)]
    fn low_bits_as_exponent(self) -> Self {
        Avx2(avx2!(_mm256_castsi256_pd(_mm256_slli_epi64::<52>(_mm256_castpd_si256(self.0)))))
    }

    #[inline(always)]
    fn shift_and_subtract(self, shift: u32, amount: u64) -> Self {
        Avx2(avx2!({
            let shifted = _mm256_srlv_epi64(_mm256_castpd_si256(self.0), _mm256_set1_epi64x(shift.into()));
            _mm256_castsi256_pd(_mm256_sub_epi64(shifted, _mm256_set1_epi64x(amount as i64)))
        }))
    }

    #[inline(always)]
    fn load(from: &[f64]) -> Self {
        // SAFETY: AVX2 is present, and the slice has four values.
        Avx2(unsafe { _mm256_loadu_pd(from[..4].as_ptr()) })
    }

    #[inline(always)]
    fn store(self, to: &mut [f64]) {
        // SAFETY: AVX2 is present, and the slice has four slots.
        unsafe { _mm256_storeu_pd(to[..4].as_mut_ptr(), self.0) }
    }

    #[inline(always)]
    fn unzip<'a>(pair: impl Fn(usize) -> &'a [f64; 2]) -> (Self, Self) {
        // SAFETY: AVX2 is present, and each pointer is to two values.
        unsafe {
            let even = _mm256_loadu2_m128d(pair(2).as_ptr(), pair(0).as_ptr());
            let odd = _mm256_loadu2_m128d(pair(3).as_ptr(), pair(1).as_ptr());
            (Avx2(_mm256_unpacklo_pd(even, odd)), Avx2(_mm256_unpackhi_pd(even, odd)))
        }
    }
}
