//! Seeded output. No form shows it: the browser's tests ask for it, to hold a 32-bit target to the
//! same streams, shuffles and random polynomials as the program.

use onestroke::front::DynPolynomial;
use onestroke::num_bigint::BigUint;
use onestroke::rand_core::SeedableRng;
use onestroke::{OneStrokeRng, Shuffle};

use crate::form::Form;
use crate::reply::{MAX_ROWS, Outcome};

fn seed(form: &mut Form<'_>) -> Outcome<u64> {
    Ok(form.bounded("seed", "--seed", u64::MAX)?.unwrap_or(0))
}

fn count(form: &mut Form<'_>) -> Outcome<usize> {
    Ok(form.bounded("count", "-n", MAX_ROWS)?.unwrap_or(1) as usize)
}

fn list(form: &mut Form<'_>, words: &[u64]) -> Outcome {
    form.reply.rows = words.iter().map(|word| vec![form.number(word)]).collect();
    Ok(())
}

pub fn stream(form: &mut Form<'_>) -> Outcome {
    let mut rng = OneStrokeRng::seed_from_u64(seed(form)?);
    rng.advance(form.bounded("skip", "--skip", u64::MAX)?.unwrap_or(0).into());
    let bytes = form.bounded("bytes", "--bytes", 8 * MAX_ROWS)?.unwrap_or(0);
    let mut words = vec![0; bytes as usize / 8];
    rng.fill_u64(&mut words);
    list(form, &words)
}

pub fn shuffle(form: &mut Form<'_>) -> Outcome {
    let shuffle = Shuffle::new(form.bounded("length", "", u64::MAX)?.unwrap_or(0), seed(form)?);
    let skip = form.bounded("skip", "--skip", u64::MAX)?.unwrap_or(0);
    let mut words = vec![0; count(form)?];
    let filled = shuffle.iter_from(skip).fill(&mut words);
    list(form, &words[..filled])
}

pub fn polynomials(form: &mut Form<'_>) -> Outcome {
    let mut rng = OneStrokeRng::seed_from_u64(seed(form)?);
    let modulus = form.modulus()?.unwrap_or(BigUint::from(1u8) << 64);
    for _ in 0..count(form)? {
        let f = DynPolynomial::random_one_stroke_mod(&modulus, 3, &mut rng, form.watch)?;
        form.reply.rows.push(vec![form.text(&f)]);
    }
    Ok(())
}
