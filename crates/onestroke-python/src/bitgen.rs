//! The generator behind NumPy's `bitgen_t`: the one place with `unsafe` code.
//!
//! NumPy calls through raw pointers, without the GIL. The Python class keeps the source alive for as
//! long as itself, which every `numpy.random.Generator` that copied the pointers keeps alive. NumPy
//! holds the bit generator's `lock` meanwhile, but numba does not. So whatever owns memory is behind
//! a mutex of our own, and a race can reach only plain words.

#![allow(unsafe_code, reason = "NumPy's interface is a C struct of raw pointers")]

use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use onestroke::OneStrokeRng;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// NumPy's `bitgen_t`.
#[repr(C)]
struct BitGen {
    state: *mut c_void,
    next_uint64: unsafe extern "C" fn(*mut c_void) -> u64,
    next_uint32: unsafe extern "C" fn(*mut c_void) -> u32,
    next_double: unsafe extern "C" fn(*mut c_void) -> f64,
    next_raw: unsafe extern "C" fn(*mut c_void) -> u64,
}

pub struct State {
    pub rng: OneStrokeRng,
    /// The high half of the last output, if a 32-bit draw left it over.
    pub half: Option<u32>,
}

/// NumPy asks for one output at a call. Making this many at once lets vector instructions do it.
pub const BLOCK: usize = 512;
const HALVES: usize = 2 * BLOCK;

/// A `State` whose next outputs have been made ahead.
#[derive(Debug)]
pub struct Source {
    /// The halves of the block that are gone, `HALVES` at most. If that is odd, the next half is
    /// the one that was left over.
    used: AtomicUsize,
    block: UnsafeCell<[u64; BLOCK]>,
    /// It is past the whole block.
    ahead: Mutex<OneStrokeRng>,
}

// SAFETY: all but the block is atomic or locked. A race on the block leaves some words in it, and
// any word is a valid output.
unsafe impl Sync for Source {}

impl Source {
    /// The box gives it one address for life.
    pub fn new(state: State) -> Box<Self> {
        let used = HALVES.into();
        let block = [0; BLOCK].into();
        let ahead = state.rng.clone().into();
        let source = Box::new(Self { used, block, ahead });
        source.set(state);
        source
    }

    /// Points a bit generator's `bitgen_t` at this source.
    pub fn attach(&self, capsule: &Bound<'_, PyCapsule>) -> PyResult<()> {
        let bitgen = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<BitGen>();
        let state = std::ptr::from_ref(self).cast_mut().cast();
        let next_raw = next_uint64;
        // SAFETY: a capsule of that name points to a `bitgen_t` inside the object that is being
        // built, which nothing else can use yet.
        unsafe { bitgen.write(BitGen { state, next_uint64, next_uint32, next_double, next_raw }) };
        Ok(())
    }

    /// The state as single draws would have left it.
    pub fn get(&self) -> State {
        let mut rng = self.ahead().clone();
        let used = self.used.load(Relaxed);
        rng.rewind((BLOCK - used.div_ceil(2)) as u128);
        State { rng, half: (used % 2 == 1).then(|| self.half(used)) }
    }

    pub fn set(&self, state: State) {
        let mut ahead = self.ahead();
        *ahead = state.rng;
        self.write(BLOCK - 1, u64::from(state.half.unwrap_or(0)) << 32);
        self.used.store(HALVES - usize::from(state.half.is_some()), Relaxed);
    }

    /// A whole output, in the caller's form. Forming it here lets the rare path be a tail call.
    #[inline(always)]
    pub fn draw<T: Output>(&self) -> T {
        let used = self.used.load(Relaxed);
        if used & (HALVES | 1) != 0 {
            return self.draw_otherwise();
        }
        self.used.store(used + 2, Relaxed);
        T::of(self.word(used / 2))
    }

    /// The block is spent, or a half is left over. That stays so, by moving up a place.
    #[cold]
    #[inline(never)]
    extern "C" fn draw_otherwise<T: Output>(&self) -> T {
        let used = self.used.load(Relaxed);
        let left_over = self.word(used / 2);
        let mut next = used.div_ceil(2);
        if next >= BLOCK {
            self.refill();
            next = 0;
        }
        let output = self.word(next);
        self.write(next, left_over);
        self.used.store(2 * next + 2 - used % 2, Relaxed);
        T::of(output)
    }

    #[cold]
    #[inline(never)]
    extern "C" fn refill_and_draw_half(&self) -> u32 {
        self.refill();
        self.used.store(1, Relaxed);
        self.half(0)
    }

    #[inline(never)]
    fn refill(&self) {
        let mut ahead = self.ahead();
        // SAFETY: the lock keeps other refills out, and nothing else takes a reference.
        ahead.fill_u64(unsafe { &mut *self.block.get() });
    }

    fn ahead(&self) -> MutexGuard<'_, OneStrokeRng> {
        self.ahead.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline(always)]
    fn word(&self, index: usize) -> u64 {
        // SAFETY: the place is within the block, which lives as long as `self`.
        unsafe { self.block.get().cast::<u64>().add(index % BLOCK).read_volatile() }
    }

    /// Each word's low half comes first.
    #[inline(always)]
    fn half(&self, index: usize) -> u32 {
        let index = index ^ usize::from(cfg!(target_endian = "big"));
        // SAFETY: as for a word.
        unsafe { self.block.get().cast::<u32>().add(index % HALVES).read_volatile() }
    }

    #[inline(always)]
    fn write(&self, index: usize, word: u64) {
        // SAFETY: as for reading one.
        unsafe { self.block.get().cast::<u64>().add(index % BLOCK).write_volatile(word) }
    }
}

pub trait Output {
    fn of(word: u64) -> Self;
}

impl Output for u64 {
    #[inline(always)]
    fn of(word: u64) -> Self {
        word
    }
}

impl Output for f64 {
    #[inline(always)]
    fn of(word: u64) -> Self {
        let whole = (word >> 11) as i64 as f64;
        let mut result = 1.0 / (1u64 << 53) as f64;
        // A conversion waits for its register's last value. The compiler would put the product
        // there too, and so chain every call to the one before it.
        #[cfg(target_arch = "x86_64")]
        // SAFETY: it multiplies two registers, by an instruction that every such processor has.
        unsafe {
            std::arch::asm!("mulsd {}, {}", inout(xmm_reg) result, in(xmm_reg) whole, options(pure, nomem, nostack));
        }
        #[cfg(not(target_arch = "x86_64"))]
        std::ops::MulAssign::mul_assign(&mut result, whole);
        result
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

unsafe extern "C" fn next_double(state: *mut c_void) -> f64 {
    // SAFETY: NumPy passes back our pointer.
    unsafe { source(state) }.draw()
}

unsafe extern "C" fn next_uint32(state: *mut c_void) -> u32 {
    // SAFETY: NumPy passes back our pointer.
    let source = unsafe { source(state) };
    let used = source.used.load(Relaxed);
    if used >= HALVES {
        return source.refill_and_draw_half();
    }
    source.used.store(used + 1, Relaxed);
    source.half(used)
}
