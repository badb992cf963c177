//! The generator behind NumPy's `bitgen_t`: the one place with `unsafe` code.
//!
//! NumPy calls through raw pointers, without the GIL. The Python class keeps this object alive for as
//! long as itself, which every `numpy.random.Generator` that copied the pointers keeps alive. NumPy
//! holds the bit generator's `lock` meanwhile, but numba does not. So whatever owns memory is behind
//! a mutex of our own, and a race can reach only plain words.

#![allow(unsafe_code, reason = "NumPy's interface is a C struct of raw pointers")]

use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

use numpy::PyReadwriteArray1;
use onestroke::num_bigint::BigInt;
use onestroke::rand_core::SeedableRng;
use onestroke::{OneStroke, OneStrokeRng};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::convert::{Integer, exception};
use crate::polynomial::Polynomial;

/// NumPy's `bitgen_t`.
#[repr(C)]
struct BitGen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

struct State {
    rng: OneStrokeRng,
    /// The high half of the last output, if a 32-bit draw left it over.
    half: Option<u32>,
}

/// NumPy asks for one output at a call. Making this many at once lets vector instructions do it.
const BLOCK: usize = 512;
/// Set beside a half that is left over.
const HAS_HALF: u64 = 1 << 32;
/// The outputs made between two looks for Ctrl-C.
const STRETCH: usize = 1 << 23;

/// A `State` whose next outputs have been made ahead.
#[derive(Debug)]
struct Source {
    used: AtomicUsize,
    half: AtomicU64,
    /// Written only with `ahead` locked.
    block: UnsafeCell<[u64; BLOCK]>,
    /// It is past the whole block.
    ahead: Mutex<OneStrokeRng>,
}

// SAFETY: all but the block is atomic or locked. A read of the block that races with a refill gets
// some word of it, and any word is a valid output.
unsafe impl Sync for Source {}

impl Source {
    fn ahead(&self) -> MutexGuard<'_, OneStrokeRng> {
        self.ahead.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    fn draw(&self) -> u64 {
        match self.used.load(Relaxed) {
            used @ ..BLOCK => self.take(used),
            _ => self.refill_and_draw(),
        }
    }

    #[inline(always)]
    fn take(&self, index: usize) -> u64 {
        self.used.store(index + 1, Relaxed);
        // SAFETY: the index is within the block, which lives as long as `self`.
        unsafe { self.block.get().cast::<u64>().add(index % BLOCK).read_volatile() }
    }

    #[cold]
    #[inline(never)]
    fn refill_and_draw(&self) -> u64 {
        let mut ahead = self.ahead();
        // SAFETY: the lock keeps other writers out, and readers hold no reference.
        ahead.fill_u64(unsafe { &mut *self.block.get() });
        self.take(0)
    }
}

/// # Safety
///
/// `state` must be the pointer that `attach` gave NumPy.
#[inline(always)]
unsafe fn source<'a>(state: *mut c_void) -> &'a Source {
    // SAFETY: the source is alive, as the module's comment says.
    unsafe { &*state.cast() }
}

// A draw is wrapping arithmetic on a block of fixed size, so none of these can panic.
unsafe extern "C" fn next_uint64(state: *mut c_void) -> u64 {
    // SAFETY: NumPy passes back our pointer.
    unsafe { source(state) }.draw()
}

unsafe extern "C" fn next_uint32(state: *mut c_void) -> u32 {
    // SAFETY: NumPy passes back our pointer.
    let source = unsafe { source(state) };
    let half = source.half.load(Relaxed);
    if half != 0 {
        source.half.store(0, Relaxed);
        return half as u32;
    }
    let output = source.draw();
    source.half.store(output >> 32 | HAS_HALF, Relaxed);
    output as u32
}

unsafe extern "C" fn next_double(state: *mut c_void) -> f64 {
    // SAFETY: NumPy passes back our pointer.
    let output = unsafe { source(state) }.draw();
    (output >> 11) as i64 as f64 / (1u64 << 53) as f64
}

/// The box gives the source one address for life, and the alignment that `u128` needs.
#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Rng(Box<Source>);

impl Rng {
    fn of(rng: OneStrokeRng, half: Option<u32>) -> Self {
        let (used, half, block) = (BLOCK.into(), marked(half).into(), [0; BLOCK].into());
        Self(Box::new(Source { used, half, block, ahead: rng.into() }))
    }

    /// The state as single draws would have left it.
    fn get(&self) -> State {
        let mut rng = self.0.ahead().clone();
        rng.rewind((BLOCK - self.0.used.load(Relaxed)) as u128);
        State {
            rng,
            half: Some(self.0.half.load(Relaxed)).filter(|&half| half != 0).map(|half| half as u32),
        }
    }

