//! The generator's stored form. Each released version has a sample here that must stay readable.

use onestroke::{OneStroke, OneStrokeRng, Polynomial};
use rand::{Rng, SeedableRng};

fn expected() -> [OneStrokeRng; 2] {
    let mut rng = OneStrokeRng::seed_from_u64(1);
    rng.next_u64();
    let f = OneStroke::try_from(Polynomial::new(128, &[u128::MAX, 1, 0, 4]).unwrap()).unwrap();
    [rng.clone(), rng.with_polynomial(f).unwrap()]
}

#[test]
fn version_1_opens() {
    let json = include_str!("../samples/rng-v1.json");
    assert_eq!(serde_json::from_str::<[OneStrokeRng; 2]>(json).unwrap(), expected());
    // A format with no field names depends on their order too.
    let binary = include_bytes!("../samples/rng-v1.postcard");
    assert_eq!(postcard::from_bytes::<[OneStrokeRng; 2]>(binary).unwrap(), expected());
}

#[test]
fn a_generator_resumes_exactly() {
    for mut rng in expected() {
        let mut json: OneStrokeRng =
            serde_json::from_str(&serde_json::to_string(&rng).unwrap()).unwrap();
        let mut binary: OneStrokeRng =
            postcard::from_bytes(&postcard::to_allocvec(&rng).unwrap()).unwrap();
        assert!((0..10).all(|_| [json.next_u64(), binary.next_u64()] == [rng.next_u64(); 2]));
    }
}

#[test]
fn a_damaged_or_newer_form_is_refused() {
    for (text, reason) in [
        (r#"{"version":2,"lanes":[]}"#, "format version 2"),
        (r#"{"version":1,"state":"-1","polynomial":[]}"#, "no 128-bit integer"),
        (r#"{"version":1,"state":"1","polynomial":["2","1"]}"#, "not one-stroke"),
        (r#"{"version":1,"state":"1"}"#, "polynomial"),
    ] {
        let error = serde_json::from_str::<OneStrokeRng>(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
