//! A safe face on the C shim: FLINT's polynomials as owned Rust values.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ptr::NonNull;
use std::sync::OnceLock;
use std::thread;

use dashu_int::{Sign, UBig};
// Naming the crate is what links its library.
#[cfg(feature = "bundled-flint")]
use flint3_sys as _;

use crate::algebra::cas::conventions::exponent_limit;
use crate::algebra::{Exponent, Integer, Poly};
use crate::base::{Cause, Fault, Result};

/// The shim's `poly`.
#[repr(C)]
struct Opaque([u8; 0]);

type Raw = NonNull<Opaque>;
type Receive = unsafe extern "C" fn(*mut c_void, Raw, u32);

unsafe extern "C" {
    fn eliminant_flint_start(most_threads: c_int) -> *const c_char;
    fn eliminant_flint_use_threads(threads: c_int);
    fn eliminant_flint_version() -> *const c_char;
    fn eliminant_flint_new(variables: usize, terms: usize, exponent_bits: c_uint) -> Option<Raw>;
    fn eliminant_flint_free(f: Raw);
    fn eliminant_flint_length(f: Raw) -> usize;
    fn eliminant_flint_append(f: Raw, count: usize, small: *const i64, exponents: *const u16);
    fn eliminant_flint_set_large(f: Raw, term: usize, minus: c_int, limbs: *const u64, n: usize);
    fn eliminant_flint_read(f: Raw, first: usize, n: usize, small: *mut i64, e: *mut u16) -> c_int;
    fn eliminant_flint_limb_count(f: Raw, term: usize) -> usize;
    fn eliminant_flint_get_large(f: Raw, term: usize, limbs: *mut u64, n: usize) -> c_int;
    fn eliminant_flint_negate(f: Raw);
    fn eliminant_flint_accumulate(sum: Raw, f: Raw, subtract: c_int);
    fn eliminant_flint_multiply(out: Raw, f: Raw, g: Raw) -> c_int;
    fn eliminant_flint_power(out: Raw, f: Raw, exponent: u16) -> c_int;
    fn eliminant_flint_divide(out: Raw, f: Raw, g: Raw) -> c_int;
    fn eliminant_flint_gcd(out: Raw, f: Raw, g: Raw) -> c_int;
    fn eliminant_flint_resultant(out: Raw, f: Raw, g: Raw, variable: usize) -> c_int;
    fn eliminant_flint_factor(constant: Raw, f: Raw, receive: Receive, to: *mut c_void) -> c_int;
    fn eliminant_flint_dense_resultant(
        f: *const u64,
        m: usize,
        g: *const u64,
        n: usize,
        p: u64,
    ) -> u64;
    fn eliminant_flint_modular(out: Raw, f: Raw, g: Raw, p: u64, what: c_int, x: usize) -> c_int;
    fn eliminant_flint_modular_factor(f: Raw, p: u64, receive: Receive, to: *mut c_void) -> c_int;
}

/// What the shim does with two polynomials modulo a prime.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Multiply,
    Divide,
    Gcd,
    Resultant(usize),
}

/// Terms that cross the boundary in one call: few enough to stay in the first-level cache.
const BATCH: usize = 256;

/// In a batch, stands for a coefficient that goes by limbs.
const LARGE: i64 = i64::MIN;

/// Loads FLINT if need be, and lets this thread's calls use as many threads as its rayon pool.
fn start() -> Result<()> {
    static FAILURE: OnceLock<Option<String>> = OnceLock::new();
    let threads = c_int::try_from(rayon::current_num_threads()).unwrap_or(1);
    let failure = FAILURE.get_or_init(|| {
        // FLINT's pool cannot be resized while in use, so it is made large enough for any caller.
        let cores = thread::available_parallelism().map_or(1, |n| n.get().try_into().unwrap_or(1));
        // SAFETY: this runs once, and before any other call into the shim.
        let failure = unsafe { eliminant_flint_start(threads.max(cores)) };
        // SAFETY: if not null, it is a C string that lasts until this thread's next `dlopen`.
        (!failure.is_null()).then(|| unsafe { CStr::from_ptr(failure) }.to_string_lossy().into())
    });
    if let Some(reason) = failure {
        return Err(Fault::io(
            "this job needs the FLINT library, which cannot be loaded",
            std::io::Error::other(format!(
                "{reason}. Install that version of FLINT (Debian: libflint-dev), \
                 or build eliminant again against the version that you have"
            )),
        ));
    }
    // SAFETY: FLINT is loaded, and this sets a thread-local number only.
    unsafe { eliminant_flint_use_threads(threads) };
    Ok(())
}

/// The version of the library that is running.
pub(super) fn version() -> Result<String> {
    start()?;
    // SAFETY: FLINT is loaded and never unloaded, and its version is a static C string.
    Ok(unsafe { CStr::from_ptr(eliminant_flint_version()) }.to_string_lossy().into())
}

