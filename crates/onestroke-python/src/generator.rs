//! The generator behind NumPy's `bitgen_t`: the one place with `unsafe` code.
//!
//! NumPy calls through raw pointers, without the GIL, while it holds the bit generator's `lock`.
//! The Python class takes the same lock around every method here, and keeps this object alive for
//! as long as itself, which every `numpy.random.Generator` that copied the pointers keeps alive.

#![allow(unsafe_code, reason = "NumPy's interface is a C struct of raw pointers")]

use std::cell::UnsafeCell;
use std::ffi::c_void;

use onestroke::num_bigint::BigInt;
use onestroke::rand_core::SeedableRng;
use onestroke::{OneStroke, OneStrokeRng};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::convert::{Integer, exception};
use crate::engine::Engine;

/// NumPy's `bitgen_t`.
#[repr(C)]
struct BitGen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

#[derive(Clone)]
struct State {
    rng: OneStrokeRng,
    /// The high half of the last output, if a 32-bit draw left it over.
    half: Option<u32>,
}

/// NumPy asks for one output at a call. Making this many at once lets vector instructions do it.
const BLOCK: usize = 128;

/// A `State` whose next outputs have been made ahead.
struct Source {
    /// Its generator is past the whole block.
    ahead: State,
    used: usize,
    block: [u64; BLOCK],
}

impl Source {
    fn at(state: State) -> Self {
        Self { ahead: state, used: BLOCK, block: [0; BLOCK] }
    }

    /// The state as single draws would have left it.
    fn state(&self) -> State {
        let mut state = self.ahead.clone();
        state.rng.rewind((BLOCK - self.used) as u128);
        state
    }

    #[inline(always)]
    fn draw(&mut self) -> u64 {
        let Some(&output) = self.block.get(self.used) else { return self.refill_and_draw() };
        self.used += 1;
        output
    }

    #[cold]
    #[inline(never)]
    fn refill_and_draw(&mut self) -> u64 {
        self.ahead.rng.fill_u64(&mut self.block);
        self.used = 1;
        self.block[0]
    }
}

/// # Safety
///
/// `state` must be the pointer that `attach` gave NumPy, and the caller must hold the lock.
#[inline(always)]
unsafe fn locked<'a>(state: *mut c_void) -> &'a mut Source {
    // SAFETY: the state is alive, as the module's comment says, and the lock makes this its only use.
    unsafe { &mut *state.cast() }
}

// A draw is wrapping arithmetic on a block of fixed size, so none of these can panic.
unsafe extern "C" fn next_uint64(state: *mut c_void) -> u64 {
    // SAFETY: NumPy passes back our pointer, and holds the lock.
    unsafe { locked(state) }.draw()
}

unsafe extern "C" fn next_uint32(state: *mut c_void) -> u32 {
    // SAFETY: NumPy passes back our pointer, and holds the lock.
    let source = unsafe { locked(state) };
    source.ahead.half.take().unwrap_or_else(|| {
        let output = source.draw();
        source.ahead.half = Some((output >> 32) as u32);
        output as u32
    })
}

unsafe extern "C" fn next_double(state: *mut c_void) -> f64 {
    // SAFETY: NumPy passes back our pointer, and holds the lock.
    let output = unsafe { locked(state) }.draw();
    (output >> 11) as i64 as f64 / (1u64 << 53) as f64
}

/// The box gives the state one address for life, and the alignment that `u128` needs.
#[derive(Debug)]
#[pyclass(frozen, module = "onestroke._native")]
pub struct Generator(Box<UnsafeCell<Source>>);

// SAFETY: methods run with the GIL and the lock held, and NumPy's calls with the lock held.
unsafe impl Sync for Generator {}

impl Generator {
    fn of(rng: OneStrokeRng, half: Option<u32>) -> Self {
        Self(Box::new(UnsafeCell::new(Source::at(State { rng, half }))))
    }

    fn get(&self) -> State {
        // SAFETY: the lock keeps NumPy out, the GIL other methods, and the borrow ends here.
        unsafe { &*self.0.get() }.state()
    }

    fn set(&self, state: State) {
        // SAFETY: as in `get`.
        unsafe { *self.0.get() = Source::at(state) };
    }

    /// Moves the generator. A half that was left over belongs to the old place, so it goes.
    fn seek(&self, motion: impl FnOnce(&mut OneStrokeRng)) {
        let mut rng = self.get().rng;
        motion(&mut rng);
        self.set(State { rng, half: None });
    }
}

fn with_polynomial(rng: OneStrokeRng, polynomial: Option<&Engine>) -> PyResult<OneStrokeRng> {
    let Some(Engine(f)) = polynomial else { return Ok(rng) };
    OneStroke::try_from(f).and_then(|f| rng.with_polynomial(f)).map_err(exception)
}

/// A count of outputs, mod the period.
fn around_the_cycle(count: Integer) -> u128 {
    (count.0 & BigInt::from(u128::MAX)).try_into().expect("the mask leaves 128 bits")
}

#[pymethods]
impl Generator {
    #[staticmethod]
    fn from_seed(seed: u128, polynomial: Option<&Engine>) -> PyResult<Self> {
        Ok(Self::of(
            with_polynomial(OneStrokeRng::from_seed(seed.to_le_bytes()), polynomial)?,
            None,
        ))
    }

    #[staticmethod]
    fn from_state(
        state: Integer,
        polynomial: Option<&Engine>,
        half: Option<Integer>,
    ) -> PyResult<Self> {
        let rng = OneStrokeRng::from_state(state.bounded("the state", "2**128 - 1")?);
        let half = half.map(|half| half.bounded("uinteger", "2**32 - 1")).transpose()?;
        Ok(Self::of(with_polynomial(rng, polynomial)?, half))
    }

    /// Points a bit generator's `bitgen_t` at this state.
    fn attach(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        let bitgen = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<BitGen>();
        let state = self.0.get().cast();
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