    fn set(&self, state: State) {
        let mut ahead = self.0.ahead();
        *ahead = state.rng;
        self.0.used.store(BLOCK, Relaxed);
        self.0.half.store(marked(state.half), Relaxed);
    }

    /// Moves the generator. A half that was left over belongs to the old place, so it goes.
    fn seek(&self, motion: impl FnOnce(&mut OneStrokeRng)) {
        let mut rng = self.get().rng;
        motion(&mut rng);
        self.set(State { rng, half: None });
    }
}

fn marked(half: Option<u32>) -> u64 {
    half.map_or(0, |half| u64::from(half) | HAS_HALF)
}

fn with_polynomial(rng: OneStrokeRng, polynomial: Option<&Polynomial>) -> PyResult<OneStrokeRng> {
    let Some(Polynomial(f, _)) = polynomial else { return Ok(rng) };
    OneStroke::try_from(f).and_then(|f| rng.with_polynomial(f)).map_err(exception)
}

/// A count of outputs, mod the period.
fn around_the_cycle(count: Integer) -> u128 {
    (count.0 & BigInt::from(u128::MAX)).try_into().expect("the mask leaves 128 bits")
}

#[pymethods]
impl Rng {
    #[staticmethod]
    fn from_seed(seed: u128, polynomial: Option<&Polynomial>) -> PyResult<Self> {
        Ok(Self::of(
            with_polynomial(OneStrokeRng::from_seed(seed.to_le_bytes()), polynomial)?,
            None,
        ))
    }

    #[staticmethod]
    fn from_state(
        state: Integer,
        polynomial: Option<&Polynomial>,
        half: Option<Integer>,
    ) -> PyResult<Self> {
        let rng = OneStrokeRng::from_state(state.bounded("the state", "2**128 - 1")?);
        let half = half.map(|half| half.bounded("uinteger", "2**32 - 1")).transpose()?;
        Ok(Self::of(with_polynomial(rng, polynomial)?, half))
    }

    /// Points a bit generator's `bitgen_t` at this state.
    fn attach(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        let bitgen = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<BitGen>();
        let state = std::ptr::from_ref::<Source>(&self.0).cast_mut().cast();
        // SAFETY: a capsule of that name points to a `bitgen_t` inside the object that is being
        // built, which nothing else can use yet.
        unsafe {
            bitgen.write(BitGen {
                state,
                next_uint64,
                next_uint32,
                next_double,
                next_raw: next_uint64,
            })
        };
        Ok(())
    }

    /// One raw output.
    fn draw(&self) -> u64 {
        self.0.draw()
    }

    /// Fills an array with raw outputs.
    fn fill(&self, mut out: PyReadwriteArray1<'_, u64>) -> PyResult<()> {
        let (py, out) = (out.py(), out.as_slice_mut()?);
        if out.len() < BLOCK / 4 {
            out.fill_with(|| self.0.draw());
            return Ok(());
        }
        out.chunks_mut(STRETCH).try_for_each(|out| {
            py.check_signals()?;
            let mut state = self.get();
            py.detach(|| state.rng.fill_u64(out));
            self.set(state);
            Ok(())
        })
    }

    /// Takes over another's state, in place.
    fn assign(&self, other: &Self) {
        self.set(other.get());
    }

    fn copy(&self) -> Self {
        let State { rng, half } = self.get();
        Self::of(rng, half)
    }

    #[getter]
    fn state(&self) -> u128 {
        self.get().rng.state()
    }

    #[getter]
    fn half(&self) -> Option<u32> {
        self.get().half
    }

    fn coefficients(&self) -> Vec<u128> {
        self.get().rng.polynomial().coefficients().to_vec()
    }

    fn position(&self) -> u128 {
        self.get().rng.position()
    }

    fn set_position(&self, position: Integer) {
        let position = around_the_cycle(position);
        self.seek(|rng| rng.set_position(position));
    }

    fn advance(&self, count: Integer) {
        let count = around_the_cycle(count);
        self.seek(|rng| rng.advance(count));
    }

    fn distance(&self, other: &Self) -> Option<u128> {
        self.get().rng.distance(&other.get().rng)
    }

    fn stream(&self, index: Integer, skip: Integer, length: Option<Integer>) -> PyResult<Self> {
        let index = index.bounded("the stream index", "2**63 - 1")?;
        let skip: u128 = skip.bounded("skip", "2**64 - 1")?;
        let length = length.map_or(Ok(1), |length| length.bounded("length", "2**64"))?;
        let rng = self.get().rng.stream(index, skip..skip.saturating_add(length));
        Ok(Self::of(rng.map_err(exception)?, None))
    }
}