/// The resultant of two lists of residues, constants first, by the half-gcd. It is `None` if one is
/// a constant or has a 0 on top, or if FLINT cannot be loaded.
pub(crate) fn dense_resultant(f: &[u64], g: &[u64], prime: u64) -> Option<u64> {
    let is_plain =
        |f: &[u64]| matches!(f, [_, .., top] if *top > 0) && f.iter().all(|&c| c < prime);
    // SAFETY: FLINT is loaded, the lists are as the shim asks, and it only reads them.
    (is_plain(f) && is_plain(g) && start().is_ok()).then(|| unsafe {
        eliminant_flint_dense_resultant(f.as_ptr(), f.len(), g.as_ptr(), g.len(), prime)
    })
}

pub(super) fn gave_up(operation: &str) -> Fault {
    Cause::Size.fault(format!("FLINT gave up on {operation}: it is too large"))
}

/// A polynomial in FLINT's memory. While one exists, FLINT is loaded and `raw` is valid.
pub(super) struct FlintPoly {
    raw: Raw,
    variables: usize,
}

impl Drop for FlintPoly {
    fn drop(&mut self) {
        // SAFETY: the pointer is owned, and not used again.
        unsafe { eliminant_flint_free(self.raw) }
    }
}

impl FlintPoly {
    pub(super) fn zero(variables: usize) -> Result<Self> {
        Self::with_room(variables, 0, 0)
    }

    fn with_room(variables: usize, terms: usize, exponent_bits: u32) -> Result<Self> {
        start()?;
        // SAFETY: FLINT is loaded.
        let raw = unsafe { eliminant_flint_new(variables, terms, exponent_bits) };
        Ok(Self { raw: raw.ok_or_else(|| Cause::Memory.fault("out of memory"))?, variables })
    }

    pub(super) fn from_poly(f: &Poly) -> Result<Self> {
        let all_bits = f.terms().flat_map(|term| term.1).fold(0, |bits, exponent| bits | exponent);
        let exponent_bits = Exponent::BITS - all_bits.leading_zeros();
        let copy = Self::with_room(f.variables(), f.term_count(), exponent_bits)?;
        let (mut small, mut exponents, mut large) = (Vec::new(), Vec::new(), Vec::new());
        let mut terms = f.terms().enumerate();
        while terms.len() > 0 {
            for (term, (coefficient, monomial)) in terms.by_ref().take(BATCH) {
                let word = i64::try_from(coefficient).ok().filter(|c| c.unsigned_abs() < 1 << 62);
                if word.is_none() {
                    large.push((term, coefficient.as_sign_words()));
                }
                small.push(word.unwrap_or(LARGE));
                exponents.extend_from_slice(monomial);
            }
            // SAFETY: there is room for every term of `f` and for its largest exponent, and the
            // buffers hold `small.len()` terms, which a `Poly` keeps non-zero and in order.
            unsafe {
                eliminant_flint_append(copy.raw, small.len(), small.as_ptr(), exponents.as_ptr());
            }
            for (term, (sign, limbs)) in large.drain(..) {
                let minus = c_int::from(sign == Sign::Negative);
                // SAFETY: the term was just appended, and a large number has at least one limb.
                unsafe {
                    eliminant_flint_set_large(copy.raw, term, minus, limbs.as_ptr(), limbs.len());
                }
            }
            small.clear();
            exponents.clear();
        }
        Ok(copy)
    }

    pub(super) fn into_poly(self) -> Result<Poly> {
        let (length, variables) = (self.term_count(), self.variables);
        let mut f = Poly::zero(variables);
        let mut small = [0; BATCH];
        let mut exponents = vec![0; BATCH.min(length) * variables];
        let mut limbs = Vec::new();
        for first in (0..length).step_by(BATCH) {
            let count = BATCH.min(length - first);
            let (to_small, to_exponents) = (small.as_mut_ptr(), exponents.as_mut_ptr());
            // SAFETY: these terms exist, and both buffers have room for `count` terms.
            if unsafe { eliminant_flint_read(self.raw, first, count, to_small, to_exponents) } == 0
            {
                return Err(exponent_limit());
            }
            for (i, &word) in small[..count].iter().enumerate() {
                let coefficient = match word {
                    LARGE => self.large_coefficient(first + i, &mut limbs),
                    _ => word.into(),
                };
                f.push(coefficient, &exponents[i * variables..][..variables]);
            }
        }
        Ok(f)
    }

    fn large_coefficient(&self, term: usize, limbs: &mut Vec<u64>) -> Integer {
        assert!(term < self.term_count());
        // SAFETY: the term exists.
        limbs.resize(unsafe { eliminant_flint_limb_count(self.raw, term) }, 0);
        // SAFETY: the term exists and is not zero, and the buffer has room for all its limbs.
        let minus =
            unsafe { eliminant_flint_get_large(self.raw, term, limbs.as_mut_ptr(), limbs.len()) };
        let sign = if minus == 0 { Sign::Positive } else { Sign::Negative };
        Integer::from_parts(sign, UBig::from_words(limbs))
    }

