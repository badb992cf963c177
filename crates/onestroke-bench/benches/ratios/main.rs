//! Every speed figure in the docs, each beside its peer in the same run.
//!
//! `cargo bench` runs all the sections; `cargo bench -- orbit random` runs those named.

mod arrays;
mod coins;
mod each;
mod engine;
mod growth;
mod harness;
mod masks;
mod moduli;
mod predict;
mod random;
mod recovery;
mod seeds;
mod streams;

fn main() {
    let sections: [(&str, fn()); 21] = [
        ("orbit", engine::with_tables),
        ("linear", engine::at_degree_1),
        ("direct", engine::without_tables),
        ("arrays", arrays::run),
        ("recovery", recovery::run),
        ("find", recovery::find),
        ("each", each::run),
        ("seeds", seeds::run),
        ("coins", coins::run),
        ("predict", predict::run),
        ("fewest", predict::fewest),
        ("streams", streams::run),
        ("masks", masks::run),
        ("moduli", moduli::run),
        ("wide", growth::beside_the_paper),
        ("random", random::run),
        ("width", growth::by_width),
        ("degree", growth::by_degree),
        ("results", recovery::growth),
        ("flips", coins::growth),
        ("powers", moduli::growth),
    ];
    onestroke::set_threads(1);
    let wanted: Vec<String> = std::env::args().skip(1).filter(|a| !a.starts_with('-')).collect();
    for (name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|w| w == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
