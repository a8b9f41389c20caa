//! The vector back ends, and the choice among them.
//!
//! A kernel is written once over [`Lanes`]. A back end is a private lane type and one function that
//! runs a kernel on it, so no other code can hold a vector that the processor lacks.
#![allow(unsafe_code)]

pub(crate) mod each;

use crate::math::lanes::Lanes;

/// Implements the arithmetic operators of a lane type by the intrinsics named.
#[allow(unused_macros)]
macro_rules! operators {
    ($lanes:ident: $($operator:ident $method:ident $intrinsic:ident),*) => {$(
        impl core::ops::$operator for $lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the back end's type exists only where its instructions do.
                $lanes(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}

#[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
mod avx512;
#[cfg(all(vectorised, target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

/// Work that can be done at any vector width. Implementations inline `run`, so that it is compiled
/// with the back end's instruction set.
pub(crate) trait Kernel {
    type Output;
    /// Whether it is written for more lanes than a group has, and gains from them.
    #[allow(dead_code, reason = "only the AVX-512 back end reads it")]
    const TAKES_EIGHT_LANES: bool = false;
    fn run<L: Lanes>(self) -> Self::Output;
}

/// The instruction set that batch calls use. Results do not depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// One lane, on any processor. An unoptimised build uses nothing else.
    Scalar,
    /// Two lanes, on x86-64 without AVX2.
    Sse2,
    /// Four lanes, on x86-64.
    Avx2,
    /// Two lanes, on aarch64.
    Neon,
    /// Eight lanes for queries, and four for the rest, on x86-64.
    Avx512,
}

impl Backend {
    /// The back end in use on this processor.
    ///
    /// ```
    /// println!("batches run on {}", ycurve::Backend::active().name());
    /// ```
    #[inline]
    pub fn active() -> Backend {
        #[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
        return match () {
            () if avx512::available() => Backend::Avx512,
            () if avx2::available() => Backend::Avx2,
            () => Backend::Sse2,
        };
        #[cfg(all(
            vectorised,
            target_arch = "aarch64",
            target_feature = "neon",
            target_endian = "little"
        ))]
        return Backend::Neon;
        #[allow(unreachable_code)]
        Backend::Scalar
    }

    /// The name in lower case: `scalar`, `sse2`, `avx2`, `avx512` or `neon`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static core::ffi::CStr {
        match self {
            Backend::Scalar => c"scalar",
            Backend::Sse2 => c"sse2",
            Backend::Avx2 => c"avx2",
            Backend::Avx512 => c"avx512",
            Backend::Neon => c"neon",
        }
    }

    /// Runs a kernel on this back end, or on the baseline if the processor lacks it.
    #[inline(always)]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            #[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: the guard has found AVX-512.
            Backend::Avx512 if const { K::TAKES_EIGHT_LANES } && avx512::available() => unsafe {
                avx512::run(kernel)
            },
            #[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
            // SAFETY: the guard has found AVX2.
            Backend::Avx2 | Backend::Avx512 if avx2::available() => unsafe { avx2::run(kernel) },
            #[cfg(feature = "internals")]
            Backend::Scalar => run_scalar(kernel),
            _ => run_baseline(kernel),
        }
    }
}

/// Runs a kernel on the widest vectors that every processor of the target has.
#[inline(never)]
fn run_baseline<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(all(vectorised, target_arch = "x86_64", target_feature = "sse2"))]
    return sse2::run(kernel);
    #[cfg(all(
        vectorised,
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    ))]
    return neon::run(kernel);
    #[allow(unreachable_code)]
    kernel.run::<f64>()
}

/// Tests compare each back end with one lane. Elsewhere it is never chosen where there are vectors.
#[cfg(feature = "internals")]
#[inline(never)]
fn run_scalar<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<f64>()
}
