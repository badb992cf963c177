//! The Rust example in the project's README.

use onestroke::front::{DynPolynomial, Prng, Watch};
use onestroke::{OneStroke, Polynomial};

fn main() -> Result<(), onestroke::Error> {
    // The width, then the coefficients, constant first.
    let f = OneStroke::try_from(Polynomial::<u64>::new(64, &[1, 1, 0, 4])?)?;
    let orbit = f.orbit(); // Tables, for many questions.
    assert_eq!(orbit.distance(0, f.jump(0, 10u64.pow(18))), 10u64.pow(18));

    // With the feature `front`: text, any modulus, and other programs' generators.
    let java = Prng::new(DynPolynomial::parse("java", None, Watch::SILENT)?);
    let found = java.recover(&["-1170105035", "234785527"], 10, Watch::SILENT)?;
    assert_eq!(found.states().states(10), Some(vec![java.state(&42.into())?]));
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
