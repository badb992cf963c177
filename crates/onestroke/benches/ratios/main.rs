//! Every speed figure in the docs, each beside its peer in the same run.
//!
//! `cargo bench` runs all the sections; `cargo bench -- orbit random` runs those named.

mod engine;
mod growth;
mod harness;
mod random;

fn main() {
    let sections: [(&str, fn()); 6] = [
        ("orbit", engine::with_tables),
        ("direct", engine::without_tables),
        ("wide", growth::beside_the_paper),
        ("random", random::run),
        ("width", growth::by_width),
        ("degree", growth::by_degree),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|a| !a.starts_with('-')).collect();
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|w| w == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