    pub(super) fn term_count(&self) -> usize {
        // SAFETY: the pointer is valid.
        unsafe { eliminant_flint_length(self.raw) }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    pub(super) fn negate(&mut self) {
        // SAFETY: the pointer is valid and borrowed exclusively.
        unsafe { eliminant_flint_negate(self.raw) }
    }

    /// Adds or subtracts `f`.
    pub(super) fn accumulate(&mut self, f: &Self, subtract: bool) {
        assert_eq!(self.variables, f.variables);
        // SAFETY: both are valid and of one ring, and the one written is borrowed exclusively.
        unsafe { eliminant_flint_accumulate(self.raw, f.raw, subtract.into()) }
    }

    /// Runs an operation that writes to a new polynomial of the ring of both operands.
    fn combine(&self, g: &Self, operation: impl FnOnce(Raw) -> c_int) -> Result<Option<Self>> {
        assert_eq!(self.variables, g.variables);
        let out = Self::zero(self.variables)?;
        Ok((operation(out.raw) != 0).then_some(out))
    }

    pub(super) fn multiply(&self, g: &Self) -> Result<Self> {
        // SAFETY: `combine` sees to one ring and to an output that nothing else refers to.
        self.combine(g, |out| unsafe { eliminant_flint_multiply(out, self.raw, g.raw) })?
            .ok_or_else(|| gave_up("a product"))
    }

    pub(super) fn power(&self, exponent: Exponent) -> Result<Self> {
        // SAFETY: as in `multiply`.
        self.combine(self, |out| unsafe { eliminant_flint_power(out, self.raw, exponent) })?
            .ok_or_else(|| gave_up("a power"))
    }

    /// The quotient, if `g` is not zero and the division is exact.
    pub(super) fn divide(&self, g: &Self) -> Result<Option<Self>> {
        // SAFETY: as in `multiply`; the shim keeps a zero divisor from FLINT.
        self.combine(g, |out| unsafe { eliminant_flint_divide(out, self.raw, g.raw) })
    }

    pub(super) fn gcd(&self, g: &Self) -> Result<Self> {
        // SAFETY: as in `multiply`.
        self.combine(g, |out| unsafe { eliminant_flint_gcd(out, self.raw, g.raw) })?
            .ok_or_else(|| gave_up("a gcd"))
    }

    pub(super) fn resultant(&self, g: &Self, variable: usize) -> Result<Self> {
        assert!(variable < self.variables);
        // SAFETY: as in `multiply`, and the variable is in the ring.
        self.combine(g, |out| unsafe { eliminant_flint_resultant(out, self.raw, g.raw, variable) })?
            .ok_or_else(|| gave_up("a resultant"))
    }

    /// An operation on residues modulo a prime; `None` if it fails, as an inexact division does.
    pub(super) fn modular(&self, g: &Self, prime: u64, what: Operation) -> Result<Option<Self>> {
        let (code, variable) = match what {
            Operation::Multiply => (0, 0),
            Operation::Divide => (1, 0),
            Operation::Gcd => (2, 0),
            Operation::Resultant(variable) => (3, variable),
        };
        assert!(prime > 1 && variable < self.variables.max(1));
        // SAFETY: as in `resultant`; the shim keeps a zero divisor from FLINT.
        self.combine(g, |out| unsafe {
            eliminant_flint_modular(out, self.raw, g.raw, prime, code, variable)
        })
    }

    /// A constant, and the irreducible factors with their multiplicities. Modulo a prime the
    /// constant is left at zero.
    pub(super) fn factor(&self, prime: Option<u64>) -> Result<(Self, Vec<(Self, u32)>)> {
        unsafe extern "C" fn receive(list: *mut c_void, factor: Raw, multiplicity: u32) {
            // SAFETY: `list` is `received` below, which nothing else touches during the call.
            unsafe { &mut *list.cast::<Vec<(Raw, u32)>>() }.push((factor, multiplicity));
        }
        let mut received: Vec<(Raw, u32)> = Vec::new();
        let list = (&raw mut received).cast();
        // SAFETY: as in `multiply`, and `list` outlives the call and has the type `receive` expects.
        let factor = |out| unsafe {
            match prime {
                None => eliminant_flint_factor(out, self.raw, receive, list),
                Some(prime) => eliminant_flint_modular_factor(self.raw, prime, receive, list),
            }
        };
        let constant = self.combine(self, factor)?;
        let own = |(raw, multiplicity)| (Self { raw, variables: self.variables }, multiplicity);
        let factors = received.into_iter().map(own).collect();
        Ok((constant.ok_or_else(|| gave_up("a factorization"))?, factors))
    }
}
