//! One sort for every list whose sorting takes no time to speak of.
//!
//! The standard sorts are compiled anew for each type and each order, which makes a build slow.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Sorts stably.
pub(crate) fn sort_by<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering) {
    let sources = swaps(items.len(), &|a, b| order(&items[a], &items[b]));
    for (place, &source) in sources.iter().enumerate() {
        items.swap(place, source);
    }
}

/// A `BTreeMap` or `BTreeSet` of some items. `collect` would bring a sort of its own.
#[cfg(feature = "front")]
pub(crate) fn tree_of<T, Tree: Default + Extend<T>>(items: impl IntoIterator<Item = T>) -> Tree {
    let mut tree = Tree::default();
    tree.extend(items);
    tree
}

/// For each place in turn, where its item is once the swaps for the earlier places are made.
fn swaps(len: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| order(a, b));
    let (mut places, mut items): (Vec<usize>, Vec<usize>) =
        (0..len).map(|index| (index, index)).unzip();
    for (place, source) in sources.iter_mut().enumerate() {
        *source = places[*source];
        items.swap(place, *source);
        places[items[*source]] = *source;
    }
    sources
}

#[test]
fn it_agrees_with_the_standard_sort() {
    for len in 0..60u32 {
        let mut ours: Vec<u32> =
            (0..len).map(|index| index.wrapping_mul(0x9E37_79B9) >> 20).collect();
        let mut standard = ours.clone();
        sort_by(&mut ours, |a, b| (a % 7).cmp(&(b % 7)));
        standard.sort_by_key(|item| item % 7);
        assert_eq!(ours, standard);
    }
}
