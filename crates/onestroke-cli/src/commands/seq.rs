//! `seq`: a run of states, as text or as raw words.

use onestroke::front::{DynMap, Prng, Sequence, Watch};
use onestroke::num_bigint::BigInt;

use super::BLOCK;
use crate::args::Seq;
use crate::failure::Outcome;
use crate::input::{self, Input, Role};
use crate::json::{Json, object};
use crate::output::Output;

pub fn run(args: &Seq, input: &Input, out: &mut Output) -> Outcome {
    if args.raw {
        out.require_plain("--raw")?;
        out.require_no_terminal()?;
    }
    input::check_one_list([&args.poly, &args.from])?;
    let f = input.map(&args.poly, out)?;
    let skip = input::integer("--skip", &args.skip)?;
    let stride = input::integer("--stride", &args.stride)?;
    let count = input::count("-n", &args.count)?;
    // Whether the map can step back does not depend on the start, so a no comes before any list.
    if skip < BigInt::ZERO || stride < BigInt::ZERO {
        out.progress.watch(|watch| f.require_permutation(watch))?;
    }
    let answer = |from: &BigInt, out: &mut Output| {
        let states = out.progress.watch(|watch| f.sequence(from, &skip, &stride, count, watch))?;
        if let Some(distinct) = states.repeats_after() {
            let is_stuck = distinct == 1 && args.from == "0" && f.eval(from)?.bits() == 0;
            let advice = if is_stuck { "; 0 steps to itself, so try --from 1" } else { "" };
            out.note(format_args!(
                "note: at this stride the states repeat after the first {distinct}{advice}"
            ));
        }
        if args.from != "-" {
            out.progress.expect(Some(count));
        }
        print(states, &f, args.raw, out)
    };
    let prng = Prng::from(f.clone());
    input.for_each(
        Role::State("--from", &prng),
        std::slice::from_ref(&args.from),
        out,
        answer,
        |_, _| Json::default(),
    )
}

fn print(mut states: Sequence, f: &DynMap, raw: bool, out: &mut Output) -> Outcome {
    let mut bytes = Vec::new();
    let width = f.width();
    if width > 64 || !raw && !f.part_moduli().is_empty() {
        let size = width.div_ceil(64) as usize * 8;
        while let Some(state) = out.progress.watch(|watch| states.next_state(watch))? {
            if raw {
                bytes = state.to_bytes_le();
                bytes.resize(size, 0);
                out.bytes(&bytes, 1)?;
            } else {
                out.state_line(f, &state, |_, state| object!("state" => state))?;
            }
        }
        return Ok(());
    }
    let mut block = vec![0; BLOCK];
    loop {
        let filled = states.fill(&mut block, Watch::SILENT)?;
        match &block[..filled] {
            [] => return Ok(()),
            words if !raw => out.words("state", words)?,
            words => {
                match width {
                    ..=8 => pack::<1>(words, &mut bytes),
                    9..=16 => pack::<2>(words, &mut bytes),
                    17..=32 => pack::<4>(words, &mut bytes),
                    _ => pack::<8>(words, &mut bytes),
                }
                out.bytes(&bytes, filled)?;
            }
        }
    }
}

fn pack<const SIZE: usize>(words: &[u64], bytes: &mut Vec<u8>) {
    bytes.resize(words.len() * SIZE, 0);
    for (bytes, word) in bytes.as_chunks_mut::<SIZE>().0.iter_mut().zip(words) {
        bytes.copy_from_slice(&word.to_le_bytes()[..SIZE]);
    }
}
